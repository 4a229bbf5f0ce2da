namespace TlsPcLink.Rendering;

/// <summary>
/// The test label, of our own design: a frame that shows alignment, around a solid band, a checkerboard,
/// stripes and diagonals, in which a dead dot of the head would leave a white line.
/// </summary>
internal static class TestPattern
{
    private const int Frame = 2;
    private const int Margin = 6;

    public static void Draw(Bitmap canvas, int right, int down)
    {
        var width = canvas.Width;
        var height = canvas.Height;
        for (var y = Math.Max(-down, 0); y < Math.Min(height, height - down); y++)
        {
            for (var x = Math.Max(-right, 0); x < Math.Min(width, width - right); x++)
            {
                if (IsInk(x, y, width, height))
                {
                    canvas.Set(x + right, y + down);
                }
            }
        }
    }

    private static bool IsInk(int x, int y, int width, int height)
    {
        var fromEdge = Math.Min(Math.Min(x, width - 1 - x), Math.Min(y, height - 1 - y));
        if (fromEdge < Margin)
        {
            return fromEdge < Frame;
        }

        var quarter = (y - Margin) * 4 / (height - (2 * Margin));
        return quarter switch
        {
            0 => true, // Solid
            1 => ((x / 8) + (y / 8)) % 2 == 0, // Checkerboard
            2 => x % 4 < 2, // Stripes
            _ => (x + y) % 12 < 3, // Diagonals
        };
    }
}
