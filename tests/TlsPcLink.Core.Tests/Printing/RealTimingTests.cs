using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class RealTimingTests
{
    // 299 dots at 203 to the inch and half an inch a second.
    private const double LabelSeconds = 299 / 101.5;

    private readonly Bench bench = new(Bench.Real);

    public RealTimingTests() => Assert.Equal("5", bench.Transmit("<STX>a<STX>H"));

    [Fact]
    public void Input_arrives_at_960_bytes_a_second()
    {
        Assert.Equal("", bench.Send(string.Concat(Enumerable.Repeat("<STX>n", 960))));
        Assert.Equal((true, false), (bench.Printer.OwesReplyTo(1), bench.Printer.IsSettled));
        Assert.Equal(480, bench.Wait(1.001).Length);
        Assert.Equal(480, bench.Wait(1).Length);
        Assert.True(bench.Printer.IsSettled);
    }

    [Fact]
    public void The_batch_count_falls_and_the_flags_show_it()
    {
        bench.Transmit(Print("1", 3));
        foreach (var left in new[] { "0003", "0002", "0001" })
        {
            Assert.Equal($"{left}\rNNNYYNNN\r", bench.Transmit("<SOH>E<SOH>A"));
            Assert.Equal(left == "0001" ? "C" : "", bench.Wait(LabelSeconds));
        }

        Assert.Equal(("0000\rNNNNNNNN\r", "1|2|3"), (bench.Transmit("<SOH>E<SOH>A"), bench.Printed));
    }

    [Fact]
    public void A_system_command_waits_behind_a_print_while_an_immediate_one_overtakes_it()
    {
        Assert.Equal("000001\r", bench.Transmit($"{Print("A")}<STX>v<SOH>E"));
        Assert.Equal("", bench.Wait(LabelSeconds - 0.01));
        Assert.Equal($"C{VersionLine}0", bench.Wait(0.01));
    }

    [Fact]
    public void Pause_lets_the_label_in_progress_finish()
    {
        bench.Transmit(Print("1", 3));
        Assert.Equal("NNNYYYNN\r", bench.Wait(1) + bench.Transmit("<SOH>B<SOH>A"));
        Assert.Equal(("NNNYNYNN\r0002\r", "1"), (bench.Wait(60) + bench.Transmit("<SOH>A<SOH>E"), bench.Printed));
        Assert.Equal(("C", "1|2|3"), (bench.Transmit("<SOH>B") + bench.Wait(2 * LabelSeconds), bench.Printed));
    }

    [Fact]
    public void Cancel_stops_in_mid_label_which_is_used_up_and_keeps_its_number()
    {
        bench.Transmit(Print("1", 3));
        Assert.Equal("C", bench.Wait(LabelSeconds + 1) + bench.Transmit("<SOH>C"));
        Assert.Equal([null, 101], bench.Labels.Select(label => label.CancelledAtRow));
        bench.Transmit("<STX>E0001<STX>G");
        Assert.Equal(
            ("C", "1|2|2", 117),
            (bench.Wait(LabelSeconds), bench.Printed, bench.Printer.Hardware.Roll.LabelsLeft)
        );
    }

    [Fact]
    public void Cancel_before_the_first_row_uses_no_label() =>
        Assert.Equal(("00C", ""), (bench.Transmit($"{Print("A")}<SOH>C"), bench.Printed));

    [Fact]
    public void A_power_cycle_in_mid_label_keeps_what_was_printed_and_drops_what_was_on_its_way()
    {
        bench.Transmit(Print("A"));
        bench.Wait(2);
        bench.Send("<STX>v");
        Assert.Equal(VersionLine, bench.Do(new PanelAction.PowerCycle()) + bench.Wait(60));
        Assert.Equal(203, Assert.Single(bench.Labels).CancelledAtRow);
    }

    [Fact]
    public void A_feed_is_busy_but_is_no_batch_and_cancel_leaves_it_alone()
    {
        Assert.Equal("NNNNYNNN\r", bench.Transmit("<STX>F<STX>c<SOH>C<SOH>A"));
        Assert.Equal("the media is already moving", bench.Printer.Operate(new PanelAction.Feed()).Obstacle);
        Assert.Equal("0J", bench.Wait(LabelSeconds));
    }

    [Fact]
    public void A_command_that_waited_behind_a_print_gets_its_full_timeout()
    {
        bench.Transmit($"{Print("A")}<STX>P00");
        Assert.Equal("C", bench.Wait(LabelSeconds + 1.9));
        Assert.Equal("0", bench.Transmit("10"));
    }

    [Fact]
    public void A_command_cut_in_two_by_a_feed_from_the_panel_does_not_time_out()
    {
        bench.Transmit("<STX>P00");
        bench.Do(new PanelAction.Feed());
        Assert.Equal("0", bench.Transmit("10<SOH>") + bench.Wait(60));
    }

    [Fact]
    public void A_fault_in_mid_batch_is_found_before_the_next_label()
    {
        bench.Transmit(Print("1", 3));
        bench.Do(new PanelAction.RaiseFault(new(Fault.HeadOpen, 0)));
        Assert.Equal(("7", "1"), (bench.Wait(LabelSeconds), bench.Printed));
    }

    [Fact]
    public void The_gap_on_continuous_media_takes_its_time_too()
    {
        var strip = new Bench(Bench.Continuous with { RealTiming = true });
        strip.Transmit($"<STX>a<STX>P0100<STX>S0100{Print("1", 2)}");
        Assert.Equal(("", "C"), (strip.Wait(5.99), strip.Wait(0.02)));
        Assert.Equal(("", "0"), (strip.Transmit("<STX>F") + strip.Wait(1.99), strip.Wait(0.02)));
    }

    [Theory]
    [InlineData("1in")]
    [InlineData("0.5in")]
    [InlineData("PTL-38")]
    public void A_roll_changed_in_mid_label_is_cut_after_that_label(string media)
    {
        var strips = new Bench(Bench.Continuous with { RealTiming = true });
        strips.Transmit($"<STX>a<STX>C<STX>P0100{Print("1", 3)}");
        strips.Wait(3);
        strips.Do(new PanelAction.LoadMedia(StockCatalog.Find(media, PrinterModel.Default), null));
        Assert.Empty(strips.Cuts);

        Assert.Equal("F", strips.Wait(60));
        Assert.Equal([2], strips.Cuts);
        Assert.Equal([48, 48], strips.Labels.Select(label => label.Width));
    }

    [Fact]
    public void A_changed_roll_is_cut_also_if_its_last_label_is_stopped_by_a_loss_of_power()
    {
        var strips = new Bench(Bench.Continuous with { RealTiming = true });
        strips.Transmit($"<STX>P0100{Print("1", 3)}");
        strips.Wait(3);
        strips.Do(new PanelAction.LoadMedia(Stock.Default, null));
        strips.Do(new PanelAction.PowerCycle());
        Assert.Equal([2], strips.Cuts);
    }
}
