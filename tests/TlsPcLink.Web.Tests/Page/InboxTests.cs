using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

public sealed class InboxTests(Chromium chromium) : PageTest(chromium)
{
    private ILocator Numbers => Cards.Locator("b");

    [FactWith("chromium")]
    public async Task Labels_arrive_live_and_can_be_searched_and_downloaded()
    {
        await Served.PrintAsync(Print("HELLO"));
        await Served.PrintAsync(Print("NEWER"));
        await Expect(Numbers).ToHaveTextAsync(["#2", "#1"]);

        await Page.GetByLabel("Search labels and errors").FillAsync("hel");

        await Expect(Numbers).ToHaveTextAsync(["#1"]);
        var download = await Page.RunAndWaitForDownloadAsync(() => Cards.GetByText("Job").ClickAsync());
        Assert.Equal("label-000001.job", download.SuggestedFilename);
    }

    [FactWith("chromium")]
    public async Task A_batch_of_9999_is_one_stack_which_costs_the_page_one_picture()
    {
        await Served.PrintAsync(Print("0001", 9999));

        await Expect(Page.Locator("#list-count")).ToHaveTextAsync("9,999 labels in 1 job");
        await Expect(Numbers).ToHaveTextAsync(["#1 to #9999"]);
        await Expect(Cards.Locator("img")).ToHaveJSPropertyAsync("naturalWidth", 299);
        Assert.Single(Requests.ToList(), url => url.Contains(".png", StringComparison.Ordinal));
        await Cards.Locator(".paper").ClickAsync();
        await Expect(Cards).ToHaveCountAsync(48);
        await Button("Next page").ClickAsync();
        await Expect(Numbers.First).ToHaveTextAsync("#49");
        await Expect(Page.Locator("#page-place")).ToHaveTextAsync("49–96 of 9,999");
        await Page.GetByLabel("Search labels and errors").FillAsync("9998");
        await Expect(Numbers).ToHaveTextAsync(["#9998"]);
    }

    [FactWith("chromium", "pdfinfo")]
    public async Task A_jobs_PDF_has_its_labels_and_no_others()
    {
        await Served.PrintAsync(Print("A"));
        await Served.PrintAsync(Print("1", 3));
        await Served.PrintAsync(Print("B"));
        await Expect(Cards).ToHaveCountAsync(3);

        var download = await Page.RunAndWaitForDownloadAsync(() => Cards.Nth(1).GetByText("PDF").ClickAsync());

        Assert.Matches(@"Pages: +3\n", await Programs.OutputAsync("pdfinfo", await download.PathAsync()));
    }

    [FactWith("chromium")]
    public async Task Pictures_have_three_sizes_and_a_sideways_label_can_be_upright()
    {
        await Served.JsonAsync("PUT media", """{"media":"100x200dots"}""");
        await Served.PrintAsync("<STX>F<STX>L490000600900010UP<CR>E");
        var frame = Cards.Locator(".frame");
        await Expect(frame).ToHaveCSSAsync("width", "100px");

        await Page.GetByLabel("Size of the pictures").SelectOptionAsync("large");
        await Expect(frame).ToHaveCSSAsync("width", "200px");
        await Page.Locator("#upright").CheckAsync();
        await Page.ReloadAsync();

        await Expect(frame).ToHaveCSSAsync("width", "400px");
        await Expect(frame.Locator("img")).ToHaveCSSAsync("rotate", "90deg");
        await frame.ClickAsync();
        await Button("Turn").ClickAsync();
        await Expect(Page.Locator(".ruled")).ToHaveCSSAsync("rotate", "180deg");
    }

    [FactWith("chromium")]
    public async Task The_folders_labels_are_there_after_a_restart_marked_as_earlier()
    {
        using var folder = new TempFolder();
        await RestartAsync(folder.Root);
        await Served.PrintAsync(Print("OLD-1", 2) + LostBarcode);
        await RestartAsync(folder.Root);
        await Served.PrintAsync(Print("NEW-2"));

        await Expect(Cards).ToHaveTextAsync([new Regex("^#4"), new("^3 labels.*earlier$")]);
        await Page.GetByLabel("Search labels and errors").FillAsync("pump");
        await Expect(Cards.Locator(".pill")).ToHaveTextAsync(["earlier", "1 line refused"]);
        await Page.GetByLabel("Search labels and errors").FillAsync("-2");
        await Expect(Cards).ToHaveTextAsync([new Regex("^#4[^e]*$"), new("^#2.*earlier")]);
        await Page.GetByAltText("Label 2: OLD-2").ClickAsync();
        await Expect(Page.Locator("#stage img")).ToHaveJSPropertyAsync("naturalWidth", 299);
        await Button("Open in the playground").ClickAsync();
        await Expect(Page.Locator("#preview img")).ToHaveAttributeAsync("alt", "Label 1: OLD-2");
        await RestartAsync();
    }

