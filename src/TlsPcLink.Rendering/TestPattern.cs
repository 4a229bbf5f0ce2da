namespace TlsPcLink.Rendering;

/// <summary>
/// The test label, of our own design: a frame that shows alignment, around a solid band, a checkerboard,
/// stripes and diagonals, in which a dead dot of the head would leave a white line.
/// </summary>
internal static class TestPattern
{
    private const int Frame = 2;
    private const int Margin = 6;

    public static Bitmap Of(int width, int height)
    {
        var pattern = new Bitmap(width, height);
        for (var y = 0; y < height; y++)
        {
            for (var x = 0; x < width; x++)
            {
                if (IsInk(x, y, width, height))
                {
                    pattern.Set(x, y);
                }
            }
        }

        return pattern;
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
