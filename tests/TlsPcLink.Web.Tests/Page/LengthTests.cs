using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The controls for the unit, the pitch and the gap.</summary>
public sealed class LengthTests(Chromium chromium) : PlaygroundTest(chromium)
{
    private const string Tape = "; options: --media PTLTB-400-240\n";

    [FactWith("chromium")]
    public async Task The_unit_converts_every_length_and_no_font()
    {
        await TypeAsync("<STX>P0100\n<STX>L\nC0010\n190000600100020A\n1c0002000500010B\nE\n", "A, B");
        await Expect(Page.Locator("#strip-controls")).ToBeHiddenAsync();

        await Page.Locator("#job-unit").SelectOptionAsync("Millimetres");
        await Expect(Job)
            .ToHaveValueAsync("<STX>m\n<STX>P0254\n<STX>L\nC0025\n190000600250051A\n1c0005101270025B\nE\n");

        await Page.Locator("#job-unit").SelectOptionAsync("Inches");
        await Expect(Job)
            .ToHaveValueAsync("<STX>n\n<STX>P0100\n<STX>L\nC0010\n190000600100020A\n1c0002000500010B\nE\n");
    }

    [FactWith("chromium")]
    public async Task The_gap_is_part_of_the_pitch_and_the_note_is_what_prints()
    {
        const string Format = "<STX>L\n190000300000010L1\nX\n<STX>E0100\n<STX>G\n";
        await TypeAsync($"{Tape}<STX>m\n{Format}", "L1");

        await Page.GetByLabel("Pitch, mm").FillAsync("5.2");

        await Expect(Job).ToHaveValueAsync($"{Tape}<STX>m\n<STX>P0052\n<STX>S0000\n{Format}");
        await Expect(Page.Locator("#pitch-note"))
            .ToHaveTextAsync(
                "The printer rounds the pitch to 42 dots. 100 terminals come to 525.5 mm, which is 5.5 mm too long."
            );
        Assert.Equal(4200, PrinterEmulator.Render(await Job.InputValueAsync()).Strips[0].Height);

        await Page.GetByLabel("Gap, mm").FillAsync("0.3");
        await Expect(Job).ToHaveValueAsync($"{Tape}<STX>m\n<STX>P0049\n<STX>S0003\n{Format}");
        await Expect(Page.Locator("#pitch-note")).ToContainTextAsync("41 dots. 100 terminals come to 513.0 mm");

        await Page.GetByLabel("Gap, mm").FillAsync("6");
        await Expect(Page.Locator("#pitch-note")).ToContainTextAsync("6 was not taken.");
    }

    // Each label's height, and the gap before it. The first label of a strip has none.
    [TheoryWith("chromium")]
    [InlineData("<STX>P0082\n", 0, new[] { 34, 0, 34, 8, 66, 0 })]
    [InlineData("<STX>P0082\n", 1, new[] { 34, 0, 34, 8, 66, 0 })]
    [InlineData("<STX>P0082\n", 2, new[] { 42, 0, 42, 0, 58, 8 })]
    [InlineData("<STX>S0030\n", 0, new[] { 34, 0, 34, 8, 42, 24 })]
    [InlineData("<STX>S0030\n", 2, new[] { 42, 0, 42, 0, 58, 8 })]
    public async Task A_new_gap_changes_no_pitch_and_no_other_section(string setter, int label, int[] dots)
    {
        const string First = "<STX>L\n190000300000010A\nE\n";
        await TypeAsync($"{Tape}<STX>m<STX>P0052<STX>C\n{First}{First}{setter}<STX>G\n<STX>c\n", "A");
        await Page.Locator("#preview-list .paper").Nth(label).ClickAsync();

        await Page.GetByLabel("Gap, mm").FillAsync("1");

        await Expect(Job).ToHaveValueAsync(new Regex("<STX>S0010"));
        var printed = PrinterEmulator.Render(await Job.InputValueAsync()).Labels;
        Assert.Equal(dots, printed.SelectMany(each => new[] { each.Height, each.OnStrip!.Value.Gap }));
    }

    [FactWith("chromium")]
    public async Task A_pitch_between_two_steps_is_measured_against_what_was_typed_and_too_long_a_one_is_refused()
    {
        await TypeAsync($"{Tape}<STX>m\n<STX>L\n190000300000010L1\nE\n", "L1");
        var pitch = Page.GetByLabel("Pitch, mm");

        await pitch.PressSequentiallyAsync("5.08");
        await pitch.BlurAsync();

        // 5.1 mm are 41 dots, and 4,100 dots are 513.0 mm.
        await Expect(Page.Locator("#pitch-note")).ToContainTextAsync("513.0 mm, which is 5.0 mm too long");
        await Expect(pitch).ToHaveValueAsync("5.08");
        await pitch.FillAsync("200");
        await Expect(Page.Locator("#pitch-note")).ToContainTextAsync("200 was not taken.");
        await pitch.BlurAsync();
        await Expect(Page.Locator("#toast")).ToContainTextAsync("200 was not taken.");
    }
}
