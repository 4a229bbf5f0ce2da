using System.Collections.Concurrent;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>A character's dots, trimmed to its ink, and where they lie in its upright cell.</summary>
internal sealed record Glyph(Bitmap Dots, Box InCell, long Ink);

/// <summary>
/// One size of the font. Each glyph is made once in a process and never changes, so all printers share it.
/// </summary>
internal sealed class Font(FontCell cell)
{
    private const int Characters = 256;
    private const int Rotations = 4;

    private static readonly ConcurrentDictionary<FontCell, Font> Sizes = new();

    private readonly Glyph?[] glyphs = new Glyph?[Rotations * Characters];

    private readonly GlyphTable? table = GlyphTable.ExistsFor(cell) ? new GlyphTable(cell) : null;

    public FontCell Cell { get; } = cell;

    public static Font Of(FontCell cell) => Sizes.GetOrAdd(cell, static cell => new Font(cell));

    // Two threads may make the same glyph at once, which is harmless.
    public Glyph GlyphOf(byte character, Rotation rotation) =>
        glyphs[((int)rotation * Characters) + character] ??= Make(character, rotation);

    private Glyph Make(byte character, Rotation rotation)
    {
        var upright = table?.Read(character) ?? GlyphShaper.Shape(character, Cell);
        var ink = InkBounds(upright);
        var turned = ink.Turn(rotation, 0, 0);
        var dots = new Bitmap(turned.Width, turned.Height);
        for (var y = ink.Y; y < ink.Bottom; y++)
        {
            for (var x = ink.X; x < ink.Right; x++)
            {
                if (upright[x, y])
                {
                    var dot = new Box(x, y, 1, 1).Turn(rotation, -turned.X, -turned.Y);
                    dots.Set(dot.X, dot.Y);
                }
            }
        }

        return new Glyph(dots, ink, dots.CountInk(dots.Bounds));
    }

    private static Box InkBounds(Bitmap bitmap)
    {
        var left = bitmap.Width;
        var top = bitmap.Height;
        var right = 0;
        var bottom = 0;
        for (var y = 0; y < bitmap.Height; y++)
        {
            for (var x = 0; x < bitmap.Width; x++)
            {
                if (bitmap[x, y])
                {
                    left = Math.Min(left, x);
                    top = Math.Min(top, y);
                    right = Math.Max(right, x + 1);
                    bottom = y + 1;
                }
            }
        }

        return right == 0 ? default : new Box(left, top, right - left, bottom - top);
    }
}
