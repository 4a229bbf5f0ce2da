using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>Nothing prints twice, and nothing changes or is left out without a word.</summary>
public sealed class UnaskedChangeTests(Chromium chromium) : PlaygroundTest(chromium)
{
    [FactWith("chromium")]
    public async Task A_double_click_adds_one_field_and_prints_one_batch()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Page.Locator("#add-field").ClickAsync();
        await Page.Locator("#add-data").FillAsync("NEW");
        await Button("Add").DblClickAsync();
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: ONE, TWO, NEW");

        // With the delay, the first print has ended before the second click.
        await Page.Locator("#send").DblClickAsync(new() { Delay = 200 });
        await Expect(Page.Locator("#send")).ToHaveAttributeAsync("aria-disabled", "false");

        Assert.Equal("ONE TWO NEW", (await Served.JsonAsync("GET labels")).At("labels.fields.data"));
    }

    [FactWith("chromium")]
    public async Task Sending_to_a_paused_printer_says_that_the_labels_wait()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Served.JsonAsync("POST pause");

        await Page.Locator("#send").ClickAsync();

        await Expect(Page.Locator("#toast")).ToContainTextAsync("the labels wait");
        await OpenTabAsync("labels");
        await Served.JsonAsync("POST resume");
        await Expect(Button("Pause")).ToBeVisibleAsync();
        Assert.True(await Page.Locator("#toast").IsHiddenAsync());
        Assert.Equal("1", (await Served.JsonAsync("GET labels?wait=10")).At("total"));
    }

    [FactWith("chromium")]
    public async Task A_refused_first_label_is_not_blamed_on_settings_and_its_link_ends_with_the_list()
    {
        await TypeAsync($"{Print("ONE")}\n{Print("TWO")}", "ONE");
        await Served.JsonAsync("PUT faults/roll-changed");

        await Page.Locator("#send").ClickAsync();

        await Expect(Page.Locator("#toast")).ToContainTextAsync("the label with \"ONE\" is not printed. Open job 1");
        await RestartAsync();
        await Expect(Page.Locator("#toast")).ToBeHiddenAsync();
    }

    [FactWith("chromium")]
    public async Task A_format_left_open_is_not_called_a_setting()
    {
        await Served.PrintAsync($"<STX>L{TextAt20}LEFT<CR>");
        await TypeAsync("<STX>L\n190000600500010NEXT\nE\n", "NEXT");

        await Page.Locator("#send").ClickAsync();

        await Expect(Page.Locator("#toast")).ToContainTextAsync("left a label format open");
        await Expect(Page.Locator("#toast")).Not.ToContainTextAsync("settings");
    }

    [FactWith("chromium")]
    public async Task Send_gives_no_count_once_the_cable_is_pulled()
    {
        await TypeAsync(Print("1", 3), "1");
        await Served.JsonAsync("PUT faults/cable-pulled");

        await Page.Locator("#send").ClickAsync();

        await Expect(Page.Locator("#toast")).ToContainTextAsync("The printer finishes what it has");
        await Expect(Page.Locator("#toast")).Not.ToContainTextAsync("Sent:");
    }

    [FactWith("chromium")]
    public async Task Send_says_that_its_batch_was_stopped()
    {
        await Served.JsonAsync("POST printers", """{"timing":"real"}""", status: 201);
        await Page.GotoAsync($"{Origin}/?printer=1#playground");
        await TypeAsync(Print("1", 999), "1");

        await Page.Locator("#send").ClickAsync();
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Printing");
        await Served.JsonAsync("POST printers/1/cancel");

        await Expect(Page.Locator("#toast")).ToContainTextAsync("A cancel or a restart stopped its print");
    }

    [FactWith("chromium")]
    public async Task A_capture_from_the_clipboard_keeps_its_CRs_and_gets_no_warning()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Job.SelectTextAsync();

        await Job.EvaluateAsync(
            """
            (area, text) => {
              const clipboardData = new DataTransfer();
              clipboardData.setData("text/plain", text);
              area.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
            }
            """,
            $"\u0002L\r{TextAt20}Café\rE"
        );

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: Café");
        await Expect(Page.Locator("#playground-view")).ToContainTextAsync("0 errors, 0 warnings");
        await Expect(Page.Locator("#toast")).ToBeHiddenAsync();
        Assert.StartsWith("<STX>L<CR>", await Job.InputValueAsync(), StringComparison.Ordinal);
    }

    [FactWith("chromium")]
    public async Task The_same_media_under_another_name_is_no_surprise()
    {
        var roll = (await Served.JsonAsync("GET printer")).GetProperty("roll");
        await TypeAsync($"; options: --media {roll.At("width")}x{roll.At("length")}dots\n{TwoFields}", "ONE, TWO");

        await Page.Locator("#send").ClickAsync();

        await Expect(Page.Locator("#toast-text")).ToHaveTextAsync("Sent: 1 label, 0 errors, 0 warnings. Open job 1");
    }

    [FactWith("chromium")]
    public async Task The_controls_and_the_preview_show_the_same_format_after_a_turn_and_after_an_undo()
    {
        var quantity = Page.GetByLabel("Quantity");
        var list = Page.Locator("#preview-list");
        await OpenTabAsync("playground");
        await Page.Locator("#sample").SelectOptionAsync("terminal-strip");
        await list.GetByAltText("Label 5: PE").ClickAsync();
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 5: PE");
        await Boxes.First.ClickAsync();
        await Control("data").FillAsync("PEN");

        await list.GetByAltText("Label 1: L1").ClickAsync();
        await Expect(list.GetByAltText("Label 5: PEN")).ToBeVisibleAsync();
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: L1");
        await Expect(quantity).ToHaveValueAsync("3");
        await Expect(Control("data")).ToHaveValueAsync("L1");

        await Button("Undo").ClickAsync();
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 5: PE");
        await Expect(quantity).ToHaveValueAsync("1");
        await Expect(Control("data")).ToHaveValueAsync("PE");
    }

    [FactWith("chromium")]
    public async Task Data_that_comes_from_a_replacement_is_edited_there()
    {
        await OpenTabAsync("playground");
        await Page.Locator("#sample").SelectOptionAsync("terminal-strip");
        await Boxes.First.ClickAsync();
        await Page.Locator("#preview-list").GetByAltText("Label 4: N1").ClickAsync();
        await Expect(Control("data")).ToHaveValueAsync("N1");

        await Control("data").FillAsync("N7");

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 4: N7");
        await Expect(Job).ToHaveValueAsync(new Regex(@"(?s)0010L1\n.*\n<STX>U01N7\n"));
        await Control("data").FillAsync("");
        await Control("data").FillAsync("N8");
        await Expect(Job).ToHaveValueAsync(new Regex(@"(?s)0010L1\n.*\n<STX>U01N8\n"));

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 4: N8");
        await Page.Locator("#preview-inspect").ClickAsync();
        await Expect(Page.Locator("li.field")).ToContainTextAsync("A later <STX>U has replaced its data.");
    }

    [FactWith("chromium")]
    public async Task A_logo_cannot_take_the_name_of_another()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await AddLogoAsync(40);
        await DropAsync("logo.png", "image/png", await File.ReadAllBytesAsync(Repository.PathOf("docs/logo.png")));
        await Page.Locator("#add-name").FillAsync("LOGO");
        await Expect(Page.Locator("#add-news")).ToContainTextAsync("9600 baud");

        await Button("Add").ClickAsync();

        await Expect(Page.Locator("#add-news")).ToContainTextAsync("The job has a logo named LOGO");
    }

    [FactWith("chromium")]
    public async Task A_late_preview_does_not_hide_why_a_logo_was_refused()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await AddLogoAsync(40);
        await DropAsync("logo.png", "image/png", await File.ReadAllBytesAsync(Repository.PathOf("docs/logo.png")));
        await Expect(Page.Locator("#add-news")).ToContainTextAsync("9600 baud");
        var preview = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync("**/image?name=LOGO&*", preview.SetResult, new() { Times = 1 });
        await Page.Locator("#add-name").FillAsync("LOGO");
        var heldPreview = await preview.Task.WaitAsync(Patience);
        await Page.Locator("#add-preview img").EvaluateAsync("picture => picture.remove()");
        await Button("Add").ClickAsync();
        await Expect(Page.Locator("#add-news")).ToContainTextAsync("The job has a logo named LOGO");

        await heldPreview.ContinueAsync();

        await Expect(Page.Locator("#add-preview img")).ToBeVisibleAsync();
        await Expect(Page.Locator("#add-news")).ToContainTextAsync("The job has a logo named LOGO");
    }

    [FactWith("chromium")]
    public async Task A_pdf_that_lacks_a_field_is_announced()
    {
        await TypeAsync(LostBarcode, "PUMP");

        await Page.RunAndWaitForDownloadAsync(() => Button("Save PDF").ClickAsync());

        await Expect(Page.Locator("#toast")).ToContainTextAsync("The PDF lacks what the printer refuses");
    }

    [FactWith("chromium")]
    public async Task A_pasted_capture_is_saved_with_its_media_and_its_line_ends()
    {
        await TypeAsync($"\u0002L\r{TextAt20}RAW\rE\r", "RAW");
        await Page.Locator("#play-media").FillAsync("PTL-38");
        await Page.Locator("#play-media").BlurAsync();
        await Expect(Page.Locator("#preview-caption")).ToContainTextAsync("PTL-38");

        var download = await Page.RunAndWaitForDownloadAsync(() => Button("Save job").ClickAsync());

        var saved = PrinterEmulator.Render(await File.ReadAllTextAsync(await download.PathAsync()));
        var wanted = PrinterEmulator.Render($"<STX>L{TextAt20}RAW<CR>E", new() { Media = "PTL-38" });
        Assert.Equal(wanted.Labels[0].ToPng(), saved.Labels[0].ToPng());
        Assert.Equal(wanted.Diagnostics.Select(found => found.Code), saved.Diagnostics.Select(found => found.Code));
    }

    [FactWith("chromium")]
    public async Task Ctrl_z_undoes_while_a_control_has_the_focus()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Boxes.First.ClickAsync();
        await Control("data").FillAsync("UNO");
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: UNO, TWO");

        await Control("data").PressAsync("Control+z");

        await Expect(Job).ToHaveValueAsync(TwoFields);
        await Expect(Control("data")).ToHaveValueAsync("ONE");
        await Expect(Control("data")).ToBeFocusedAsync();
    }

    [FactWith("chromium")]
    public async Task A_counter_that_wraps_gets_a_note()
    {
        await TypeAsync($"<STX>L\n{TextAt20}L8\n+001\nX\n<STX>E0004\n<STX>G", "L8");

        await Expect(Page.Locator("#findings"))
            .ToContainTextAsync("Line 2, note: the counter wraps from \"L9\" to \"L0\"");
        await Expect(Page.Locator("#play-summary")).ToContainTextAsync("0 errors, 0 warnings");
    }
}
