using SkiaSharp;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering.Png;

/// <summary>
/// Compares two pictures aligned at their top left. A dot that lies inside only one of them counts as different.
/// </summary>
internal sealed class DotDifference(Bitmap expected, Bitmap actual)
{
    private static readonly SKColor Paper = SKColors.White;
    private static readonly SKColor Same = new(0xC4, 0xC4, 0xC4);
    private static readonly SKColor Outside = new(0xFF, 0xE9, 0xA8);
    private static readonly SKColor Missing = new(0xD5, 0x1E, 0x1E);
    private static readonly SKColor Extra = new(0x00, 0x5F, 0xE0);

    private readonly int width = Math.Max(expected.Width, actual.Width);
    private readonly int height = Math.Max(expected.Height, actual.Height);
    private readonly Bitmap changed = Changed(expected, actual);

    public long Count()
    {
        var outsideOverlap = expected.Bounds.Area + actual.Bounds.Area - (2 * changed.Bounds.Area);
        return changed.CountInk(changed.Bounds) + outsideOverlap;
    }

    public bool IsIn(Box box) => changed.CountInk(box) > 0;

    /// <summary>
    /// Grey where both have ink, red where only the expected has, blue where only the actual has, yellow where their
    /// sizes differ.
    /// </summary>
    public byte[] ToPng()
    {
        var colours = new SKColor[width * height];
        for (var i = 0; i < colours.Length; i++)
        {
            var x = i % width;
            var y = i / width;
            colours[i] = (Dot(expected, x, y), Dot(actual, x, y)) switch
            {
                (true, true) => Same,
                (true, _) => Missing,
                (_, true) => Extra,
                (false, false) => Paper,
                _ => Outside,
            };
        }

        using var picture = new SKBitmap(width, height, isOpaque: true) { Pixels = colours };
        using var png = picture.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    private static Bitmap Changed(Bitmap one, Bitmap other)
    {
        var changed = new Bitmap(Math.Min(one.Width, other.Width), Math.Min(one.Height, other.Height));
        changed.Draw(one, 0, 0, Blend.Xor);
        changed.Draw(other, 0, 0, Blend.Xor);
        return changed;
    }

    private static bool? Dot(Bitmap bitmap, int x, int y) =>
        x < bitmap.Width && y < bitmap.Height ? bitmap[x, y] : null;
}
