using TlsPcLink.Core.Labels;

namespace TlsPcLink.Core.Tests.Labels;

public class CounterTests
{
    [Theory]
    [InlineData("0001", "+001", "0001|0002")]
    [InlineData("0001", "+ 99", "   1| 100")]
    [InlineData("A9C999", "+001", "A9C999|A9C000")]
    [InlineData("1000", "-001", "1000|0999")]
    [InlineData("1000", "- 01", "1000| 999")]
    [InlineData("A9", ">001", "A9|B0")]
    [InlineData("a9", ">019", "a9|c8")]
    [InlineData("A$Z9", ">001", "A$Z9|A$A0")]
    [InlineData("Ba0", "<001", "Ba0|Az9")]
    [InlineData("Ba0", "<099", "Ba0|Aq1")]
    public void The_guides_examples_hold(string data, string step, string printed) =>
        Assert.Equal(printed, Stepped(TextAt20 + data, step).Printed);

    [Theory]
    [InlineData("000", "-*01", "**0|999")]
    [InlineData("0-099", "+<0xB7>01", "0-·99|0-100")]
    [InlineData("7", "+099", "7|6")]
    [InlineData("7", "-099", "7|8")]
    [InlineData("00z", ">#01", "00z|01a")]
    [InlineData("Aa0", "<001", "Aa0|Zz9")]
    [InlineData("é9", ">001", "é9|é0")]
    [InlineData("1", "+001<CR>+005", "1|6")]
    public void The_width_is_fixed_the_value_wraps_and_only_numbers_are_filled(
        string data,
        string step,
        string printed
    ) => Assert.Equal(printed, Stepped(TextAt20 + data, step).Printed);

    [Theory]
    [InlineData(TextAt20 + "12A", "+001", "12A|12A", "nothing-to-step")]
    [InlineData(TextAt20 + "12-", ">001", "12-|12-", "nothing-to-step")]
    [InlineData(TextAt20, "+ 01", "|", "nothing-to-step")]
    [InlineData("1a0005000100010007", "+#01", "007|008", "fill-not-in-barcode")]
    [InlineData("1a0005000100010007", "+ 01", "  7|  8", "")]
    [InlineData("1b0005000100010007", "+*01", "**7|**8", "code39-asterisk")]
    [InlineData("1c0005000100010007", "+#01", "##7|##8", "")]
    [InlineData("1c0005000100010007", "+<0xB7>01", "007|008", "fill-not-in-barcode")]
    [InlineData("1a0005000100010007", ">#01", "007|008", "")]
    public void What_cannot_be_stepped_or_filled_stays_with_a_warning(
        string record,
        string step,
        string printed,
        string codes
    )
    {
        var bench = Stepped(record, step);
        Assert.Equal((printed, codes, "00000C"), (bench.Printed, bench.Codes, bench.Replies));
    }

    [Theory]
    [InlineData("+001", "02", "no-field-to-step")]
    [InlineData("1Y0000000000000S<CR>>001", "002", "no-field-to-step")]
    [InlineData(TextAt20 + "1<CR>+000", "002", "out-of-range")]
    [InlineData("^00", "02", "out-of-range")]
    public void A_step_needs_a_field_and_an_amount(string lines, string replies, string codes) =>
        Bench.Check($"<STX>L{lines}<CR>X", replies + "0", codes);

    [Fact]
    public void A_step_belongs_to_the_last_field_that_was_stored() =>
        Assert.Equal("1,5|1,6", Stepped($"{TextAt20}1<CR>{TextAt20}5<CR>190002000100010X", "+001").Printed);

    [Fact]
    public void Counting_by_several_holds_for_the_whole_format_and_carries_over_between_batches() =>
        Assert.Equal(
            "1,9|1,9|2,8|2,8|3,7|3,7",
            Bench.Run($"<STX>L{TextAt20}1<CR>+001<CR>^02<CR>{TextAt20}9<CR>-001<CR>X<STX>E0003<STX>G<STX>G").Printed
        );

    [Fact]
    public void Replaced_data_is_stepped_and_filled_from_its_new_value() =>
        Assert.Equal(" 1| 9|10", Bench.Run($"<STX>L{TextAt20}01<CR>+ 01<CR>E<STX>U0109<CR><STX>G<STX>G").Printed);

    [Fact]
    public void A_label_can_be_stepped_before_the_printer_gets_to_it()
    {
        var first = Bench.Run($"<STX>L{TextAt20}Bay<CR>{TextAt20}098<CR>+ 01<CR>E").Labels.Single();
        var second = LabelLayout.Stepped(first);
        var third = LabelLayout.Stepped(second);
        Assert.Equal(["Bay", " 99"], second.Fields.Select(placed => Latin1(placed.Data.Span)));
        Assert.Equal(["Bay", "100"], third.Fields.Select(placed => Latin1(placed.Data.Span)));
    }

    private static Bench Stepped(string record, string step) =>
        Bench.Run($"<STX>L{record}<CR>{step}<CR>X<STX>E0002<STX>G");
}
