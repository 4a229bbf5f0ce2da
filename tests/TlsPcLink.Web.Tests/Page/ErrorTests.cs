using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>Errors are where people look.</summary>
public sealed class ErrorTests(Chromium chromium) : PageTest(chromium)
{
    private const string Title = "TLS PC Link emulator";

    private ILocator Rows => Page.Locator("#wire-rows tr");

    [FactWith("chromium")]
    public async Task A_job_that_printed_nothing_is_listed_with_its_one_cause_and_its_cure()
    {
        await Served.PrintAsync(RefusedImage);

        await Expect(Cards.Locator("strong")).ToHaveTextAsync("Nothing printed");
        await Expect(Cards.Locator(".finding")).ToHaveTextAsync(new Regex("like a PNG file.*tlspclink image"));
        await Expect(Cards).ToContainTextAsync(new Regex(@"\d{3} more messages only follow from this"));
        await Expect(Page.Locator("#welcome")).ToBeHiddenAsync();
    }

    [FactWith("chromium")]
    public async Task The_tabs_and_the_title_count_errors_until_they_are_seen()
    {
        await Served.PrintAsync("<STX>P9999<STX>P9998");
        await Served.PrintAsync("<STX>P9997");
        await Expect(Page).ToHaveTitleAsync($"(3) {Title}");
        await Expect(Page.Locator("nav .badge")).ToHaveTextAsync(["3 new errors", "3 new errors"]);

        await Cards.First.GetByText("Details").ClickAsync();
        await Expect(Page).ToHaveTitleAsync($"(2) {Title}");
        await Page.ReloadAsync();
        await Expect(Page.Locator("#job-rows .diagnostic")).ToHaveCountAsync(1);
        await Expect(Page).ToHaveTitleAsync($"(2) {Title}");
        await OpenTabAsync("wire");
        await Expect(Page).ToHaveTitleAsync(Title);

        await Page.EvaluateAsync(
            "Object.defineProperty(document, 'hidden', { value: true }); document.dispatchEvent(new "
                + "Event('visibilitychange'))"
        );
        await Served.PrintAsync("<STX>P9996");
        await Expect(Page).ToHaveTitleAsync($"(1) {Title}");
        await Served.JsonAsync("POST reset");
        await Expect(Page).ToHaveTitleAsync(Title);
    }

    [FactWith("chromium")]
    public async Task A_label_that_lost_its_barcode_is_marked_and_the_inspector_shows_the_record()
    {
        await Served.PrintAsync(LostBarcode);
        await Served.PrintAsync("<STX>G");

        await Expect(Cards.Locator(".pill")).ToHaveTextAsync(["1 line refused", "1 line refused"]);
        await Cards.First.Locator(".paper").ClickAsync();
        await Expect(Page.Locator("#fields li"))
            .ToHaveTextAsync([new Regex("PUMP"), new("refused.*1a0004000700020pump<CR>.*Code 39 cannot hold 'p'")]);
        await Button("Open in the playground").ClickAsync();
        await Expect(Page.Locator("#findings")).ToContainTextAsync("Code 39 cannot hold 'p'");
    }

    [FactWith("chromium")]
    public async Task The_wire_names_each_connection_folds_what_is_sound_and_links_to_labels()
    {
        await Served.PrintAsync($"<STX>H<STX>a<STX>n{Print("A")}");
        await Served.PrintAsync("<SOH>A<SOH>A<SOH>A");
        await Served.JsonAsync("POST send", "<STX>P9999");
        await OpenTabAsync("wire");

        await Expect(Page.GetByRole(AriaRole.Columnheader).Nth(2)).ToHaveTextAsync("The host sent");
        await Expect(Rows.Locator("th"))
            .ToHaveTextAsync(["Connection 1, on TCP", "Connection 2, on TCP", "Connection 3, on HTTP"]);
        await Expect(Rows.Locator(".time").First).ToHaveTextAsync(new Regex(@"^\d\d:\d\d:\d\d\.\d{3}$"));
        await Expect(Rows.GetByRole(AriaRole.Button))
            .ToHaveTextAsync([new Regex(@"^3 commands, each answered 0 \(no error\)$"), new("^3 times <SOH>A")]);
        await Expect(Rows.GetByText("<STX>n")).ToHaveCountAsync(0);
        await Rows.GetByRole(AriaRole.Button).First.ClickAsync();
        await Expect(Rows.GetByText("<STX>n")).ToHaveCountAsync(1);

        await Rows.GetByRole(AriaRole.Link, new() { Name = "Label #1" }).ClickAsync();
        await Expect(Page.Locator("#inspector-title")).ToHaveTextAsync("Label 1");
        await Page.Keyboard.PressAsync("Escape");
        await Expect(Page).ToHaveURLAsync(new Regex("#wire$"));

        await Page.GetByLabel("Problems only").CheckAsync();
        await Expect(Rows).ToHaveTextAsync([new Regex("HTTP"), new("<STX>P9999"), new("error out-of-range")]);
        await Button("Clear").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(0);
    }

