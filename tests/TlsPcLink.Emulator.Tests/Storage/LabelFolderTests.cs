using System.Text.Json;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Tests.Storage;

public sealed class LabelFolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    private PrinterOptions Options => new() { OutputFolder = folder["out"] };

    private string[] Lines => File.ReadAllLines(folder["out/labels.jsonl"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_label_is_in_the_folder_with_its_line_before_its_C()
    {
        using var printer = PrinterEmulator.Start(Options);
        await using var line = printer.Connect();
        await line.SendAsync(
            $"<STX>b+02<STX>L{TextAt20}\"<0xB5>\\<0x1B><CR>2b0001000500050A<CR><STX>a<CR>X<STX>a<STX>G"
        );
        await line.ExpectAsync("C");
        var recipe = Assert.Single(folder.Names("out/.jobs"));
        Assert.Equal(["label-000001.png", "labels.jsonl"], folder.Names("out"));
        Assert.Equal(
            """{"number":1,"file":"label-000001.png","width":299,"height":299,"dpi":203,"media":"PTL-32-423","heat":2,"cancelled":false,"job":"HASH","fields":["""
                + """{"kind":"text","data":"\"µ\\\u001B","x":20,"y":20,"width":64,"height":30,"rotation":0,"font":6},"""
                + """{"kind":"barcode","data":"A","x":82,"y":102,"width":20,"height":102,"rotation":90,"symbology":"code39-mod43"}],"refusedLines":1}""",
            Assert.Single(Lines).Replace(Path.GetFileNameWithoutExtension(recipe), "HASH", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("label-000041.png", "mine", 42)]
    [InlineData("label-1000000.png", "mine", 1_000_001)]
    [InlineData("label-41.png", "mine", 1)]
    [InlineData("labels.jsonl", "{\"number\":7}\r\n", 8)]
    [InlineData("labels.jsonl", "{\"number\":7}", 8)]
    [InlineData("labels.jsonl", "my notes", 1)]
    public void Numbering_continues_after_what_the_folder_holds_and_nothing_is_overwritten(
        string name,
        string contents,
        int next
    )
    {
        folder.Write($"out/{name}", contents);
        Assert.Equal(next, PrinterEmulator.Render(Print("A"), Options).Labels[0].Number);
        Assert.StartsWith(contents, File.ReadAllText(folder[$"out/{name}"]), StringComparison.Ordinal);
        Assert.Equal(next, JsonElement.Parse(Lines[^1]).GetProperty("number").GetInt32());
    }

    [Theory]
    [InlineData("{\"nu")]
    [InlineData("{\"number\":8,\"file\":\"lab")]
    public void What_a_killed_printer_left_half_written_is_cleared_away(string torn)
    {
        folder.Write("out/labels.jsonl", "{\"number\":7}\n" + torn);
        folder.Write("out/.partial", "half a picture");
        PrinterEmulator.Render(Print("A"), Options);
        Assert.Equal([7, 8], Lines.Select(line => JsonElement.Parse(line).GetProperty("number").GetInt32()));
        Assert.Equal(["label-000008.png", "labels.jsonl"], folder.Names("out"));
    }

    [Fact]
    public async Task A_folder_deleted_while_running_is_made_again_and_no_number_is_reused()
    {
        using var printer = PrinterEmulator.Start(Options);
        await printer.SendAsync(Print("A"));
        Directory.Delete(folder["out"], recursive: true);
        Assert.Equal("C", await printer.SendAsync("<STX>a<STX>G"));
        Assert.Equal(["label-000002.png", "labels.jsonl"], folder.Names("out"));
        Assert.Single(Lines);
    }

    [Fact]
    public async Task A_label_that_cannot_be_saved_gets_H_and_the_printer_recovers()
    {
        using var printer = PrinterEmulator.Start(Options);
        Directory.Delete(folder["out"]);
        folder.Write("out", "now a file");
        Assert.Equal("00H", await printer.SendAsync("<STX>a" + Print("A")));
        Assert.Equal(("not-saved", 0), (Assert.Single(printer.Diagnostics).Code, printer.Labels.Count));

        File.Delete(folder["out"]);
        Assert.Equal("C", await printer.SendAsync("<STX>G"));
    }

    [FactWith(Programs.Linux)]
    public async Task A_disk_too_full_for_the_manifest_gets_H_and_leaves_no_picture()
    {
        using var printer = PrinterEmulator.Start(Options);
        File.CreateSymbolicLink(folder["out/labels.jsonl"], "/dev/full");
        Assert.Equal("00H", await printer.SendAsync("<STX>a" + Print("A")));
        Assert.Contains("No space left", printer.Diagnostics[0].Message, StringComparison.Ordinal);
        Assert.Equal(["labels.jsonl"], folder.Names("out"));
    }

    [Fact]
    public async Task Two_printers_share_a_folder_without_losing_a_label()
    {
        using var one = PrinterEmulator.Start(Options);
        using var other = PrinterEmulator.Start(Options);
        await Task.WhenAll(one.SendAsync(Print("A001", 300), Patience), other.SendAsync(Print("B001", 300), Patience));
        Assert.Equal(
            Enumerable.Range(1, 600),
            Lines.Select(line => JsonElement.Parse(line).GetProperty("number").GetInt32())
        );
        Assert.All(one.Labels.Concat(other.Labels), label =>
            Assert.Equal(label.ToPng(), File.ReadAllBytes(folder[$"out/label-{label.Number:000000}.png"]))
        );
    }

    [Fact]
    public void Strips_are_numbered_on_their_own_and_an_uncut_one_is_saved_at_the_end()
    {
        folder.Write("out/strip-000004.png", "mine");
        var result = PrinterEmulator.Render(
            "<STX>T<STX>C<STX>T",
            new() { OutputFolder = folder["out"], Media = "0.5in" }
        );
        Assert.Equal(
            [
                "label-000001.png",
                "label-000002.png",
                "labels.jsonl",
                "strip-000004.png",
                "strip-000005.png",
                "strip-000006.png",
            ],
            folder.Names("out")
        );
        Assert.Equal("strip-not-cut", Assert.Single(result.Diagnostics).Code);
    }

    [Fact]
    public async Task Printers_share_a_folder_that_no_lock_guards_without_losing_a_label()
    {
        int[] SaveAll(string text)
        {
            var store = new LabelFolder(folder["out"]) { LocksFolder = false };
            var labels = PrinterEmulator.Render(Print(text, 500)).Labels;
            int[] numbers = [.. labels.Select(label => store.SaveLabel(label.Label, 203, label.Png))];
            store.CloseFiles();
            Assert.Equal(
                labels.Select(label => label.Png),
                numbers.Select(number => File.ReadAllBytes(folder[$"out/label-{number:000000}.png"]))
            );
            return numbers;
        }

        var saved = await Task.WhenAll(Task.Run(() => SaveAll("A001")), Task.Run(() => SaveAll("B001")));
        Assert.Equal(
            saved.SelectMany(numbers => numbers).Order(),
            Lines.Select(line => JsonElement.Parse(line).GetProperty("number").GetInt32()).Order()
        );
        Assert.Equal(1001, folder.Names("out").Length);
    }

    [Fact]
    public async Task A_partial_file_is_in_no_printers_way_and_goes_once_it_is_old()
    {
        File.SetLastWriteTimeUtc(folder.Write("out/.partial-killed-1", "half"), DateTime.UtcNow.AddHours(-1));
        folder.Write("out/.partial-working-1", "half");
        folder.Write("out/.partial/in the way", "");
        using var printer = PrinterEmulator.Start(Options);
        Assert.Equal("00C", await printer.SendAsync("<STX>a" + Print("A")));
        Assert.Equal([".partial", ".partial-working-1", "label-000001.png", "labels.jsonl"], folder.Names("out"));
    }

    [Fact]
    public async Task A_reader_that_keeps_the_manifest_open_does_not_stop_a_batch()
    {
        using var printer = PrinterEmulator.Start(Options);
        await printer.SendAsync(Print("A"));
        var share = OperatingSystem.IsWindows() ? FileShare.ReadWrite : FileShare.None;
        await using (new FileStream(folder["out/labels.jsonl"], FileMode.Open, FileAccess.Read, share))
        {
            Assert.Equal("C", await printer.SendAsync("<STX>a<STX>G"));
        }

        Assert.Equal(2, Lines.Length);
    }

    [Theory]
    [InlineData(0x80070020, 3, 3, true)]
    [InlineData(0x80070021, 3, 3, true)]
    [InlineData(0x80070020, 999, 199, false)]
    [InlineData(0x80070070, 3, 0, false)]
    public void A_file_that_another_program_has_open_is_tried_again_for_a_while(
        uint error,
        int failures,
        int waits,
        bool succeeds
    )
    {
        var waited = 0;
        var failure = Record.Exception(() =>
            BusyFiles.Retry(() => waited < failures ? throw new IOException("busy", (int)error) : 0, _ => waited++)
        );
        Assert.Equal((waits, succeeds), (waited, failure is null));
    }
}
