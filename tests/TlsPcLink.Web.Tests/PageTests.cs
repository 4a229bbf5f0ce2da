using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests;

/// <summary>The system's Chromium, started once for all tests of the page.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    public async Task<IPage> NewPageAsync()
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Programs.Find("chromium") ?? "chromium" }
        );
        SetDefaultExpectTimeout(30_000);
        return await browser.NewPageAsync();
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}

public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private readonly List<string> faults = [];
    private Served served = null!;
    private IPage page = null!;

    private ILocator Cards => page.Locator("#list .card");

    public async Task InitializeAsync()
    {
        served = await Served.StartAsync();
        page = await chromium.NewPageAsync();
        var origin = served.Server.Url;
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) =>
            faults.AddRange(Regex.IsMatch(request.Url, $"^({Regex.Escape(origin)}/|data:)") ? [] : [request.Url]);
        await page.GotoAsync(origin);
        await Expect(page.Locator("#status")).ToHaveTextAsync("Ready");
    }

    public async Task DisposeAsync()
    {
        await page.CloseAsync();
        await served.DisposeAsync();
        Assert.Empty(faults);
    }

    [FactWith("chromium", "bash")]
    public async Task The_empty_page_has_a_line_that_prints_and_the_label_arrives_live()
    {
        await Expect(page.Locator("#addresses")).ToContainTextAsync(served.Tcp.ToString());
        await Programs.OutputAsync("bash", "-c", await page.Locator(".example code").First.InnerTextAsync());
        await Expect(page.GetByAltText("Label 1: HELLO")).ToHaveJSPropertyAsync("naturalWidth", 299);
        await Expect(page.Locator("#welcome")).ToBeHiddenAsync();

        await served.PrintAsync(Print("NEWER"));
        await Expect(Cards.Locator("b")).ToHaveTextAsync(["#2", "#1"]);
        await page.GetByLabel("Search printed text").FillAsync("hel");
        await Expect(Cards.Locator("b")).ToHaveTextAsync(["#1"]);
        var download = await page.RunAndWaitForDownloadAsync(() => Cards.GetByText("Job").ClickAsync());
        Assert.Equal("label-000001.job", download.SuggestedFilename);
    }

    [FactWith("chromium")]
    public async Task A_fault_switched_on_the_page_changes_the_reply_on_TCP()
    {
        await page.GetByRole(AriaRole.Switch, new() { Name = "Out of ribbon" }).PressAsync("Space");
        await Expect(page.Locator("#status")).ToHaveTextAsync("Out of ribbon");
        Assert.Equal("008", await served.PrintAsync("<STX>a" + Print("A")));
        await page.GetByRole(AriaRole.Link, new() { Name = "Wire" }).ClickAsync();
        await Expect(page.Locator("#wire .diagnostic.error")).ToContainTextAsync("the printer is out of ribbon");

        await page.GetByRole(AriaRole.Switch, new() { Name = "Out of ribbon" }).UncheckAsync();
        await Expect(page.Locator("#status")).ToHaveTextAsync("Ready");
        Assert.Equal("C", await served.PrintAsync("<STX>G"));
    }

    [FactWith("chromium")]
    public async Task The_playground_marks_an_error_and_prints_nothing_until_it_is_sent()
    {
        await page.GetByRole(AriaRole.Link, new() { Name = "Playground", Exact = true }).ClickAsync();
        await Expect(page.Locator("#preview img")).ToHaveAttributeAsync("alt", new Regex("RELAY 24"));
        await page.Locator("#job").FillAsync($"<STX>L\nD11\n{TextAt20}TRIED\nE");
        await Expect(page.Locator("#editor-lines .error")).ToHaveTextAsync("2");
        await Expect(page.Locator("#findings"))
            .ToContainTextAsync("Line 2, error: label command 'D' belongs to Datamax DPL");
        Assert.Equal(0, served.Printer.History.Labels.Count);

        await page.GetByText("Send to the printer").ClickAsync();
        await Expect(Cards.Locator("img")).ToHaveAttributeAsync("alt", "Label 1: TRIED");
    }

    [FactWith("chromium")]
    public async Task A_capture_dropped_on_the_playground_becomes_text_to_edit()
    {
        await page.GetByRole(AriaRole.Link, new() { Name = "Playground", Exact = true }).ClickAsync();
        await Expect(page.Locator("#job")).Not.ToBeEmptyAsync();
        var transfer = await page.EvaluateHandleAsync(
            "bytes => { const t = new DataTransfer(); t.items.add(new File([new Uint8Array(bytes)], 'job.prn')); return t; }",
            Bytes(Print("<0xB5>")).Select(value => (int)value).ToArray()
        );
        await page.Locator("#job").DispatchEventAsync("drop", new { dataTransfer = transfer });
        await Expect(page.Locator("#job")).ToHaveValueAsync($"<STX>L\n{TextAt20}<0xB5><CR>\nE\n");
        await Expect(page.Locator("#preview img")).ToHaveAttributeAsync("alt", "Label 1: µ");
    }

    [FactWith("chromium")]
    public async Task A_label_that_says_script_stays_text_everywhere()
    {
        const string Markup = "<script>document.title=1</script><img src=x>";
        await served.PrintAsync($"<STX>IAU<i>x</i><CR>FFFF<CR>{Print(Markup)}");
        await Cards.GetByRole(AriaRole.Button).PressAsync("Enter");
        await Expect(page.Locator("#fields strong")).ToHaveTextAsync("1" + Markup);
        await Expect(page.Locator("#wire")).ToContainTextAsync("<script>document.title=1</script>");
        await Expect(page.Locator("#images dt")).ToHaveTextAsync("<i>x</i>");
        await Expect(page.Locator("body script, img[src=x], i")).ToHaveCountAsync(0);
    }

    [FactWith("chromium")]
    public async Task The_inspector_links_each_box_to_its_record_and_its_warnings()
    {
        await served.PrintAsync($"<STX>L{TextAt20}FINE<CR>190000600500130CUT OFF<CR>E");
        await Cards.GetByRole(AriaRole.Button).ClickAsync();
        await page.GetByLabel("Zoom").FillAsync("2");
        await page.GetByLabel("Unit of the rulers").SelectOptionAsync("mm");
        await Expect(page.Locator("#inspector-size")).ToHaveTextAsync("299 × 299 dots, 37.4 × 37.4 mm");
        await Expect(page.Locator(".box").First).ToHaveCSSAsync("width", "128px");
        await page.Locator(".box.warning")
            .ClickAsync(
                new()
                {
                    Position = new() { X = 5, Y = 5 },
                }
            );
        await Expect(page.Locator("#fields .chosen"))
            .ToContainTextAsync(new Regex("190000600500130CUT OFF<CR>.*ink-off-label"));
    }

    [FactWith("chromium")]
    public async Task A_roll_loaded_on_the_page_shows_strips_with_their_cuts_in_a_narrow_window()
    {
        await page.SetViewportSizeAsync(360, 700);
        await page.GetByRole(AriaRole.Link, new() { Name = "Printer" }).ClickAsync();
        await page.GetByLabel("Media to load").FillAsync("PTLTB-400-240");
        await page.GetByLabel("Media to load").PressAsync("Enter");
        await Expect(page.Locator("#roll")).ToContainTextAsync("continuous");
        await served.PrintAsync($"<STX>F{Print("1", 3)}<STX>C<STX>G");
        await page.GetByRole(AriaRole.Link, new() { Name = "Labels" }).ClickAsync();
        await Expect(Cards.Locator(".cut")).ToHaveTextAsync(["cut", "not cut yet", "cut", "cut"]);
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [FactWith("chromium")]
    public async Task A_batch_of_9999_leaves_one_page_of_cards()
    {
        await served.PrintAsync(Print("0001", 9999));
        await Expect(page.Locator("#list-count")).ToHaveTextAsync("9,999 labels");
        await Expect(Cards).ToHaveCountAsync(48);
        await page.GetByText("Older").ClickAsync();
        await Expect(Cards.First.Locator("b")).ToHaveTextAsync("#9951");
    }

    [FactWith("chromium")]
    public async Task The_page_reconnects_by_itself()
    {
        await served.PrintAsync(Print("BEFORE"));
        await Expect(Cards).ToHaveCountAsync(1);
        var port = served.Http.BaseAddress!.Port;
        await served.DisposeAsync();
        await Expect(page.Locator("#status")).ToHaveTextAsync("Reconnecting…");

        served = await Served.StartAsync(port: port);
        await served.PrintAsync(Print("AFTER"));
        await Expect(Cards.Locator("img")).ToHaveAttributeAsync("alt", "Label 1: AFTER");
    }
}
