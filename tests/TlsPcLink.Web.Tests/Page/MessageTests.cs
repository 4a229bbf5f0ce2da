using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>What the page says is true in the state that it is said in.</summary>
public sealed class MessageTests(Chromium chromium) : PageTest(chromium)
{
    [FactWith("chromium")]
    public async Task Power_and_load_say_what_happens_in_this_state()
    {
        await Page.GetByLabel("Media to load").FillAsync("PTL-38");
        await PressAsync(
            "Load",
            "Loaded. The printer refuses the next print or feed command, since the media has changed. Send"
        );
        await Served.PrintAsync("<STX>a");
        await Expect(Page.Locator("#modes")).ToContainTextAsync("Feedbackon");
        await PressAsync("Load", "has changed, and answers F.");
        Assert.Equal("0FC", await Served.PrintAsync("<STX>LE<STX>G"));
        await Expect(Cards.Locator(".paper")).ToHaveCountAsync(1);
        Assert.True(await Page.Locator("#toast").IsHiddenAsync());
        await Page.Locator("#load-count").FillAsync("0");
        await PressAsync("Load", "The roll is empty");
        await Page.Locator("#load-count").ClearAsync();
        await PressAsync("Load", "Send <STX>c by itself first.");
        await PressAsync("Power", "settings, format and images are gone");

        await Served.JsonAsync("PUT faults/switched-off");
        await Served.PrintAsync("<STX>LE");
        await PressAsync("Power", "The printer stays off");
        await PressAsync("Load", "The printer is switched off.");
        await Expect(Button("Pause")).ToBeDisabledAsync();

        async Task PressAsync(string button, string news)
        {
            await Button(button).ClickAsync();
            await Expect(Page.Locator("#toast")).ToContainTextAsync(news);
        }
    }

    [FactWith("chromium")]
    public async Task A_refused_feed_is_cured_with_its_button()
    {
        await Served.JsonAsync("PUT faults/head-open");

        await Button("Feed").ClickAsync();

        await Expect(Cards).ToContainTextAsync("press Feed again");
        await Expect(Page.Locator("#toast")).ToContainTextAsync("cannot feed");

        await Page.GetByRole(AriaRole.Switch, new() { Name = "Head open" }).ClickAsync();

        await Expect(Page.Locator("#toast")).ToBeHiddenAsync();
    }

    [TheoryWith("chromium")]
    [InlineData("Power")]
    [InlineData("Cancel")]
    public async Task A_print_that_is_stopped_before_its_first_label_has_a_card(string button)
    {
        await Served.JsonAsync("POST pause");
        await Served.PrintAsync(Print("Lost1", 3));

        await Button(button).ClickAsync();
        await Page.Locator("#search").FillAsync("Lost1");

        await Expect(Page.Locator("#list-count")).ToContainTextAsync("1 failed job");
        await Expect(Cards).ToContainTextAsync("stopped its print, with 3 labels to go");
    }

    [FactWith("chromium")]
    public async Task Each_job_that_waited_behind_a_pause_and_is_lost_with_the_power_has_a_card()
    {
        await Served.JsonAsync("POST pause");
        await Served.PrintAsync(Print("AAA") + Print("AA2"));
        await Served.PrintAsync(Print("BBB"));

        await Button("Power").ClickAsync();

        var lost = $"At least {Bytes(Print("BBB")).Length} bytes of it went unread";
        await Expect(Cards).ToContainTextAsync([lost, $"with 1 label to go. {lost}"]);
        await Page.Locator("#search").FillAsync("BBB");
        await Expect(Page.Locator("#list-count")).ToContainTextAsync("1 failed job");
    }

    [FactWith("chromium")]
    public async Task A_job_that_loses_its_cable_says_how_much_went_unread()
    {
        await Served.JsonAsync("PUT faults/cable-pulled");
        var rest = string.Concat(Enumerable.Repeat(Print("LOST"), 2_000));

        await Served.SendAsync("POST send", Print("FIRST") + rest);

        await Expect(Cards).ToContainTextAsync(new Regex(@"At least [\d,]+ bytes of it went unread"));
    }

