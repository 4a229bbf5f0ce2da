using CsCheck;
using SkiaSharp;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Rendering.Tests;

public class PngTests
{
    [Fact]
    public void Any_bitmap_reads_back_dot_for_dot()
    {
        var writer = new PngWriter(203);
        Gen.Select(
                Gen.OneOf(Gen.Int[1, 70], Gen.Int[1, 2048]),
                Gen.Int[1, 40],
                Gen.OneOf(0, 0.002, 0.1, 0.5, 1),
                Gen.Double.Unit,
                Gen.Int
            )
            .ForAll(400, drawn =>
            {
                var (width, height, blackness, repeats, seed) = drawn;
                var random = new Random(seed);
                var bitmap = new Bitmap(width, height);
                var black = new HashSet<(int X, int Y)>();
                for (var y = 0; y < height; y++)
                {
                    var isRepeat = random.NextDouble() < repeats;
                    black.UnionWith([
                        .. Enumerable
                            .Range(0, width)
                            .Where(x => isRepeat ? black.Contains((x, y - 1)) : random.NextDouble() < blackness)
                            .Select(x => (x, y)),
                    ]);
                }

                black.ToList().ForEach(dot => bitmap.Set(dot.X, dot.Y));
                var png = writer.Write(bitmap);
                Assert.True(black.SetEquals(new Dots(png).Black));
                Assert.Equal(bitmap.Words, PngReader.Read(png)!.Words);
            });
    }

    [Fact]
    public void A_label_has_its_resolution_and_no_transparency()
    {
        var chunks = Printed.DotsOf(Print("A")).Chunks;
        Assert.Equal(["IHDR", "pHYs", "IDAT", "IEND"], chunks.Keys);
        Assert.Equal("00001F3800001F3801", Convert.ToHexString(chunks["pHYs"]));
    }

    [Fact]
    public void A_golden_still_matches_after_it_was_saved_again_in_colour()
    {
        var label = Printed.By(Print("A")).Labels[0];
        using var picture = SKBitmap.Decode(label.ToPng()).Copy(SKColorType.Rgba8888);
        Assert.True(label.CompareWith(picture.Encode(SKEncodedImageFormat.Png, 100).ToArray()).IsMatch);
    }

    [Fact]
    public void A_comparison_counts_the_dots_and_colours_them()
    {
        byte[] At(int column, string media) =>
            Printed.By($"{Square}<STX>L1Y000000000{column:0000}S<CR>E", media).Labels[0].ToPng();
        var comparison = LabelComparison.Of(At(0, "30x20dots"), At(2, "30x21dots"));
        Assert.Equal("158 dots differ; the size is 30 x 21, not 30 x 20", comparison.ToString());
        using var diff = SKBitmap.Decode(comparison.ToDiffPng());
        Assert.Equal(
            ["#ffd51e1e", "#ffc4c4c4", "#ff005fe0", "#ffffffff", "#ffffe9a8"],
            new[] { (0, 0), (8, 0), (18, 0), (25, 0), (0, 20) }.Select(dot =>
                diff.GetPixel(dot.Item1, dot.Item2).ToString()
            )
        );
    }

    [Fact]
    public void A_golden_that_is_cut_short_or_no_picture_is_refused()
    {
        var label = Printed.By(Print("A")).Labels[0];
        Assert.All(new[] { label.ToPng()[..100], [], Bytes("version https://git-lfs") }, golden =>
            Assert.Throws<SetupException>(() => label.CompareWith(golden))
        );
    }
}
