using System.Text.RegularExpressions;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class FaultTests
{
    [Theory]
    [InlineData("head-open", "777", "YNNNNNNN")]
    [InlineData("out-of-labels", "666", "NYNNNNNN")]
    [InlineData("out-of-ribbon", "888", "NNYNNNNN")]
    [InlineData("battery-shorted", "AAA", "NNNNNNNN")]
    [InlineData("low-battery", "BBB", "NNNNNNNY")]
    [InlineData("touch-cell-error", "EEE", "NNNNNNYN")]
    [InlineData("head-too-hot", "G0J", "NNNNNNNN")]
    public void A_fault_answers_prints_and_feeds_and_only_then_shows_in_the_status(
        string name,
        string replies,
        string status
    )
    {
        var bench = Bench.Run("<STX>H<SOH>A<STX>T<STX>F<STX>c<SOH>A", Bench.WithFaults(name));
        Assert.Equal($"5NNNNNNNN\r{replies}{status}\r", bench.Replies);
        Assert.Equal((name, 0), (bench.Diagnostics[0].Code, bench.Labels.Count));
    }

    [Fact]
    public void The_checks_come_in_order_and_the_status_shows_all_that_was_found()
    {
        string[] names =
        [
            "touch-cell-error",
            "head-open",
            "out-of-labels",
            "out-of-ribbon",
            "battery-shorted",
            "low-battery",
            "head-too-hot",
        ];
        var bench = new Bench(Bench.WithFaults(names));
        bench.Do(new PanelAction.LoadMedia(Stock.Default, null));
        Assert.Equal(
            "5D00HNNNNNNNN\r0EYYYNNNYY\r",
            bench.Send("<STX>a<STX>H<STX>G<STX>L1Y0000000000000S<CR>E<SOH>A<STX>LE<SOH>A")
        );
        var replies = names.Select(name =>
            bench.Do(new PanelAction.ClearFault(FaultKind.Named(name).Fault))
            + bench.Send(name == names[0] ? "<STX>G<STX>G" : "<STX>G")
        );
        Assert.Equal("F768ABGC", string.Concat(replies));
    }

    [Fact]
    public void The_status_keeps_a_cleared_fault_until_the_next_feed()
    {
        var bench = new Bench(Bench.WithFaults("head-open"));
        bench.Send("<STX>H<STX>F");
        bench.Do(new PanelAction.ClearFault(Fault.HeadOpen));
        Assert.Equal("YNNNNNNN\rNNNNNNNN\r", bench.Send("<SOH>A<STX>F<SOH>A"));
    }

    [Fact]
    public void A_fault_in_mid_batch_drops_the_rest_and_leaves_the_counters_at_the_next_label()
    {
        var bench = new Bench(Bench.WithFaults("out-of-ribbon@2"));
        Assert.Equal("500000080000\r", bench.Send($"<STX>a<STX>H<STX>F{Print("1", 5)}<SOH>E"));
        Assert.Equal(
            "the printer is out of ribbon, so 3 of 5 labels are not printed, starting with the label with \"3\"",
            bench.Diagnostics[0].Message
        );
        bench.Do(new PanelAction.ClearFault(Fault.OutOfRibbon));
        Assert.Equal(("0C", "1|2|3"), (bench.Send("<STX>E0001<STX>G"), bench.Printed));
    }

    [Fact]
    public void An_unreadable_touch_cell_sends_no_data() =>
        Bench.Check("<STX>t<STX>V", "EE", "touch-cell-error touch-cell-error", Bench.WithFaults("touch-cell-error"));

    [Fact]
    public void A_new_roll_is_reported_once_and_to_the_host_rather_than_the_panel()
    {
        var bench = new Bench();
        bench.Do(new PanelAction.LoadMedia(StockCatalog.Find("PTL-38", PrinterModel.Default), 5));
        bench.Do(new PanelAction.Feed());
        Assert.Equal(("010004", "0FC"), (bench.Send("<STX>V")[..6], bench.Send("<STX>a<STX>LE<STX>G")));
        Assert.Equal((380, 806), (bench.Labels[0].Width, bench.Labels[0].Height));
    }

    [Fact]
    public void The_panels_feed_says_what_stops_it_and_sends_the_host_nothing()
    {
        var bench = new Bench(Bench.WithFaults("head-open"));
        bench.Send("<STX>a");
        Assert.Equal(
            ("the printhead is open", ""),
            (bench.Printer.Operate(new PanelAction.Feed()).Obstacle, bench.Wait(0))
        );
    }

    [Fact]
    public void A_power_cycle_mends_nothing_but_a_reset_does()
    {
        var bench = new Bench(Bench.WithFaults("head-open") with { Labels = 9 });
        bench.Do(new PanelAction.LoadMedia(Stock.Default, 1));
        Assert.Equal(VersionLine + "7", bench.Do(new PanelAction.PowerCycle()) + bench.Send("<STX>a<STX>F"));
        Assert.Equal(
            VersionLine + "0010008",
            bench.Do(new PanelAction.Reset()) + bench.Send("<STX>a<STX>F<STX>V")[..7]
        );
    }

    [Fact]
    public void The_panel_cancels_as_the_host_does()
    {
        var bench = new Bench();
        bench.Send("<STX>a<STX>H<SOH>B<STX>T");
        Assert.Equal("C", bench.Do(new PanelAction.Cancel()));
    }

    [Theory]
    [InlineData("jam")]
    [InlineData("head-open@")]
    [InlineData("head-open@-1")]
    public void A_fault_that_does_not_exist_is_named(string text) =>
        Assert.Contains(
            $"'{text}'",
            Assert.Throws<SetupException>(() => PlannedFault.Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("head-open")]
    [InlineData("low-battery@12")]
    public void A_planned_fault_is_written_as_it_is_read(string text) =>
        Assert.Equal(text, PlannedFault.Parse(text).ToString());

    [Fact]
    public void The_cure_that_a_batchs_fault_names_prints_each_label_once()
    {
        var setup = Bench.WithFaults("out-of-ribbon@2") with { Mending = Mending.AtOnce };
        var fix = Assert.Single(Bench.Run(Print("1", 5), setup).Diagnostics).Fix;

        var cure = Regex.Match(fix, @"with (\S+) if").Groups[1].Value;

        Assert.Equal(
            "12345",
            string.Concat(
                Bench.Run(Print("1", 5) + cure, setup).Labels.Select(label => Latin1(label.Fields[0].Data.Span))
            )
        );
    }
}