    [TheoryWith("chromium")]
    [InlineData(600)]
    [InlineData(9000)]
    [InlineData(30_000)]
    [InlineData(90_000)]
    public async Task The_wire_folds_errors_under_their_cause_even_if_they_fill_the_log(int bytes)
    {
        // The third size overflows the wire's log, and the fourth that of the diagnostics too.
        var noise = string.Concat(Enumerable.Repeat(RefusedImage[20..], 4));
        await Served.PrintAsync("<STX>a" + (RefusedImage + noise)[..bytes]);
        await OpenTabAsync("wire");

        await Expect(Page.Locator("#wire-rows .fold").Last).ToContainTextAsync("only follow from an error above");
        await Expect(Page.Locator("#wire-rows .diagnostic")).ToContainTextAsync("like a PNG file");
    }

    [FactWith("chromium")]
    public async Task A_stack_is_marked_for_a_warning_about_any_of_its_labels()
    {
        await Served.PrintAsync(Print("FINE") + "<STX>L190000600500130CUT OFF<CR>E");

        await Cards.GetByText("1 warning").ClickAsync();

        await Expect(Page.Locator("#job-rows")).ToContainTextAsync("ink-off-label");
    }

    [FactWith("chromium")]
    public async Task Sound_traffic_does_not_push_a_problem_off_the_wire()
    {
        await Served.PrintAsync("<STX>P9999" + string.Concat(Enumerable.Repeat("<STX>n", 1200)));
        await Cards.GetByText("Details").ClickAsync();
        await Expect(Page.Locator("#list-heading .finding")).ToContainTextAsync("out-of-range");
        await Expect(Page.Locator("#job-note")).ToContainTextAsync("Its first commands are no longer");
        await Page.Locator("#list-heading").GetByText("Wire").ClickAsync();

        await Page.GetByLabel("Problems only").CheckAsync();

        await Expect(Rows).ToHaveTextAsync([new Regex("Connection 1, on TCP"), new("error out-of-range")]);
    }

    [FactWith("chromium")]
    public async Task A_failed_job_is_found_and_debugged_on_its_page()
    {
        await Served.PrintAsync($"<STX>a<STX>LD11<CR>{TextAt20}ORDER 77<CR>X");
        await Served.PrintAsync(LostBarcode);
        await Expect(Page).ToHaveTitleAsync($"(2) {Title}");
        await Page.GetByAltText("Label 1: PUMP").ClickAsync();
        await Expect(Page).ToHaveTitleAsync($"(1) {Title}");
        await Button("Close").ClickAsync();

        await Page.GetByLabel("Search labels and errors").FillAsync("order 77");
        await Expect(Page.Locator("#list-count")).ToHaveTextAsync("0 labels and 1 failed job found");
        await Cards.GetByText("Details").ClickAsync();
        await Expect(Page.Locator("#job-rows .command td:nth-child(3)"))
            .ToHaveTextAsync(["<STX>a", "<STX>L", "D11", $"{TextAt20}ORDER 77<CR>", "X"]);
        await Expect(Page.Locator("#job-rows .command.error .reply")).ToHaveTextAsync("2command error, 3 times");
        await Button("Open in the playground").ClickAsync();
        await Expect(Page.Locator("#job"))
            .ToHaveValueAsync(
                $"; Job 1, as the host sent it\n; options: --media PTL-32-423\n<STX>a\n<STX>L\nD11<CR>\n{TextAt20}ORDER 77<CR>\nX\n"
            );
    }
}
