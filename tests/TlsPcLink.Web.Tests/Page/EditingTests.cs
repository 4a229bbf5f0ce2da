using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The controls rewrite the job's text.</summary>
public sealed class EditingTests(Chromium chromium) : PlaygroundTest(chromium)
{
    [FactWith("chromium")]
    public async Task Each_control_rewrites_the_job_in_one_undo_step()
    {
        const string Rest = "190000601200010TWO\nE\n";
        var steps = new List<string> { $"<STX>L\n190000600500050ONE\n{Rest}" };
        await TypeAsync(steps[0], "ONE, TWO");
        await Boxes.First.ClickAsync();

        await Control("data").ClearAsync();
        await Control("data").PressSequentiallyAsync("AB-001");
        await ExpectAsync($"190000600500050AB-001\n{Rest}");

        // Six cells of font 6 are 96 by 30 dots. About their middle, the corner goes 63 right and 33 up.
        await Control("rotation").SelectOptionAsync("2");
        await ExpectAsync($"290000600340081AB-001\n{Rest}");
        await Control("font").SelectOptionAsync("4");
        await ExpectAsync($"290000400340081AB-001\n{Rest}");
        await Control("type").SelectOptionAsync("a");
        await ExpectAsync($"2a0002500340081AB-001\n{Rest}");
        await Control("height").FillAsync("0.4");
        await ExpectAsync($"2a0004000340081AB-001\n{Rest}");
        await Control("row").FillAsync("0.1");
        await ExpectAsync($"2a0004000100081AB-001\n{Rest}");
        await Control("attribute").SelectOptionAsync("5");
        await ExpectAsync($"A5\n2a0004000100081AB-001\nA1\n{Rest}");
        await Control("counter").SelectOptionAsync("<");
        await ExpectAsync($"A5\n2a0004000100081AB-001\n<001\nA1\n{Rest}");
        await Control("step").FillAsync("5");
        await ExpectAsync($"A5\n2a0004000100081AB-001\n<005\nA1\n{Rest}");
        await Page.GetByLabel("Quantity").FillAsync("12");
        const string Batch = "190000601200010TWO\nX\n<STX>E0012\n<STX>G\n";
        await ExpectAsync($"A5\n2a0004000100081AB-001\n<005\nA1\n{Batch}");

        await Control("data").FillAsync("small");
        await Expect(Page.Locator("#edit-news")).ToContainTextAsync("Not changed: Code 39 cannot hold 's'");
        await Button("Delete").ClickAsync();
        await ExpectAsync(Batch);

        foreach (var earlier in Enumerable.Reverse(steps).Skip(1))
        {
            await Page.Locator("#undo").DispatchEventAsync("click");
            await Expect(Job).ToHaveValueAsync(earlier);
        }

        async Task ExpectAsync(string lines)
        {
            steps.Add($"<STX>L\n{lines}");
            await Expect(Job).ToHaveValueAsync(steps[^1]);
        }
    }

    [FactWith("chromium")]
    public async Task Four_quarter_turns_bring_a_field_back_and_a_turn_keeps_it_on_the_label()
    {
        const string Middle = "<STX>L\n1c0003300600023A1\nE";
        await TypeAsync(Middle, "A1");
        await Boxes.ClickAsync();
        foreach (var rotation in "2341")
        {
            await Control("rotation").SelectOptionAsync($"{rotation}");
            await Expect(Job).ToHaveValueAsync(new Regex($"\n{rotation}c"));
        }

        await Expect(Job).ToHaveValueAsync(Middle);

        await TypeAsync($"<STX>L\n{TextAt20}AT THE TOP\nE", "AT THE TOP");
        await Boxes.ClickAsync();
        await Control("rotation").SelectOptionAsync("2");
        await Expect(Job).ToHaveValueAsync(new Regex("\n2900006000[01]"));
    }