    [TheoryWith("chromium")]
    [InlineData("Code 39 cannot")]
    [InlineData("0010q<CR>E")]
    public async Task The_search_finds_a_job_by_a_late_error_and_by_its_control_bytes(string text)
    {
        var badFonts = string.Concat(Enumerable.Range(30, 6).Select(font => $"19000{font}00100010A<CR>"));
        await Served.PrintAsync($"<STX>L{badFonts}1a0004000600010q<CR>E");

        await Page.Locator("#search").FillAsync(text);

        await Expect(Page.Locator("#list-count")).ToContainTextAsync("1 failed job");
    }

    [FactWith("chromium")]
    public async Task A_cleared_wire_says_so_and_a_made_printer_promises_no_files()
    {
        var id = (await Served.JsonAsync("POST printers", "{}", status: 201)).At("id");
        await Served.JsonAsync($"POST printers/{id}/send", Print("A"));
        await Page.GotoAsync($"{Origin}/?printer={id}#wire");
        await Expect(Page.Locator("#wire-rows")).ToContainTextAsync("<STX>L");

        await Page.Locator("#wire-clear").ClickAsync();
        await Expect(Page.Locator("#wire-empty")).ToHaveTextAsync("Nothing has passed since Clear.");

        await OpenTabAsync("labels");
        await Page.Locator("#forget").ClickAsync();
        await Expect(Page.Locator("#forget-dialog")).ToContainTextAsync("This printer saves no files.");
    }

    [FactWith("chromium")]
    public async Task A_printer_that_never_was_has_not_ended()
    {
        await Page.GotoAsync($"{Origin}/?printer=none");

        await Expect(Page.Locator("#status")).ToHaveTextAsync("There is no such printer");
        await Expect(Page.Locator("#printer-choice")).ToContainTextAsync("No such printer");
    }

    [FactWith("chromium")]
    public async Task The_word_of_an_outage_goes_when_the_emulator_answers()
    {
        await OpenTabAsync("playground");

        await RestartAsync(whileGone: async () =>
        {
            await Button("Send to the printer").ClickAsync();
            await Expect(Page.Locator("#toast")).ToContainTextAsync("does not answer");
        });

        await Expect(Page.Locator("#toast")).ToContainTextAsync("answers again");
        await Expect(Page.Locator("body")).Not.ToContainTextAsync("does not answer");
    }

    [FactWith("chromium")]
    public async Task A_browser_without_the_token_gets_a_sentence()
    {
        var port = Served.Http.BaseAddress!.Port;
        await Served.DisposeAsync();
        Served = await Served.StartAsync(token: "s3cret", port: port);

        await Page.ReloadAsync();

        await Expect(Page.Locator("body")).ToHaveTextAsync(new Regex("^The token is missing .* in a browser.$"));
    }

    [FactWith("chromium")]
    public async Task A_changed_token_is_named_and_signing_in_keeps_a_plus_and_the_printer()
    {
        var port = Served.Http.BaseAddress!.Port;
        await Served.DisposeAsync();
        Served = await Served.StartAsync(token: "a+b", port: port);

        await Expect(Page.Locator("#status")).ToHaveTextAsync("Access is refused");
        await Expect(Page.Locator("#toast")).ToContainTextAsync("The token is missing or wrong");

        Served.Http.DefaultRequestHeaders.Authorization = new("Bearer", "a+b");
        var id = (await Served.JsonAsync("POST printers", "{}", status: 201)).At("id");
        await Page.GotoAsync($"{Origin}/?printer={id}&token=a+b");

        await Expect(Page).ToHaveURLAsync($"{Origin}/?printer={id}");
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Ready");
    }
}
