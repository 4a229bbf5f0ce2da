using System.Text;

namespace TlsPcLink.Web.Tests;

/// <summary>The labels that the folder held at the start.</summary>
public sealed class EarlierLabelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task They_are_listed_and_searched_only_when_asked_for()
    {
        Render(Print("W-0001", 3000));
        await using var served = await Served.StartAsync(folder: folder.Root);
        await served.PrintAsync(Print("W-299"));
        await CheckAsync("", "3001", 1);
        await CheckAsync("earlier=true&limit=2", "1 2", 3001);
        await CheckAsync("earlier=true&limit=3&order=newest", "3001 3000 2999", 3001);
        await CheckAsync("earlier=true&after=1500&before=2900&limit=2&order=newest", "2899 2898", 1399);
        await CheckAsync("earlier=true&text=w-299&limit=2", "2990 2991", 11);
        await CheckAsync("earlier=true&text=PTL", "", 0);

        async Task CheckAsync(string query, string numbers, int total)
        {
            var list = await served.JsonAsync($"GET labels?{query}");
            Assert.Equal((query, numbers, $"{total}"), (query, list.At("labels.number"), list.At("total")));
            Assert.All(list.GetProperty("labels").EnumerateArray(), label =>
                Assert.Equal(label.At("number") != "3001", label.GetProperty("earlier").GetBoolean())
            );
        }
    }

    [Fact]
    public async Task The_latest_may_be_an_earlier_one_and_a_refusal_names_the_parameter_only_if_it_helps()
    {
        Render(Print("OLD", 2));
        await using var served = await Served.StartAsync(folder: folder.Root);

        await served.JsonAsync("GET labels/latest", status: 404);
        Assert.Equal("2", (await served.JsonAsync("GET labels/latest?earlier=true")).At("number"));
        Assert.Equal(
            await File.ReadAllBytesAsync(folder["label-000002.png"]),
            await served.Http.GetByteArrayAsync("labels/latest.png?earlier=true")
        );
        Assert.EndsWith("add earlier=true.", await RefusalAsync("labels/1"), StringComparison.Ordinal);
        Assert.DoesNotContain("earlier=true", await RefusalAsync("labels/9"), StringComparison.Ordinal);

        (await served.Http.DeleteAsync("labels?earlier=true")).EnsureSuccessStatusCode();
        Assert.DoesNotContain("earlier=true", await RefusalAsync("labels/1"), StringComparison.Ordinal);
        Assert.DoesNotContain("earlier=true", await RefusalAsync("labels/1?earlier=true"), StringComparison.Ordinal);

        async Task<string> RefusalAsync(string path) =>
            (await served.JsonAsync($"GET {path}", status: 404)).At("detail");
    }

    [Fact]
    public async Task Lines_that_a_user_has_changed_do_no_harm_and_a_deleted_folder_has_none()
    {
        Render(Print("Say \"<0xB5>\"") + Print("<0xC4>rger"));
        var lines = await File.ReadAllLinesAsync(folder["labels.jsonl"]);
        var spaced = lines[1]
            .Replace("\":", "\": ", StringComparison.Ordinal)
            .Replace("label-000002.png", "../secret", StringComparison.Ordinal);
        await File.WriteAllLinesAsync(
            folder["labels.jsonl"],
            [lines[0], "my note", "{\"number\":1}", "null", spaced],
            Encoding.UTF8
        );
        await using var served = await Served.StartAsync(folder: folder.Root);

        Assert.Equal(
            "label-000001.png label-000002.png",
            (await served.JsonAsync("GET labels?earlier=true")).At("labels.file")
        );
        Assert.Equal("1", (await served.JsonAsync("GET labels?earlier=true&text=%22%C2%B5")).At("labels.number"));
        Assert.Equal("2", (await served.JsonAsync("GET labels?earlier=true&text=%C3%A4")).At("labels.number"));
        File.Delete(folder["label-000001.png"]);
        await served.JsonAsync("GET labels/1.png?earlier=true", status: 404);
        Directory.Delete(folder.Root, recursive: true);
        await served.PrintAsync(Print("1", 5));
        Assert.Equal("5", (await served.JsonAsync("GET labels?earlier=true")).At("total"));
    }

    [Theory]
    [InlineData("190000600100010 Up<CR>2a0002000300120SIDE<CR>3c0001501400100down<CR>490000301000020x<CR>", false)]
    [InlineData("A5<CR>190000600100010Inverse<CR>", true)]
    public async Task One_without_a_recipe_has_a_job_that_says_whether_it_is_exact(string records, bool differs)
    {
        var printed = Render($"<STX>L{records}E").Labels[0];
        Directory.Delete(folder[".jobs"], recursive: true);
        await using var served = await Served.StartAsync(folder: folder.Root);

        var job = await served.Http.GetStringAsync("labels/1.job?earlier=true");

        await served.JsonAsync("GET labels/1", status: 404);
        Assert.Equal(printed.ToPng(), await served.Http.GetByteArrayAsync("labels/1.png?earlier=true"));
        Assert.Equal(
            (differs, differs),
            (
                job.Contains("It differs", StringComparison.Ordinal),
                !PrinterEmulator.Render(job).Labels[0].CompareWith(printed.ToPng()).IsMatch
            )
        );
        await served.JsonAsync("POST send", job);
        Assert.Equal("inch", (await served.JsonAsync("GET printer")).At("settings.unit"));
        Assert.Equal("PTL-32-423", (await served.JsonAsync("POST render", job)).At("labels.media"));
    }

    [Fact]
    public async Task Each_golden_label_prints_the_same_dots_after_a_restart_and_leaves_no_setting_behind()
    {
        var options = new PrinterOptions { OutputFolder = folder.Root };
        var everyByte = string.Concat(Enumerable.Range(0x20, 0xE0).Select(value => $"<0x{value:X2}>"));
        var files = Directory.GetFiles(Repository.PathOf("golden-labels"), "*.job");
        PrintedLabel[] printed =
        [
            .. files.SelectMany(file => PrinterEmulator.RenderFile(file, options).Labels),
            .. Render($"<STX>T<STX>b+05<STX>O+09<STX>o-03<STX>m<STX>L{TextAt20}{everyByte}<CR>E").Labels,
        ];
        await using var served = await Served.StartAsync(folder: folder.Root);
        var settings = (await served.JsonAsync("GET printer")).At("settings");

        foreach (var label in printed)
        {
            var job = await served.Http.GetStringAsync($"labels/{label.Number}.job?earlier=true");
            Assert.DoesNotContain("differ", job, StringComparison.Ordinal);
            Assert.Equal(label.ToPng(), Assert.Single(PrinterEmulator.Render(job).Labels).ToPng());
            await served.JsonAsync("POST send", job);
            Assert.Equal(settings, (await served.JsonAsync("GET printer")).At("settings"));
        }
    }

    [Fact]
    public async Task A_job_and_its_image_are_kept_once_and_a_changed_one_is_not_trusted()
    {
        var job = await File.ReadAllTextAsync(Repository.PathOf("golden-labels/part-label.job"));
        Render($"<STX>L{TextAt20}A<CR>E<STX>L{TextAt20}B<CR>+001<CR>X<STX>E0050<STX>G");
        var recipe = Assert.Single(Directory.GetFiles(folder[".jobs"]));
        PrinterEmulator.Render(job, new() { OutputFolder = folder.Root });
        var kept = Directory.GetFiles(folder[".jobs"]);
        PrinterEmulator.Render(job, new() { OutputFolder = folder.Root });
        Assert.Equal(kept, Directory.GetFiles(folder[".jobs"]));

        await File.AppendAllTextAsync(recipe, "Send 0254\n");
        await using var served = await Served.StartAsync(folder: folder.Root);

        Assert.StartsWith(
            "; Label 1, made again from its fields",
            await served.Http.GetStringAsync("labels/1.job?earlier=true"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task An_earlier_strip_has_the_picture_and_the_pdf_that_it_had()
    {
        var job = await File.ReadAllTextAsync(Repository.PathOf("golden-labels/terminal-strip.job"));
        var strip = PrinterEmulator.Render(job, new() { OutputFolder = folder.Root }).Strips[0];
        await using var served = await Served.StartAsync(folder: folder.Root);
        using var fresh = await served.SendAsync("POST render", job, ("Accept", "application/pdf"));

        Assert.Equal(strip.ToPng(), await served.Http.GetByteArrayAsync("strips/1.png?earlier=true"));
        Assert.Equal(
            await fresh.Content.ReadAsByteArrayAsync(),
            await served.Http.GetByteArrayAsync("labels.pdf?earlier=true")
        );
        await served.JsonAsync("GET strips/1.png", status: 404);
    }

    [Theory]
    [InlineData("190000600100010HALF")]
    [InlineData("1900006001")]
    [InlineData("Q0003")]
    public async Task An_unfinished_line_is_a_comment_in_its_labels_job(string line)
    {
        await using (var first = await Served.StartAsync(folder: folder.Root))
        {
            await first.PrintAsync($"<STX>L{line}");
            await first.PrintAsync("190000600500010WHOLE<CR>E");
            await CheckAsync(first);
            Assert.Matches(
                "; The printer dropped an unfinished command",
                await first.Http.GetStringAsync("jobs/1.job")
            );
        }

        await using var second = await Served.StartAsync(folder: folder.Root);
        await CheckAsync(second);

        async Task CheckAsync(Served served)
        {
            var job = await served.Http.GetStringAsync("labels/1.job?earlier=true&refused=true");
            var again = PrinterEmulator.Render(job);

            Assert.Contains($";   {line}\n", job, StringComparison.Ordinal);
            Assert.DoesNotContain("differs", job, StringComparison.Ordinal);
            Assert.Equal("WHOLE", Assert.Single(Assert.Single(again.Labels).Fields).Data);
            Assert.Empty(again.Diagnostics);
        }
    }

    [Theory]
    [InlineData("<STX>G<STX>c", "True")]
    [InlineData("<STX>G", "False")]
    [InlineData("<STX>P0400<STX>E0081<STX>G<STX>c", "False")]
    public async Task Only_a_strip_that_was_fed_to_the_cut_is_cut(string prints, string isCut)
    {
        // 81 labels of 4 in are 65,772 dots, which is more than one picture holds.
        var job = $"; options: --media 0.5in\n<STX>C<STX>LX{prints}";
        PrinterEmulator.Render(job, new() { OutputFolder = folder.Root });
        await using var served = await Served.StartAsync(folder: folder.Root);

        var earlier = await served.JsonAsync("GET labels/1?earlier=true");
        var rendered = (await served.JsonAsync("POST render", job)).GetProperty("labels")[0];

        Assert.Equal(("1", isCut), (earlier.At("strip.number"), earlier.At("strip.cut")));
        Assert.Equal(("1", isCut), (rendered.At("strip.number"), rendered.At("strip.cut")));
    }

    [Fact]
    public void A_large_folder_goes_on_after_its_last_label_and_its_last_strip()
    {
        var options = new PrinterOptions { Media = "8dots", OutputFolder = folder.Root };
        PrinterEmulator.Render("<STX>LX" + string.Concat(Enumerable.Repeat("<STX>G", 1500)), options);

        var next = PrinterEmulator.Render("<STX>LE", options);

        Assert.Equal((1501, 1501), (next.Labels[0].Number, next.Strips[0].Number));
    }

    private RenderResult Render(string job) =>
        PrinterEmulator.RenderBytes(Bytes(job), new() { OutputFolder = folder.Root });
}
