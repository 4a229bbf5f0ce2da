using CsCheck;
using TlsPcLink.Core;
using TlsPcLink.Rendering.Canvases;

namespace TlsPcLink.Rendering.Tests;

public class CanvasTests
{
    [Fact]
    public void The_usual_canvas_is_Skias()
    {
        using var canvas = new Rasterizer(PrinterModel.Default).NewCanvas(8, 8);
        Assert.IsType<SkiaCanvas>(canvas);
    }

    [Fact]
    public void The_stand_in_gives_Skias_dots_and_flaws()
    {
        var skia = new Rasterizer(PrinterModel.Default) { NewCanvas = (x, y) => new SkiaCanvas(x, y) };
        var packed = new Rasterizer(PrinterModel.Default) { NewCanvas = (x, y) => new PackedCanvas(x, y) };
        var codes = new HashSet<string>();

        Gen.Int.ForAll(500, seed =>
        {
            var random = new Random(seed);
            var media = $"{random.Next(1, 385)}x{random.Next(1, 400)}dots";
            var label = Assert.Single(Printed.By(RandomJob(random), media).Labels).Label with
            {
                CancelledAtRow = random.Next(10) == 0 ? random.Next(1, 200) : null,
            };

            Assert.True(packed.Draw(label).Words.SequenceEqual(skia.Draw(label).Words));
            Assert.Equal(packed.Flaws, skia.Flaws);
            codes.UnionWith(skia.Flaws.Select(flaw => flaw.Problem.Code));
        });

        Assert.Equal(["barcode-crowded", "barcode-cut-off", "ink-off-label", "overlap-erased"], codes.Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_label_on_its_batchs_backdrop_has_the_dots_and_flaws_that_it_has_by_itself(bool usesSkia)
    {
        Func<int, int, ICanvas> newCanvas = (x, y) => usesSkia ? new SkiaCanvas(x, y) : new PackedCanvas(x, y);
        var alone = new Rasterizer(PrinterModel.Default) { NewCanvas = newCanvas };
        var batch = new Rasterizer(PrinterModel.Default) { NewCanvas = newCanvas };
        var flawsOfBackdrops = 0;

        Gen.Int.ForAll(200, seed =>
        {
            var random = new Random(seed);
            var counter = $"190000600{random.Next(10, 99)}0020098<CR>+001<CR>";
            var job = $"{RandomOpenFormat(random)}{counter}{RandomRecord(random)}X<STX>E0003<STX>G";
            var labels = Printed.By(job, "200x200dots").Labels.Select(printed => printed.Label).ToList();
            var backdrop = batch.DrawBackdrop(labels[0]);
            using var canvas = backdrop.Canvas;

            Assert.Equal(3, labels.Count);
            foreach (var label in labels)
            {
                Assert.True(batch.Draw(label, backdrop).Words.SequenceEqual(alone.Draw(label).Words));
                Assert.Equal(alone.Flaws, batch.Flaws);
            }

            flawsOfBackdrops += backdrop.Flaws.Length;
        });

        Assert.True(flawsOfBackdrops > 100);
    }

    private static string RandomJob(Random random) =>
        random.Next(25) == 0 ? $"{RandomShifts(random)}<STX>T" : $"{RandomOpenFormat(random)}E";

    private static string RandomShifts(Random random) =>
        $"<STX>O{random.Next(-5, 9):+00;-00}<STX>o{random.Next(-5, 9):+00;-00}";

    private static string RandomOpenFormat(Random random)
    {
        var rows = Enumerable.Range(0, 40).Select(_ => $"8009{random.GetHexString(18)}");
        var records = Enumerable.Range(0, random.Next(8)).Select(_ => RandomRecord(random));
        return $"{RandomShifts(random)}<STX>IAUN<CR>{string.Concat(rows)}FFFF<CR><STX>L{string.Concat(records)}";
    }

    private static string RandomRecord(Random random)
    {
        var (kind, data) = random.Next(5) switch
        {
            0 => ("Y00000", "N"),
            1 => ($"{"abc"[random.Next(3)]}00{random.Next(1, 60):000}", random.GetHexString(random.Next(1, 5))),
            _ => ($"900{random.Next(1, 20):000}", random.GetString("AWij_@ .|g", random.Next(6))),
        };
        var placement = $"A{"1235"[random.Next(4)]}<CR>R{random.Next(20):0000}<CR>";
        return $"{placement}{random.Next(1, 5)}{kind}{random.Next(150):0000}{random.Next(150):0000}{data}<CR>";
    }
}