    [FactWith("chromium")]
    public async Task A_label_has_its_own_address_and_the_arrow_keys_go_to_its_neighbours()
    {
        await Served.PrintAsync(Print("1", 4));
        await Page.GotoAsync("about:blank");
        await Page.GotoAsync($"{Served.Server.Url}/#label/2");
        await Expect(Page.Locator("#inspector-title")).ToHaveTextAsync("Label 2");

        foreach (var key in new[] { "ArrowLeft", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight" })
        {
            await Page.Keyboard.PressAsync(key);
        }

        await Expect(Page.Locator("#inspector-news")).ToHaveTextAsync("This is the last label.");
        await Expect(Page).ToHaveURLAsync(new Regex("#label/4$"));
        await Button("Close").ClickAsync();
        await Expect(Page).ToHaveURLAsync(new Regex("#labels$"));
        await Page.GotoAsync($"{Served.Server.Url}/#label/5");
        await Expect(Page.Locator("#toast")).ToContainTextAsync("There is no label 5");
    }

    [FactWith("chromium")]
    public async Task Back_leaves_a_stack_after_one_of_its_labels_was_closed()
    {
        await Served.PrintAsync(Print("1", 2));
        await Page.Locator(".stack .paper").ClickAsync();
        await Page.GetByAltText("Label 2: 2").ClickAsync();
        await Button("Close").ClickAsync();
        await Expect(Page).ToHaveURLAsync(new Regex("#job/1$"));

        await Page.GoBackAsync();

        await Expect(Numbers).ToHaveTextAsync(["#1 to #2"]);
    }

    [FactWith("chromium")]
    public async Task Two_labels_are_compared_dot_by_dot()
    {
        // The squares are 16 dots wide, and 0.02 in is 4 dots.
        await Served.PrintAsync($"{Square}<STX>L1Y0000000000000S<CR>E<STX>G<STX>L1Y0000000000002S<CR>E");
        await Page.GotoAsync($"{Served.Server.Url}/#label/3");

        await Button("Compare with").ClickAsync();

        await Expect(Page.Locator("#inspector-news")).ToContainTextAsync("64 dots only in #3, 64 dots only in #2.");
        await Page.Keyboard.PressAsync("ArrowLeft");
        await Page.Keyboard.PressAsync("ArrowLeft");
        await Expect(Page.Locator("#inspector-news")).ToContainTextAsync("#1 and #2 have the same dots.");
        await Button("Stop comparing").ClickAsync();
        await Expect(Page.Locator("#stage .box")).ToHaveCountAsync(1);
    }

    [FactWith("chromium")]
    public async Task The_inspector_links_each_box_to_its_record_and_its_warnings()
    {
        await Served.PrintAsync($"<STX>L{TextAt20}FINE<CR>190000600500130CUT OFF<CR>E");
        await Cards.Locator(".paper").ClickAsync();
        await Page.GetByLabel("Zoom").FillAsync("2");
        await Page.GetByLabel("Unit of the rulers").SelectOptionAsync("mm");
        await Expect(Page.Locator("#inspector-size")).ToHaveTextAsync("299 × 299 dots, 37.4 × 37.4 mm");
        Assert.Equal(128, (await Page.Locator("#stage .box").First.BoundingBoxAsync())!.Width, tolerance: 0.1);

        await Page.Locator("#stage .box.warning")
            .ClickAsync(
                new()
                {
                    Position = new() { X = 5, Y = 5 },
                }
            );

        await Expect(Page.Locator("#fields .chosen"))
            .ToContainTextAsync(new Regex("190000600500130CUT OFF<CR>.*ink-off-label"));
    }

    [FactWith("chromium")]
    public async Task Back_returns_to_the_same_place_and_clearing_the_list_asks_first()
    {
        for (var job = 0; job < 70; job++)
        {
            await Served.PrintAsync("<STX>P9999");
        }

        await Expect(Page.Locator("#page-place")).ToHaveTextAsync("1–48 of 70");
        await Button("Next page").ClickAsync();
        await Expect(Page.Locator("#page-place")).ToHaveTextAsync("49–70 of 70");
        var details = Page.Locator("#list a[href='#job/2']");
        await details.ClickAsync();
        await Expect(Page.Locator("#list-heading h2")).ToHaveTextAsync("Job 2");
        await Page.GoBackAsync();
        await Expect(details).ToBeInViewportAsync();
        await Expect(Page.Locator("#page-place")).Not.ToBeInViewportAsync();

        await Button("Clear list…").ClickAsync();
        await Page.Keyboard.PressAsync("Enter");
        Assert.Equal(70, Served.Printer.Journal.Jobs.Count);
        await Button("Clear list…").ClickAsync();
        await Button("Clear the list").ClickAsync();
        await Expect(Page.Locator("#welcome")).ToBeVisibleAsync();
    }
}
