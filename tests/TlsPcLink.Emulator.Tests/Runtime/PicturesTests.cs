using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Tests.Runtime;

/// <summary>In a batch, pictures are shared and drawn ahead. Each must be what its label gives by itself.</summary>
public sealed class PicturesTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Journal journal = new(Retention.Library);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("098<CR>", "098,098,098,098")]
    [InlineData("098<CR>+001<CR>", "098,099,100,101")]
    [InlineData("101<CR>- 01<CR>", "101,100, 99, 98")]
    [InlineData("A8<CR>>001<CR>^02<CR>", "A8,A8,A9,A9")]
    public void Each_picture_of_a_batch_shows_its_own_data(string record, string expected)
    {
        Start(PrinterSetup.Default, $"<STX>L{TextAt20}{record}X<STX>E0004<STX>G").Finish();
        Assert.Equal(expected.Split(',').Select(PictureOf), SavedPictures());
    }

    [Fact]
    public void A_picture_drawn_ahead_is_not_used_for_another_batch()
    {
        var printer = Start(PrinterSetup.Default, $"<STX>L{TextAt20}1<CR>+001<CR>X<STX>E0009<STX>G");
        printer.Step();
        printer.Operate(new PanelAction.Cancel());
        printer.Send(Bytes("<STX>L1900006005000502<CR>E"));
        printer.Finish();
        var moved = PrinterEmulator.Render("<STX>L1900006005000502<CR>E").Labels[0].ToPng();
        Assert.Equal([PictureOf("1"), moved], SavedPictures());
    }

    [Fact]
    public void A_copy_that_is_cancelled_is_not_shown_whole()
    {
        var printer = Start(new() { RealTiming = true }, "<STX>L190000601200010A<CR>X<STX>E0002<STX>G");
        while (journal.Labels.Count == 0)
        {
            Assert.True(printer.WaitForNext());
        }

        printer.Wait((printer.NextDeadline!.Value - printer.Clock) / 2);
        printer.Operate(new PanelAction.Cancel());
        printer.Finish();
        var blank = PrinterEmulator.Render(Print(" ")).Labels[0].ToPng();
        Assert.Equal([false, true], SavedPictures().Select(png => png.SequenceEqual(blank)));
    }

    [Fact]
    public void A_strip_keeps_the_dots_of_each_label_while_the_next_is_drawn()
    {
        var batch = $"<STX>L{TextAt20}1<CR>+001<CR>X<STX>E0002<STX>G";
        var labels = PrinterEmulator.Render(batch, new() { Media = "PTLTB-400-240" }).Labels;
        var pictures = new Pictures(PrinterModel.Default, wantsPng: false);
        var first = pictures.Of(labels[0].Label);
        pictures.Of(labels[1].Label);
        Assert.Equal(labels[0].ToPng(), new PngWriter(203).Write(first.DotsForStrip!));
    }

    [Fact]
    public void A_label_that_cannot_be_drawn_fails_only_if_it_prints()
    {
        var sound = PrinterEmulator.Render($"<STX>L{TextAt20}1<CR>+001<CR>E").Labels[0].Label;
        var broken = sound with { Height = -1 };
        var pictures = new Pictures(PrinterModel.Default, wantsPng: true);
        pictures.DrawAheadOf(broken, left: 9);
        Assert.Null(Record.Exception(pictures.StopDrawingAhead));
        Assert.NotNull(Record.Exception(() => pictures.Of(broken)));
    }

    private static byte[] PictureOf(string data) => PrinterEmulator.Render(Print(data)).Labels[0].ToPng();

    private VirtualPrinter Start(PrinterSetup setup, string job)
    {
        var printer = new VirtualPrinter(setup, folder["out"], journal);
        printer.Send(Bytes(job));
        return printer;
    }

    private IEnumerable<byte[]> SavedPictures() =>
        Directory.GetFiles(folder["out"], "label-*.png").Order().Select(File.ReadAllBytes);
}
