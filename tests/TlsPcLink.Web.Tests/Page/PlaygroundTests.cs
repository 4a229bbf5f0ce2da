using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

public sealed class PlaygroundTests(Chromium chromium) : PlaygroundTest(chromium)
{
    [FactWith("chromium")]
    public async Task It_opens_on_a_short_sound_job_with_a_large_preview()
    {
        await Page.SetViewportSizeAsync(1440, 900);
        await OpenTabAsync("playground");

        await Expect(Page.Locator("#play-summary")).ToContainTextAsync("1 label, 0 errors, 0 warnings.");
        await Expect(Page.Locator("#play-time")).ToContainTextAsync("waits up to 3.0 s for one");
        await Expect(Picture).ToHaveCSSAsync("width", "598px");
        Assert.InRange((await Job.InputValueAsync()).Length, 50, 300);
    }

    [FactWith("chromium")]
    public async Task An_error_is_underlined_and_nothing_prints_until_the_job_is_sent()
    {
        await TypeAsync($"<STX>L\nD11\n{TextAt20}TRIED\nE", "TRIED");

        await Expect(Page.Locator("#editor-lines .code .error")).ToHaveTextAsync("D11");
        await Expect(Page.Locator("#editor-lines .code .error")).ToHaveCSSAsync("text-decoration-style", "wavy");
        await Expect(Page.Locator("#findings"))
            .ToContainTextAsync("Line 2, error: label command 'D' belongs to Datamax");
        Assert.Equal(0, Served.Printer.Journal.Labels.Count);
        await Button("Send to the printer").ClickAsync();
        await Expect(Page.Locator("#toast")).ToContainTextAsync("Sent: 1 label, 1 error, 0 warnings.");
        await Expect(Page.Locator("#toast")).Not.ToContainTextAsync("Replies");
        await Page.GetByRole(AriaRole.Link, new() { Name = "Open job 1" }).ClickAsync();
        await Expect(Page.Locator("#job-rows .command.error")).ToContainTextAsync("D11");
        await Expect(Cards.Locator("img")).ToHaveAttributeAsync("alt", "Label 1: TRIED");
    }

    [FactWith("chromium")]
    public async Task Errors_that_follow_are_folded_and_another_spelling_is_named()
    {
        await TypeAsync(@"\x02L1a0004000700020pump\r+001\r190000600100010OK\rE", "OK");

        await Expect(Page.Locator("#play-summary"))
            .ToContainTextAsync(new Regex("^Read as .*escapes.*1 label, 1 error"));
        await Expect(Page.Locator("#findings summary")).ToHaveTextAsync("1 more message only follows from this");
    }

    [FactWith("chromium")]
    public async Task A_headers_parts_have_their_own_colours_and_the_line_under_the_caret_is_explained()
    {
        await TypeAsync("<STX>m\n<STX>L\n2c0012301000200X\nE", "X");
        var parts = Page.Locator("#editor-lines .line").Nth(2).Locator(".code span");
        await Expect(parts).ToHaveTextAsync(["2", "c", "00", "123", "0100", "0200", "X"]);
        var colours = await parts.EvaluateAllAsync<string[]>("all => all.map(part => getComputedStyle(part).color)");
        Assert.Equal(7, colours.Distinct().Count());

        await Job.PressAsync("ArrowUp");
        await Expect(Page.GetByLabel("Height, mm")).ToHaveValueAsync("12.3");
        await Expect(Page.GetByLabel("Row, mm")).ToHaveValueAsync("10");
        await Expect(Page.GetByLabel("Column, mm")).ToHaveValueAsync("20");
        await Expect(Control("rotation").Locator(":checked")).ToHaveTextAsync("90°");
        await Expect(Control("type").Locator(":checked")).ToHaveTextAsync("Code 128");
        await Job.PressAsync("ArrowUp");
        await Expect(Page.Locator("#explanation")).ToHaveTextAsync("begin a label format");
    }

    [FactWith("chromium")]
    public async Task A_field_and_its_line_select_each_other()
    {
        await TypeAsync(TwoFields, "ONE, TWO");

        await Boxes.Nth(1).ClickAsync();
        await Expect(Page.Locator(".line.chosen .number")).ToHaveTextAsync("3");
        Assert.Equal(
            "190000600500010TWO",
            await Job.EvaluateAsync<string>("area => area.value.slice(area.selectionStart, area.selectionEnd)")
        );
        await Job.PressAsync("ArrowUp");
        await Expect(Page.Locator("#preview .box.chosen")).ToHaveAccessibleNameAsync(new Regex("^text ONE"));
    }