    [FactWith("chromium")]
    public async Task Deleting_a_field_takes_what_is_its_own_and_nothing_else()
    {
        const string Logo = "<STX>IAUS\n8001FFFFFF\n";
        const string One = $"{TextAt20}1\n";
        const string Two = "190000600500010B\n";
        foreach (
            var (job, printed, rest) in new[]
            {
                ($"<STX>L{TextAt20}1<CR>+001<CR>{Two}E", "1, B", $"<STX>L{Two}E"),
                ($"<STX>L\nA5\n{One}+001 ; counts\nC0010\n{Two}E", "1, B", $"<STX>L\nC0010\nA5\n{Two}E"),
                ($"<STX>xGS\n<STX>z\n{Logo}<STX>L\n1Y0000000100010S\n{Two}E", "S, B", $"<STX>L\n{Two}E"),
                ($"{Logo}<STX>L\n1Y0000000100010S\n1Y0000000500010S\nE", "S, S", $"{Logo}<STX>L\n1Y0000000500010S\nE"),
                ($"<STX>L\n{One}{Two}X\n<STX>U012\n<STX>U02C\n<STX>G", "2, C", $"<STX>L\n{Two}X\n<STX>U01C\n<STX>G"),
            }
        )
        {
            await TypeAsync(job, printed);
            await Expect(Page.Locator("#editor-lines .line .number").Last).ToHaveTextAsync($"{job.Split('\n').Length}");
            await Boxes.First.PressAsync("Delete");
            await Expect(Job).ToHaveValueAsync(rest);
            await Expect(Boxes).ToHaveCountAsync(1);
        }
    }

    // A text of font 6 at 20 dots ends at 50, so the next goes to 60, which is 0.30 in.
    [FactWith("chromium")]
    public async Task A_new_field_goes_where_there_is_room_in_any_format()
    {
        const string Strip = "; options: --media 1in\n";
        const string Low = "; options: --media 200x60dots\n";
        const string A = $"<STX>L\n{TextAt20}A";
        await OpenTabAsync("playground");
        foreach (
            var (job, expected) in new[]
            {
                ("; mine\n", $"; mine\n{Settings}<STX>L\n190000600100010NEW\nE\n"),
                (A, $"{Settings}{A}\n190000600300010NEW\nE\n"),
                ($"{Settings}{A}\nR0050\nX", $"{Settings}{A}\nR0050\n190000600800010NEW\nX"),
                ($"{Strip}{A}\nE", $"{Strip}{Settings}{A}\n190000600300010NEW\nE"),
                ($"{Low}{A}\nE", $"{Low}{Settings}{A}\n190000600100023NEW\nE"),
                ($"{Settings}{A}\nA5\nE", $"{Settings}{A}\nA5\nA1\n190000600300010NEW\nE"),
                ("<STX>m<STX>L\nE", $"<STX>m{Settings["<STX>n".Length..]}<STX>L\n190000600250025NEW\nE"),
            }
        )
        {
            await Job.FillAsync(job);
            await AddAsync("9", "NEW");
            await Expect(Job).ToHaveValueAsync(expected);
        }

        await Expect(Page.Locator("#toast")).ToBeHiddenAsync();
        await Job.FillAsync($"{Low}{A}LMOST FULL\nE");
        await AddAsync("9", "NEW");
        await Expect(Page.Locator("#toast")).ToContainTextAsync("no free room");
    }

    [TheoryWith("chromium")]
    [InlineData("380x70dots", "190000600100010A", "c")]
    [InlineData("380x70dots", "1c0002500050010A", "9")]
    [InlineData("380x70dots", "1c0002500050010A", "c")]
    [InlineData("150x400dots", "2c0006000100068A", "9")]
    public async Task A_new_field_leaves_every_barcode_its_quiet_zone(string media, string record, string kind)
    {
        await TypeAsync($"; options: --media {media}\n<STX>L\n{record}\nE\n", "A");

        await AddAsync(kind, "B");

        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: A, B");
        Assert.Empty(PrinterEmulator.Render(await Job.InputValueAsync()).Diagnostics);
    }

    [FactWith("chromium")]
    public async Task An_edit_stays_with_its_field_while_the_emulator_is_slow_and_Delete_takes_one_field()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Boxes.First.ClickAsync();
        var released = new TaskCompletionSource();
        await Page.RouteAsync("**/render*", async route =>
        {
            await released.Task;
            await route.ContinueAsync();
        });
        await Control("data").PressSequentiallyAsync("NO ");
        await Boxes.Last.ClickAsync();
        await Expect(Control("data")).ToHaveValueAsync("TWO");
        released.SetResult();
        var edited = TwoFields.Replace("ONE", "NO ONE", StringComparison.Ordinal);
        await Expect(Job).ToHaveValueAsync(edited);
        await Expect(Page.Locator(".line.chosen .number")).ToHaveTextAsync("3");

