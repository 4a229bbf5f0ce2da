using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The frame of the page, and the printer beside the views.</summary>
public sealed class PanelTests(Chromium chromium) : PageTest(chromium)
{
    [FactWith("chromium", "bash")]
    public async Task The_empty_page_has_a_line_that_prints_and_the_addresses_stay_in_reach()
    {
        await Expect(Page.Locator("#welcome-addresses")).ToContainTextAsync(Served.Tcp.ToString());
        await Programs.OutputAsync("bash", "-c", await Page.Locator(".example code").First.InnerTextAsync());

        await Expect(Page.GetByAltText("Label 1: HELLO")).ToHaveJSPropertyAsync("naturalWidth", 299);
        await Expect(Page.Locator("#welcome")).ToBeHiddenAsync();
        await Expect(Page.Locator("#addresses").GetByText(Served.Tcp.ToString())).ToBeInViewportAsync();
    }

    [FactWith("chromium")]
    public async Task A_fault_switched_on_the_page_changes_the_reply_on_TCP()
    {
        await Page.GetByRole(AriaRole.Switch, new() { Name = "Out of ribbon" }).PressAsync("Space");
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Out of ribbon");
        Assert.Equal("008", await Served.PrintAsync("<STX>a" + Print("A")));
        await Expect(Cards).ToContainTextAsync("the printer is out of ribbon");

        await Page.GetByRole(AriaRole.Switch, new() { Name = "Out of ribbon" }).UncheckAsync();
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Ready");
        Assert.Equal("C", await Served.PrintAsync("<STX>G"));
    }

    [FactWith("chromium")]
    public async Task A_label_that_says_script_stays_text_everywhere()
    {
        const string Markup = "<script>document.title=1</script><img src=x>";
        await Served.PrintAsync(
            $"<STX>IAU<i>x</i><CR>FFFF<CR><STX>L1Y0000000000000<i>y</i>!<CR>{TextAt20}{Markup}<CR>E"
        );
        await OpenTabAsync("wire");
        await Expect(Page.Locator("#wire-rows")).ToContainTextAsync("<script>document.title=1</script>");
        await Page.GetByRole(AriaRole.Link, new() { Name = "Label #1" }).PressAsync("Enter");
        await Expect(Page.Locator("#fields .field strong")).ToHaveTextAsync("1" + Markup);
        await Button("Open in the playground").ClickAsync();
        await Expect(Page.Locator("#editor-lines .data").Last).ToContainTextAsync("document.title=1");
        await Expect(Page.Locator("#images dt")).ToHaveTextAsync("<i>x</i>");
        await Expect(Page.Locator("body script, img[src=x], i")).ToHaveCountAsync(0);
    }

    [FactWith("chromium")]
    public async Task A_roll_loaded_on_the_page_shows_strips_with_their_cuts_in_a_narrow_window()
    {
        await Page.SetViewportSizeAsync(360, 700);
        await OpenTabAsync("printer");
        await Page.GetByLabel("Media to load").FillAsync("PTLTB-400-240");
        await Page.GetByLabel("Media to load").PressAsync("Enter");
        await Expect(Page.Locator("#roll")).ToContainTextAsync("continuous");
        await Served.PrintAsync($"<STX>F{Print("1", 3)}<STX>C<STX>G");
        await OpenTabAsync("labels");
        await Expect(Cards.Locator(".cut")).ToHaveTextAsync(["start", "cut", "start", "not cut yet"]);
        Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await Served.JsonAsync("PUT media", """{"media": "PTL-38"}""");
        await Expect(Cards.Locator(".cut")).ToHaveTextAsync(["start", "cut", "start", "not cut"]);
    }

    [FactWith("chromium")]
    public async Task A_strip_counts_its_labels_with_warnings()
    {
        await Page.GetByLabel("Media to load").FillAsync("PTLTB-400-240");
        await Page.GetByLabel("Media to load").PressAsync("Enter");
        await Expect(Page.Locator("#roll")).ToContainTextAsync("continuous");
        await Served.PrintAsync($"<STX>F<STX>L{TextAt20}TOO WIDE<CR>X<STX>E0003<STX>G");
        await Expect(Cards.Locator(".strip .pill")).ToHaveTextAsync("warnings on 3 labels");
    }

    [FactWith("chromium")]
    public async Task A_second_visit_fetches_the_page_but_none_of_its_files()
    {
        await Page.GotoAsync("about:blank");
        await Page.GotoAsync(Origin);

        var fetched = await Page.EvaluateAsync<string[]>(
            """
            ["navigation", "resource"].flatMap((type) => performance.getEntriesByType(type))
              .filter((entry) => entry.transferSize > 0 && !entry.name.includes("/api/"))
              .map((entry) => entry.name)
            """
        );
        Assert.Equal([$"{Origin}/"], fetched);
    }

    [FactWith("chromium")]
    public async Task The_page_reconnects_by_itself()
    {
        await Served.PrintAsync(Print("BEFORE"));
        await Expect(Cards).ToHaveCountAsync(1);

        await RestartAsync();
        await Served.PrintAsync(Print("AFTER"));

        await Expect(Cards.Locator("img")).ToHaveAttributeAsync("alt", "Label 1: AFTER");
    }

    [FactWith("chromium")]
    public async Task A_printer_made_over_the_API_can_be_chosen_until_it_ends()
    {
        await Served.PrintAsync(Print("MAIN"));
        var made = await Served.JsonAsync("POST printers", """{"name":"orders"}""", status: 201);
        await Served.JsonAsync($"POST printers/{made.At("id")}/send", Print("MADE"));

        await Page.GetByLabel("Printer to show").SelectOptionAsync(new SelectOptionValue { Label = "orders" });

        await Expect(Page.GetByAltText("Label 1: MADE")).ToHaveJSPropertyAsync("naturalWidth", 299);
        await Expect(Page.Locator("#addresses")).ToContainTextAsync(made.At("tcp"));
        using var ended = await Served.SendAsync($"DELETE printers/{made.At("id")}");
        await Expect(Page.Locator("#status")).ToHaveTextAsync("This printer has ended");
        await Page.GetByLabel("Printer to show").SelectOptionAsync("");
        await Expect(Cards.Locator("img")).ToHaveAttributeAsync("alt", "Label 1: MAIN");
    }

    [FactWith("chromium")]
    public async Task While_forwarding_it_says_so_offers_no_faults_and_marks_uncertain_labels()
    {
        using var real = PrinterEmulator.Start();
        await RestartAsync(forward: $"{real.TcpEndPoint}");
        await Expect(Page.Locator("#printer-view .forwarded"))
            .ToContainTextAsync($"real printer at {real.TcpEndPoint}");
        await Expect(Page.GetByRole(AriaRole.Switch)).ToHaveCountAsync(0);
        await Expect(Button("Pause")).ToHaveCountAsync(0);

        await Served.PrintAsync("<STX>a" + Print("SURE"));
        real.RaiseFault(Fault.OutOfRibbon);
        await Served.PrintAsync(Print("LOST"));
        await Expect(Cards.First).ToContainTextAsync("uncertain");
        await Expect(Cards.Last).Not.ToContainTextAsync("uncertain");

        await Page.Locator("#search").FillAsync("ribbon");
        await Expect(Page.Locator("#list-count")).ToContainTextAsync("1 failed job");

        real.Dispose();
        await Expect(Page.Locator("#status")).ToHaveTextAsync("The real printer is missing");
        await Expect(Page.Locator("#printer-view .forwarded")).ToContainTextAsync("Nothing reaches the real printer");
    }
}
