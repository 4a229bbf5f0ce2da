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

    private static string RandomJob(Random random)
    {
        var shifts = $"<STX>O{random.Next(-5, 9):+00;-00}<STX>o{random.Next(-5, 9):+00;-00}";
        var rows = Enumerable.Range(0, 40).Select(_ => $"8009{random.GetHexString(18)}");
        var records = Enumerable.Range(0, random.Next(8)).Select(_ => RandomRecord(random));
        return random.Next(25) == 0
            ? $"{shifts}<STX>T"
            : $"{shifts}<STX>IAUN<CR>{string.Concat(rows)}FFFF<CR><STX>L{string.Concat(records)}E";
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
