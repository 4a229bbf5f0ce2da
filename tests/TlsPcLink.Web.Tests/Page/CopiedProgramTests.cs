using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>What the page writes prints right on any printer, twice.</summary>
public sealed class CopiedProgramTests(Chromium chromium) : PlaygroundTest(chromium)
{
    [FactWith("chromium", "python3")]
    public async Task A_label_made_without_the_jobs_text_prints_the_previews_dots_twice_and_after_every_sample()
    {
        await OpenTabAsync("playground");
        await Expect(Boxes).ToHaveCountAsync(3);
        for (var left = 2; left >= 0; left--)
        {
            await Boxes.First.ClickAsync();
            await Button("Delete").ClickAsync();
            await Expect(Boxes).ToHaveCountAsync(left);
        }

        await AddLogoAsync(60);
        await AddAsync("c", "W-0098");
        await Expect(Control("height")).ToBeVisibleAsync();
        await Control("counter").SelectOptionAsync("+");
        await AddAsync("9", "W-0098");
        await Expect(Control("font")).ToBeVisibleAsync();
        await Control("counter").SelectOptionAsync("+");
        await Expect(Control("step")).ToBeVisibleAsync();
        var uprightRow = await Control("row").InputValueAsync();
        await Control("rotation").SelectOptionAsync("2");
        await Expect(Control("row")).Not.ToHaveValueAsync(uprightRow);
        await Control("row").FillAsync("0.85");
        await Page.GetByLabel("Quantity").FillAsync("3");
        await Expect(Page.Locator("#play-summary")).ToContainTextAsync("3 labels, 0 errors, 0 warnings.");
        await Expect(Page.GetByAltText("Label 3: LOGO, W-0100, W-0100")).ToBeVisibleAsync();
        var preview = await PreviewAsync();
        var python = await CodeAsync("python");

        await Programs.OutputAsync("python3", "-c", python);
        await Programs.OutputAsync("python3", "-c", python);
        Assert.Equal([.. preview, .. preview], Printed());
        Assert.Equal("0 0 90", (await Served.JsonAsync("GET labels/6")).At("fields.rotation"));
        Assert.Empty(Served.Printer.Diagnostics);

        var saved = await Page.RunAndWaitForDownloadAsync(() => Button("Save job").ClickAsync());
        var job = await File.ReadAllTextAsync(await saved.PathAsync());
        var samples = (await Served.JsonAsync("GET samples")).GetProperty("samples").EnumerateArray();
        var another = "<STX>Q<STX>IAULOGO\n8001FFFFFF\n<STX>IAUOTHER\n8001FFFFFF\n<STX>O+30<STX>o+30<STX>H";
        foreach (var before in samples.Select(sample => sample.At("job")).Append(another))
        {
            await Served.JsonAsync("POST send", before);
            Assert.Equal("", (await Served.JsonAsync("POST send", job)).At("diagnostics"));
            Assert.Equal(preview, Printed().TakeLast(3));
        }
    }

    [FactWith("chromium", "bash", "python3")]
    public async Task Each_language_sends_every_byte_and_stops_at_the_first_wrong_reply()
    {
        var data = Enumerable.Range(2, 254).Where(value => value != '\r').Select(value => $"<0x{value:X2}>");
        await OpenTabAsync("playground");
        await Job.FillAsync($"<STX>v<STX>A<STX>L\n{TextAt20}{string.Concat(data)}\n{TextAt20}-%s\nE");
        var sent = await Served.JsonAsync("POST render", await Job.InputValueAsync());
        using var folder = new TempFolder();
        (string Program, string[] Arguments)[] programs =
        [
            ("python3", ["-c", await CodeAsync("python")]),
            ("bash", ["-c", await CodeAsync("shell")]),
            ("dotnet", [Compile(await CodeAsync("csharp"), folder)]),
        ];
        await Expect(Page.Locator("#copy-news")).ToContainTextAsync("It leaves out <STX>v, <STX>A");

        foreach (var (program, arguments) in programs)
        {
            await Served.JsonAsync("POST reset");
            await Served.PrintAsync("<STX>m");
            await Programs.OutputAsync(program, arguments);
            var label = await Served.JsonAsync("GET labels/latest");
            Assert.Equal(
                sent.At("labels.fields.data") + sent.At("labels.fields.x"),
                label.At("fields.data") + label.At("fields.x")
            );

            await Served.JsonAsync("PUT faults/head-too-hot");
            var failed = await Programs.RunAsync(program, arguments);
            Assert.Equal(1, failed.ExitCode);
            Assert.Matches("^The printer answered b?'?G'? to b?'?E", failed.Error);
        }
    }

    private static string Compile(string code, TempFolder folder)
    {
        var framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string[] names = ["Private.CoreLib", "Runtime", "Console", "Net.Sockets", "Net.Primitives"];
        var references = names.Select(name =>
            MetadataReference.CreateFromFile(Path.Join(framework, $"System.{name}.dll"))
        );
        using var assembly = File.Create(folder["Copied.dll"]);
        Assert.Empty(
            CSharpCompilation
                .Create("Copied", [CSharpSyntaxTree.ParseText(code)], references)
                .Emit(assembly)
                .Diagnostics
        );
        File.Copy(
            Path.ChangeExtension(typeof(Chromium).Assembly.Location, "runtimeconfig.json"),
            folder["Copied.runtimeconfig.json"]
        );
        return folder["Copied.dll"];
    }

    private async Task<string> CodeAsync(string language)
    {
        await Button("Copy as…").ClickAsync();
        await Expect(Page.Locator("#copy-code")).ToBeVisibleAsync();
        await Page.GetByLabel("Language").SelectOptionAsync(language);
        var code = await Page.Locator("#copy-code").TextContentAsync();
        await Page.Keyboard.PressAsync("Escape");
        return code!;
    }

    private async Task<string[]> PreviewAsync()
    {
        var sources = await Page.Locator("#preview-list img")
            .EvaluateAllAsync<string[]>("all => all.map(img => img.src)");
        return Array.ConvertAll(sources, source => source.Split(',')[1]);
    }

    private IEnumerable<string> Printed() => Served.Printer.Labels.Select(label => Convert.ToBase64String(label.Png));

    [FactWith("chromium")]
    public async Task A_pasted_logo_replaces_itself_and_a_job_that_could_go_wrong_is_not_copied()
    {
        await TypeAsync("<STX>IAUS\n8001FFFFFF\n<STX>L\n1Y0000000100010S\nE", "S");
        Assert.Matches(@"xGS\\r.*\n.*x02z.*\n.*IAUS", await CodeAsync("python"));
        foreach (
            var (job, cause) in new[]
            {
                ("<STX>L\nD11\nE", "Datamax"),
                ("<STX>L", "never ended"),
                ("<STX>H<SOH>#", "<SOH>#"),
            }
        )
        {
            await Job.FillAsync(job);
            await Button("Copy as…").ClickAsync();
            await Expect(Page.Locator("#toast")).ToContainTextAsync(cause);
        }
    }
}
