using SkiaSharp;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// Turns an outline into dots. In the small fonts a stroke is about one dot thick, and one that falls between two dots
/// would vanish. So the outline is sampled finely and nudged, by under half a dot, to where it covers dots most
/// cleanly.
/// </summary>
internal static class GlyphShaper
{
    // From this cell width up, strokes are three dots thick and need no nudge.
    private const int LargeCellWidth = 22;

    // Below this cell width, strokes cover so little of each dot that a threshold of one half would break them up.
    private const int SmallCellWidth = 12;
    private const int SamplesPerDot = 8;
    private const float CellWidthInEms = 0.6f;
    private const byte SoftHyphen = 0xAD;

    public static Bitmap Shape(byte character, FontCell cell)
    {
        var glyph = new Bitmap(cell.Width, cell.Height);
        if (Windows1252.IsControl(character))
        {
            return glyph;
        }

        // The font's soft hyphen is blank, but a printer shows every byte that it has a shape for.
        using var outline = Outlines.Of(character == SoftHyphen ? '-' : Windows1252.ToChar(character));
        if (outline.IsEmpty)
        {
            return glyph;
        }

        var scale = cell.Width < LargeCellWidth ? SamplesPerDot : 1;
        var coverage = new Coverage(outline, cell, scale);
        var (right, down) = scale == 1 ? (0, 0) : coverage.CleanestNudge();

        var thresholdPercent = cell.Width < SmallCellWidth ? 40 : 50;
        var threshold = byte.MaxValue * scale * scale * thresholdPercent / 100;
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

    /// <summary>
    /// How much of each dot the outline covers, as running sums over the samples, with a dot of margin all round.
    /// </summary>
    private sealed class Coverage
    {
        private readonly FontCell cell;
        private readonly int scale;
        private readonly int stride;
        private readonly int[] sums;

        public Coverage(SKPath outline, FontCell cell, int scale)
        {
            this.cell = cell;
            this.scale = scale;
            var width = (cell.Width + 2) * scale;
            var height = (cell.Height + 2) * scale;
            using var samples = new SKBitmap(width, height, SKColorType.Alpha8, SKAlphaType.Premul);
            using var canvas = new SKCanvas(samples);
            canvas.Clear();
            canvas.Translate(scale, (cell.Baseline + 1) * scale);
            canvas.Scale(cell.Width / CellWidthInEms * scale / Outlines.UnitsPerEm);
            using var paint = Paints.White(SKBlendMode.SrcOver, isAntialiased: true);
            canvas.DrawPath(outline, paint);

            stride = width + 1;
            sums = new int[stride * (height + 1)];
            for (var y = 0; y < height; y++)
            {
                var row = samples.GetPixelSpan().Slice(y * samples.RowBytes, width);
                var sum = 0;
                for (var x = 0; x < width; x++)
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

        /// <summary>The nudge, in samples, with the best score. Of equal scores, the first one tried wins.</summary>
        public (int Right, int Down) CleanestNudge()
        {
            // Smallest first.
            ReadOnlySpan<int> nudgesDown = [0, -1, 1];
            ReadOnlySpan<int> nudgesRight = [0, -1, 1, -2, 2, -3, 3, -4];
            var best = (Right: 0, Down: 0);
            long bestScore = 0;
            foreach (var down in nudgesDown)
            {
                foreach (var right in nudgesRight)
                {
                    var score = Score(right, down);
                    if (score > bestScore)
                    {
                        best = (right, down);
                        bestScore = score;
                    }
                }
            }

            return best;
        }

        /// <summary>The sum of squared coverage, which favours a few full dots over many half-covered ones.</summary>
        private long Score(int right, int down)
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

            return score;
        }
    }
}
