using SkiaSharp;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// The embedded font's unhinted outlines. Filling these, rather than drawing text, keeps each system's own
/// font rasterizer out of the picture.
/// </summary>
internal static class Outlines
{
    /// <summary>The font's own grid, at which every coordinate is whole and no system has anything to round.</summary>
    public const int UnitsPerEm = 2048;

    private static readonly Lock Gate = new();
    private static readonly SKFont Font = Load();

    /// <summary>The outline with its origin on the baseline, or null if the font lacks the character.</summary>
    public static SKPath? Of(char character)
    {
        lock (Gate)
        {
            return Font.GetGlyph(character) is > 0 and var glyph ? Font.GetGlyphPath(glyph) : null;
        }
    }

    private static SKFont Load()
    {
        using var file = typeof(Outlines).Assembly.GetManifestResourceStream("LiberationMono-Regular.ttf")!;
        using var data = SKData.Create(file);
        return new SKFont(SKTypeface.FromData(data), UnitsPerEm) { Hinting = SKFontHinting.None, Subpixel = true, LinearMetrics = true };
    }
}