    // A drag of 60 pixels at 2 for each dot is 30 dots, which are 0.15 in or 3.8 mm.
    [TheoryWith("chromium")]
    [InlineData("<STX>n<STX>L\n190000600500010A\nE", "00650025", "00750023")]
    [InlineData("<STX>m<STX>L\n190000600500010A\nE", "00880048", "00980046")]
    [InlineData(@"\x02L190000600500010A\rE", "00650025", "00750023")]
    public async Task Dragging_and_the_arrow_keys_rewrite_the_row_and_the_column(
        string job,
        string dragged,
        string keyed
    )
    {
        await Page.SetViewportSizeAsync(1440, 900);
        await TypeAsync(job, "A");
        var box = (await Boxes.BoundingBoxAsync())!;

        await Page.Mouse.MoveAsync(box.X + 5, box.Y + 5);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + 65, box.Y + 65, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
        await Expect(Job).ToHaveValueAsync(job.Replace("00500010", dragged, StringComparison.Ordinal));

        foreach (var key in new[] { "ArrowLeft", "Shift+ArrowDown", "ArrowLeft" })
        {
            await Page.Keyboard.PressAsync(key);
        }

        await Expect(Job).ToHaveValueAsync(job.Replace("00500010", keyed, StringComparison.Ordinal));
        await Expect(Boxes).ToBeFocusedAsync();
    }

    [FactWith("chromium")]
    public async Task The_form_adds_a_text_a_barcode_and_a_dropped_logo_to_an_empty_job()
    {
        await OpenTabAsync("playground");
        await Job.FillAsync("");
        await AddAsync("9", "a<CR>b");
        await Expect(Job).ToHaveValueAsync($"{Settings}<STX>L\n190000600100010a<0x3C>CR>b\nE\n");
        await AddAsync("c", "R-1");
        await AddLogoAsync(100);

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: a<CR>b, R-1, LOGO");
        await Expect(Page.Locator("#play-summary")).ToContainTextAsync("1 label, 0 errors, 0 warnings.");
        await Expect(Job)
            .ToHaveValueAsync(
                new Regex("\n<STX>xGLOGO\n<STX>z\n<STX>IAULOGO\n⟦image data 1⟧\n<STX>L\n19.*\n1c00025.*\n1Y.*\nE\n$")
            );
    }

    [FactWith("chromium")]
    public async Task Folded_image_data_is_still_part_of_the_job()
    {
        var file = await File.ReadAllTextAsync(Repository.PathOf("golden-labels/part-label.job"));
        var sample = file.Replace(
            "logos\n",
            "logos\n; options: --media PTL-32-423\n" + Settings["<STX>n".Length..],
            StringComparison.Ordinal
        );
        await OpenTabAsync("playground");
        await Page.GetByLabel("Start from a sample").SelectOptionAsync("part-label");
        await Expect(Job).ToHaveValueAsync(new Regex("GEAR\n⟦image data 1⟧\n<STX>IAUBOLT\n⟦image data 2⟧\n"));

        await Job.PressAsync("Control+End");
        await Job.PressSequentiallyAsync("?");
        await Expect(Page.Locator(".line.error .number")).ToHaveTextAsync($"{sample.Split('\n').Length}");
        await Expect(Page.Locator("#editor-lines .code .error")).ToHaveTextAsync("?");
        await Job.PressAsync("Control+a");
        var copied = await Job.EvaluateAsync<string>(
            """
            area => {
              const clipboardData = new DataTransfer();
              area.dispatchEvent(new ClipboardEvent("copy", { clipboardData }));
              return clipboardData.getData("text/plain");
            }
            """
        );
        Assert.Equal(sample + "?", copied);
        await Job.EvaluateAsync("area => area.selectionStart = area.selectionEnd = area.value.indexOf('⟧') + 1");
        await Job.PressAsync("Backspace");
        await Expect(Job).ToHaveValueAsync(new Regex("GEAR\n\n<STX>IAUBOLT"));
        await Job.PressAsync("Control+z");
        await Page.GetByLabel("Fold image data").UncheckAsync();
        await Expect(Job).ToHaveValueAsync(sample + "?");
    }

    [FactWith("chromium")]
    public async Task The_draft_outlives_a_reload_and_every_replacement_can_be_undone()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Page.GetByLabel("Start from a sample").PressAsync("ArrowDown");
        await Expect(Job).ToHaveValueAsync(new Regex("PUMP STATION"));
        await DropAsync("job.prn", "", Bytes(Print("<0xB5>")));
        await Expect(Job).ToHaveValueAsync($"<STX>L\n{TextAt20}<0xB5><CR>\nE\n");

