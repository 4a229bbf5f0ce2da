namespace TlsPcLink.Core.Labels;

/// <summary>Quarter turns clockwise. A record's first byte is this plus one.</summary>
internal enum Rotation
{
    None,
    Quarter,
    Half,
    ThreeQuarters,
}

/// <summary>A rectangle of dots. Right and bottom lie just outside it.</summary>
internal readonly record struct Box(int X, int Y, int Width, int Height)
{
    public int Right => X + Width;

    public int Bottom => Y + Height;

    public bool IsEmpty => Width <= 0 || Height <= 0;

    public long Area => (long)Width * Height;

    /// <summary>
    /// Where this box lies on the label after its field has turned about (x, y). The box is relative to the field's
    /// top-left corner.
    /// </summary>
    public Box Turn(Rotation rotation, int x, int y) =>
        rotation switch
        {
            Rotation.None => new(x + X, y + Y, Width, Height),
            Rotation.Quarter => new(x - Bottom, y + X, Height, Width),
            Rotation.Half => new(x - Right, y - Bottom, Width, Height),
            _ => new(x + Y, y - Right, Height, Width),
        };

    public Box Intersect(Box other)
    {
        var x = Math.Max(X, other.X);
        var y = Math.Max(Y, other.Y);
        var width = Math.Min(Right, other.Right) - x;
        var height = Math.Min(Bottom, other.Bottom) - y;
        return new(x, y, Math.Max(width, 0), Math.Max(height, 0));
    }

    public bool Contains(Box other) => other.X >= X && other.Y >= Y && other.Right <= Right && other.Bottom <= Bottom;
}
