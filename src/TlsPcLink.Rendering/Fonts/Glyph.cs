using SkiaSharp;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// A character's dots, trimmed to its ink. All printers share it. Two threads may fill one of its caches at once, which
/// is harmless.
/// </summary>
internal sealed class Glyph
{
    private readonly Bitmap?[] turned = new Bitmap?[4];

    public Glyph(Bitmap cell)
    {
        InCell = InkBounds(cell);
        Dots = new Bitmap(InCell.Width, InCell.Height);
        Dots.Draw(cell, -InCell.X, -InCell.Y, Blend.Or);
        Ink = Dots.CountInk(Dots.Bounds);
    }

    public Bitmap Dots { get; }

    /// <summary>Where the dots lie in the character's cell.</summary>
    public Box InCell { get; }

    public long Ink { get; }

    /// <summary>The same dots for Skia, once they have been drawn.</summary>
    public SKImage? Image { get; set; }

    public Bitmap Turned(Rotation rotation) => turned[(int)rotation] ??= Turn(rotation);

    private Bitmap Turn(Rotation rotation)
    {
        var box = Dots.Bounds.Turn(rotation, 0, 0);
        var result = new Bitmap(box.Width, box.Height);
        for (var y = 0; y < Dots.Height; y++)
        {
            for (var x = 0; x < Dots.Width; x++)
            {
                if (Dots[x, y])
                {
                    var dot = new Box(x, y, 1, 1).Turn(rotation, -box.X, -box.Y);
                    result.Set(dot.X, dot.Y);
                }
            }
        }

        return result;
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
