using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The page for those who use a keyboard or a screen reader, or need contrast.</summary>
public sealed class AccessTests(Chromium chromium) : PageTest(chromium)
{
    private readonly List<string> violations = [];

    [TheoryWith("chromium")]
    [InlineData(1440)]
    [InlineData(420)]
    public async Task Axe_finds_nothing_in_any_view_in_either_theme(int width)
    {
        await Page.SetViewportSizeAsync(width, 900);
        await CheckAsync("#welcome");

        await Served.JsonAsync("POST printers", status: 201);
        await Served.JsonAsync("PUT media", """{"media":"PTLTB-400-240"}""");
        await Served.PrintAsync($"<STX>a<STX>F{Print("1", 2)}");
        await Served.JsonAsync("PUT media", """{"media":"PTL-32"}""");
        await Served.PrintAsync($"<STX>F{Square}{Print("1", 2)}");
        await Served.PrintAsync($"<STX>L190000600500130CUT OFF<CR>1a0004000700020pump<CR>E");
        await Served.PrintAsync(RefusedImage[..300]);
        await Expect(Page.Locator("#printer-choice")).ToBeVisibleAsync();
        await CheckAsync(".failed");
        await Button("Clear list…").ClickAsync();
        await CheckAsync("#forget-now");
        await Page.Keyboard.PressAsync("Escape");
        await Page.Locator(".stack .paper").ClickAsync();
        await CheckAsync("#job-rows tr");
        await OpenTabAsync("wire");
        await CheckAsync(".fold");
        await Page.GetByRole(AriaRole.Link, new() { Name = "Label #5" }).ClickAsync();
        await Page.Locator("#fields .field").FocusAsync();
        await CheckAsync(".refused");
        await Button("Compare with").ClickAsync();
        await CheckAsync("#stage canvas");
        await Button("Close").ClickAsync();

        await OpenTabAsync("playground");
        await Page.Locator("#job").FillAsync($"<STX>L\n1a0004000700020pump\n+001\n190000600500130CUT OFF\nE<STX>G");
        await Expect(Page.Locator("#findings summary")).ToBeVisibleAsync();
        await Page.Locator("#preview .box").FocusAsync();
        await Button("Send to the printer").ClickAsync();
        await Expect(Page.Locator("#controls")).ToBeVisibleAsync();
        await CheckAsync("#toast");
        await Button("Undo").ClickAsync();
        await Button("Copy as…").ClickAsync();
        await CheckAsync("#copy-code");
        await Page.Keyboard.PressAsync("Escape");
        await Page.Locator("#add-field").ClickAsync();
        await CheckAsync("#add-data");
        await DropAsync("logo.png", "image/png", await File.ReadAllBytesAsync(Repository.PathOf("docs/logo.png")));
        await CheckAsync("#add-preview img");
        await Page.Keyboard.PressAsync("Escape");

        await Served.JsonAsync("PUT faults/head-open");
        await Page.GotoAsync($"{Served.Server.Url}/#printer");
        await CheckAsync("#faults :checked");

        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    [TheoryWith("chromium")]
    [InlineData(1440)]
    [InlineData(420)]
    public async Task A_skip_link_reaches_the_printers_buttons_in_three_keys(int width)
    {
        await Page.SetViewportSizeAsync(width, 900);

        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Enter");

        await Expect(Button("Pause")).ToBeFocusedAsync();
    }

    [FactWith("chromium")]
    public async Task The_list_is_one_tab_stop_and_the_arrow_keys_move_within_it()
    {
        await Page.SetViewportSizeAsync(1440, 900);
        await Served.PrintAsync(Print("01", 48));
        await Cards.Locator(".paper").PressAsync("Enter");
        await Expect(Cards).ToHaveCountAsync(48);

        await Page.GetByLabel("Size of the pictures").PressAsync("Tab");
        await Page.Keyboard.PressAsync("ArrowDown");
        await Expect(Cards.Nth(3).Locator(".paper")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("ArrowRight");
        await Expect(Cards.Nth(3).GetByText("PNG")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Tab");
        await Expect(Button("Pause")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Shift+Tab");
        await Expect(Cards.Nth(3).GetByText("PNG")).ToBeFocusedAsync();
    }

    [FactWith("chromium")]
    public async Task A_toast_has_room_of_its_own()
    {
        await Button("Power").ClickAsync();
        await Expect(Page.Locator("#toast")).ToContainTextAsync("Switched off and on");

        var gap = await Page.EvaluateAsync<double>(
            "toast.getBoundingClientRect().top - views.getBoundingClientRect().bottom"
        );

        Assert.Equal(0, gap);
    }

    private async Task CheckAsync(string shown)
    {
        await Expect(Page.Locator(shown).First).ToBeVisibleAsync();
        // The library sends axe to the page anew for each run, and brings back all that passes. That takes seconds.
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.RunAxe(
                new AxeRunOptions
                {
                    RunOnly = new() { Type = "rule", Values = ["html-has-lang"] },
                }
            );
        }

        await RunAxeAsync(shown, ColorScheme.Light, "{}");
        await RunAxeAsync(shown, ColorScheme.Dark, "{ runOnly: ['color-contrast', 'link-in-text-block'] }");
    }

    private async Task RunAxeAsync(string shown, ColorScheme theme, string options)
    {
        await Page.EmulateMediaAsync(new() { ColorScheme = theme });
        var found = await Page.EvaluateAsync<string[]>(
            $$"""
            async () => (await axe.run({ resultTypes: ["violations"], ...{{options}} })).violations.flatMap(
                (rule) => rule.nodes.map((node) => `${rule.id} at ${node.target}: ${node.any[0]?.message}`))
            """
        );
        violations.AddRange(found.Select(violation => $"{theme}, with {shown}: {violation}"));
    }
}
