using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Fonts;

namespace TlsPcLink.Rendering.Canvases;

/// <summary>Stands in for <see cref="SkiaCanvas"/> where Skia's native library cannot load.</summary>
internal sealed class PackedCanvas(int width, int height) : ICanvas
{
    private readonly Bitmap dots = new(width, height);
    private (int X, int Y, Rotation Rotation) origin;

    public void SetOrigin(int x, int y, Rotation rotation) => origin = (x, y, rotation);

    public void Fill(Blend blend, params ReadOnlySpan<Box> boxes)
    {
        foreach (var box in boxes)
        {
            dots.Fill(Place(box), blend);
        }
    }

    public void DrawGlyph(Glyph glyph, int x, Blend blend)
    {
        var box = Place(glyph.InCell with { X = x + glyph.InCell.X });
        dots.Draw(glyph.Turned(origin.Rotation), box.X, box.Y, blend);
    }

    public void DrawPicture(Bitmap picture, Blend blend) => dots.Draw(picture, origin.X, origin.Y, blend);

    public long CountInk(Box box) => dots.CountInk(box);

    public void CopyTo(Bitmap target)
    {
        target.Reset(width, height);
        dots.Words.CopyTo(target.Words);
    }

    public ICanvas Copy()
    {
        var copy = new PackedCanvas(width, height);
        CopyTo(copy.dots);
        return copy;
    }

    public void Dispose() { }

    private Box Place(Box box) => box.Turn(origin.Rotation, origin.X, origin.Y);
}