        await Page.ReloadAsync();

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: µ");
        await Button("Undo").ClickAsync();
        await Expect(Page.Locator("#play-media")).ToHaveAttributeAsync("placeholder", "PTL-38");
        await Job.PressAsync("Control+z");
        await Expect(Job).ToHaveValueAsync(TwoFields);
        await Page.ReloadAsync();
        await Button("Redo").ClickAsync();
        await Expect(Job).ToHaveValueAsync(new Regex("PUMP STATION"));
    }

    [FactWith("chromium")]
    public async Task The_draft_that_the_second_release_saved_opens_with_its_undo_steps()
    {
        var draft = await File.ReadAllTextAsync(Repository.PathOf("tests/Released/2/draft.json"));
        await Page.EvaluateAsync("draft => localStorage.setItem('draft', draft)", draft);
        await Page.ReloadAsync();
        await OpenTabAsync("playground");

        await Expect(Job).ToHaveValueAsync($"<STX>L\n{TextAt20}KEPT\nE\n");
        await Button("Undo").ClickAsync();
        await Expect(Job).ToHaveValueAsync($"<STX>L\n{TextAt20}EARLIER\nE\n");
    }

    [FactWith("chromium")]
    public async Task The_draft_of_a_closed_tab_can_be_reached_from_another()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Page.EvaluateAsync("addEventListener('storage', () => (document.body.id = 'told'))");
        var other = await Page.RunAndWaitForPopupAsync(() => Page.EvaluateAsync("void open(location.href)"));
        await other.Locator("#job").FillAsync("<STX>T");
        await Expect(Page.Locator("#told")).ToHaveCountAsync(1);
        await other.CloseAsync();

        await Job.FillAsync("<STX>v");
        await Button("Undo").ClickAsync(new() { ClickCount = 3 });

        await Expect(Job).ToHaveValueAsync("<STX>T");
    }

    [TheoryWith("chromium")]
    [InlineData("9", "10Ω", "the printer has no character 'Ω' (U+03A9); use one from Windows-1252.")]
    [InlineData("a", "abc", "Code 39 cannot hold 'a'")]
    public async Task The_form_keeps_data_that_the_printer_would_refuse(string kind, string data, string cause)
    {
        await TypeAsync(TwoFields, "ONE, TWO");

        await FillFormAsync(kind, data);

        await Expect(Page.Locator("#add-news")).ToContainTextAsync(cause);
        await Expect(Job).ToHaveValueAsync(TwoFields);
    }

    [FactWith("chromium")]
    public async Task A_header_that_lacks_a_digit_is_underlined()
    {
        await TypeAsync($"<STX>L\n19000060010001\n{TextAt20}A\nE", "A");

        await Expect(Page.Locator("#editor-lines .code .error")).ToHaveTextAsync("19000060010001");
    }

    [FactWith("chromium")]
    public async Task Sending_says_so_if_the_live_printer_prints_something_else()
    {
        await Served.PrintAsync("<STX>m");
        await TypeAsync(TwoFields, "ONE, TWO");

        await Button("Send to the printer").ClickAsync();

        await Expect(Page.Locator("#toast")).ToContainTextAsync("It differs from the preview");
    }

    [FactWith("chromium")]
    public async Task The_first_drag_on_a_hex_dump_moves_the_field_in_one_undo_step()
    {
        var dump = BitConverter.ToString(Bytes("<STX>L190000600500010A<CR>E")).Replace('-', ' ');
        await Page.SetViewportSizeAsync(1440, 900);
        await TypeAsync(dump, "A");
        var box = (await Boxes.BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + 5, box.Y + 5);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + 65, box.Y + 65, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
        await Expect(Job).ToHaveValueAsync("<STX>L\n190000600650025A<CR>\nE\n");
        await Button("Undo").ClickAsync();
        await Expect(Job).ToHaveValueAsync(dump);
    }

    [FactWith("chromium", "pdfinfo")]
    public async Task The_preview_fits_its_pane_and_can_be_zoomed_turned_and_saved()
    {
        await Page.SetViewportSizeAsync(1440, 900);
        await OpenTabAsync("playground");
        await Page.GetByLabel("Start from a sample").SelectOptionAsync("asset-tag");
        await Expect(Page.Locator("#preview-caption")).ToContainTextAsync("PTL-38");
        await Expect(Picture).ToBeInViewportAsync(new() { Ratio = 1 });
        await Page.GetByLabel("Size of the preview").SelectOptionAsync("2");
        await Expect(Page.Locator("#preview .frame")).ToHaveCSSAsync("width", "760px");
        await Button("Turn view").ClickAsync();
        await Expect(Page.Locator("#preview .frame")).ToHaveCSSAsync("width", "1612px");

        // In a view that is turned clockwise, the label's rows grow to the left.
        await Boxes.First.PressAsync("ArrowLeft");
        await Expect(Job).ToHaveValueAsync(new Regex("490001203810008PUMP"));

        var job = await Page.RunAndWaitForDownloadAsync(() => Button("Save job").ClickAsync());
        var rendered = await Served.JsonAsync("POST render", await File.ReadAllTextAsync(await job.PathAsync()));
        await Expect(Picture).ToHaveAttributeAsync("src", $"data:image/png;base64,{rendered.At("labels.png")}");
        var pdf = await Page.RunAndWaitForDownloadAsync(() => Button("Save PDF").ClickAsync());
        Assert.Matches(@"Pages: +1\n", await Programs.OutputAsync("pdfinfo", await pdf.PathAsync()));

        await Page.SetViewportSizeAsync(420, 700);
        await Page.GetByLabel("Size of the preview").SelectOptionAsync("");
        await Page.Locator("#playground-view").EvaluateAsync("view => view.scrollTo(0, 0)");
        await Expect(Picture).ToBeInViewportAsync(new() { Ratio = 1 });
    }

    [FactWith("chromium")]
    public async Task It_recovers_by_itself_after_a_restart()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await RestartAsync(whileGone: async () =>
        {
            await Job.FillAsync($"<STX>L\n{TextAt20}MEANWHILE\nE");
            await Expect(Page.Locator("#findings")).ToContainTextAsync("does not answer");
        });
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: MEANWHILE");
    }
}