        await Boxes.First.ClickAsync();
        await Button("Delete").DblClickAsync();
        await Expect(Picture).ToHaveAttributeAsync("alt", "Label 1: TWO");
        await Page.Keyboard.PressAsync("Control+z");
        await Expect(Job).ToHaveValueAsync(edited);
    }

    [FactWith("chromium")]
    public async Task The_quantity_is_that_of_the_label_in_sight()
    {
        await TypeAsync($"{TwoFields}<STX>L\n{TextAt20}B\nE", "ONE, TWO");
        await Boxes.First.ClickAsync();
        await Page.Locator("#preview-list .paper").Last.ClickAsync();
        await Page.GetByLabel("Quantity").FillAsync("2");
        await Expect(Job).ToHaveValueAsync($"{TwoFields}<STX>L\n{TextAt20}B\nX\n<STX>E0002\n<STX>G\n");
    }

    [TheoryWith("chromium")]
    [InlineData("E\n", 0, "A A A B")]
    [InlineData("E\n", 1, "A B B B")]
    [InlineData("X\n<STX>E0002\n<STX>G\n", 0, "A A A B B")]
    [InlineData("X\n<STX>E0002\n<STX>G\n", 2, "A A B B B")]
    [InlineData("Q0002\nE\n", 0, "A A A B B")]
    [InlineData("Q0002\nE\n", 2, "A A B B B")]
    public async Task A_new_quantity_changes_no_other_batch(string firstPrint, int label, string printed)
    {
        await TypeAsync($"<STX>L\n{TextAt20}A\n{firstPrint}<STX>U01B\n<STX>G\n", "A");
        await Page.Locator("#preview-list .paper").Nth(label).ClickAsync();

        await Page.GetByLabel("Quantity").FillAsync("3");

        await Expect(Job).ToHaveValueAsync(new Regex("0003\n"));
        var labels = PrinterEmulator.Render(await Job.InputValueAsync()).Labels;
        Assert.Equal(printed, string.Join(' ', labels.Select(each => each.Fields[0].Data)));
    }

    [FactWith("chromium")]
    public async Task The_inspector_says_why_a_counted_field_differs_from_its_record()
    {
        await TypeAsync($"<STX>L\n{TextAt20}T01\n+001\nX\n<STX>E0002\n<STX>G\n", "T01");
        await Page.Locator("#preview-list .paper").Last.ClickAsync();

        await Page.Locator("#preview-inspect").ClickAsync();

        await Expect(Page.Locator("li.field")).ToContainTextAsync(new Regex("T02.*T01.* A counter steps its data"));
    }

    [FactWith("chromium")]
    public async Task A_value_that_is_not_taken_is_named_when_its_input_is_left()
    {
        await TypeAsync(TwoFields, "ONE, TWO");
        await Boxes.First.ClickAsync();

        foreach (var (input, value) in new[] { (Control("row"), "0.123"), (Page.GetByLabel("Quantity"), "10000") })
        {
            await input.FillAsync(value);
            await input.BlurAsync();

            await Expect(Page.Locator("#toast")).ToContainTextAsync($"{value} was not taken.");
            await Expect(input).Not.ToHaveValueAsync(value);
        }
    }

    [FactWith("chromium")]
    public async Task The_quantity_is_that_of_the_batch_in_sight_while_its_digits_are_typed()
    {
        static string Batches(string first, string second) =>
            $"<STX>L\n{TextAt20}A\nX\n<STX>E{first}\n<STX>G\n<STX>U01B\n<STX>E{second}\n<STX>G\n";
        var quantity = Page.GetByLabel("Quantity");
        await TypeAsync(Batches("0003", "0002"), "A");

        await Page.Locator("#preview-list .paper").Last.ClickAsync();
        await Expect(quantity).ToHaveValueAsync("2");
        await quantity.FillAsync("4");
        await Expect(Job).ToHaveValueAsync(Batches("0003", "0004"));

        await Page.Locator("#preview-list .paper").Nth(2).ClickAsync();
        await Expect(quantity).ToHaveValueAsync("3");
        await quantity.FillAsync("1");
        await Expect(Page.Locator("#preview-caption")).ToContainTextAsync("of 5");
        await quantity.FillAsync("12");
        await Expect(Job).ToHaveValueAsync(Batches("0012", "0004"));
    }
}
