using SkiaSharp;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// Turns an outline into dots. In the small fonts a stroke is about one dot thick, and one that falls between two dots
/// would vanish. So the outline is sampled finely and nudged, by under half a dot, to where it covers dots most cleanly.
/// </summary>
internal static class GlyphShaper
{
    // From this cell width up, strokes are three dots thick and need no nudge.
    private const int LargeCellWidth = 22;
    private const int SamplesPerDot = 8;

    public static Bitmap Shape(byte character, FontCell cell)
    {
        var glyph = new Bitmap(cell.Width, cell.Height);

        // The font's soft hyphen is blank; a printer shows every byte that it has a shape for.
        using var outline = Windows1252.IsControl(character)
            ? null
            : Outlines.Of(character == 0xAD ? '-' : Windows1252.ToChar(character));
        if (outline is not { IsEmpty: false })
        {
            return glyph;
        }

        var scale = cell.Width < LargeCellWidth ? SamplesPerDot : 1;
        var coverage = new Coverage(outline, cell, scale);
        var (right, down) = scale == 1 ? (0, 0) : coverage.CleanestNudge();

        // Thin strokes cover little of each dot that they cross, and would break up at one half.
        var threshold = 255 * scale * scale * (cell.Width < 12 ? 40 : 50) / 100;
        for (var y = 0; y < cell.Height; y++)
        {
            for (var x = 0; x < cell.Width; x++)
            {
                if (coverage.OfDot(x, y, right, down) >= threshold)
                {
                    glyph.Set(x, y);
                }
            }
        }

        return glyph;
    }

    /// <summary>How much of each dot the outline covers, as running sums over the samples, with a dot of margin all round.</summary>
    private sealed class Coverage
    {
        private readonly FontCell cell;
        private readonly int scale;
        private readonly int stride;
        private readonly int[] sums;

        public Coverage(SKPath outline, FontCell cell, int scale)
        {
            (this.cell, this.scale) = (cell, scale);
            var (width, height) = ((cell.Width + 2) * scale, (cell.Height + 2) * scale);
            using var samples = new SKBitmap(width, height, SKColorType.Alpha8, SKAlphaType.Premul);
            using var canvas = new SKCanvas(samples);
            canvas.Clear();
            canvas.Translate(scale, (cell.Baseline + 1) * scale);
            canvas.Scale(cell.Width / 0.6f * scale / Outlines.UnitsPerEm);
            PathFiller.Fill(canvas, outline);

            stride = width + 1;
            sums = new int[stride * (height + 1)];
            for (var y = 0; y < height; y++)
            {
                var row = samples.GetPixelSpan().Slice(y * samples.RowBytes, width);
                for (int x = 0, sum = 0; x < width; x++)
                {
                    sum += row[x];
                    sums[((y + 1) * stride) + x + 1] = sums[(y * stride) + x + 1] + sum;
                }
            }
        }

        public int OfDot(int x, int y, int right, int down)
        {
            var top = ((((y + 1) * scale) - down) * stride) + ((x + 1) * scale) - right;
            var bottom = top + (scale * stride);
            return sums[bottom + scale] - sums[bottom] - sums[top + scale] + sums[top];
        }

        /// <summary>Squares favour a few full dots over many half ones. Of equals, the smallest nudge wins.</summary>
        public (int Right, int Down) CleanestNudge()
        {
            var (best, bestScore) = ((0, 0), 0L);
            foreach (var down in (ReadOnlySpan<int>)[0, -1, 1])
            {
                foreach (var right in (ReadOnlySpan<int>)[0, -1, 1, -2, 2, -3, 3, -4])
                {
                    long score = 0;
                    for (var y = 0; y < cell.Height; y++)
                    {
                        for (var x = 0; x < cell.Width; x++)
                        {
                            long covered = OfDot(x, y, right, down);
                            score += covered * covered;
                        }
                    }

                    (best, bestScore) = score > bestScore ? ((right, down), score) : (best, bestScore);
                }
            }

            return best;
        }
    }
}
