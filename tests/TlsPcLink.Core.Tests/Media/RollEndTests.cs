using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class RollEndTests
{
    [Fact]
    public void The_count_really_falls_to_0_and_the_next_label_gets_6()
    {
        var bench = Start("roll-ends@2", mending: null);

        Assert.Equal(2, Count(bench));
        Assert.Equal("000006", bench.Send(Print("1", 3)));
        Assert.Equal((0, "1|2"), (Count(bench), bench.Printed));
        Assert.Equal("66", bench.Wait(60) + bench.Send("<STX>G<STX>c"));
        Assert.EndsWith(
            "before the batch tells a host how many printed",
            bench.Diagnostics[0].Fix,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_feed_uses_one_of_its_labels() =>
        Assert.Equal("0C6", Start("roll-ends@2", mending: null).Send("<STX>F<STX>T<STX>T"));

    [Fact]
    public void A_roll_that_is_shorter_still_keeps_its_count() =>
        Assert.Equal(3, Count(new Bench(new PrinterSetup { Labels = 3, Faults = [new(Fault.RollEnds, 9)] })));

    [Fact]
    public void No_roll_is_longer_than_its_cell_can_say() =>
        Assert.Contains("65535", Assert.Throws<SetupException>(() => PlannedFault.Parse("roll-ends@65536")).Message);

    [Fact]
    public void Clearing_it_loads_a_fresh_roll()
    {
        var bench = Start("roll-ends", mending: null);
        bench.Do(new PanelAction.ClearFault(Fault.RollEnds));

        Assert.Equal((120, "FC"), (Count(bench), bench.Send("<STX>T<STX>T")));
        Assert.Equal("C", bench.Do(new PanelAction.ClearFault(Fault.RollEnds)) + bench.Send("<STX>T"));
    }

    [Fact]
    public void Loading_a_roll_ends_the_fault()
    {
        var bench = Start("roll-ends@1", mending: null);
        bench.Do(new PanelAction.LoadMedia(Stock.Default, null));

        Assert.Equal("FCC", bench.Send("<STX>T<STX>T<STX>T"));
        Assert.Empty(bench.Printer.Hardware.Faults);
    }

    [Theory]
    [InlineData("<STX>T")]
    [InlineData("<STX>F")]
    [InlineData("<STX>c")]
    public void The_operator_loads_a_roll_at_the_next_print_or_feed(string next)
    {
        var bench = Start("roll-ends", Mending.AtOnce);

        Assert.Equal(("6", 0), (bench.Send("<STX>T"), Count(bench)));
        Assert.Equal(("F", 120), (bench.Send(next), Count(bench)));
    }

    [Theory]
    [InlineData("<STX>T")]
    [InlineData("<STX>A<STX>T<STX>H<SOH>A")]
    public void The_operator_loads_a_roll_two_seconds_after_the_host_was_told(string told)
    {
        var bench = Start("roll-ends", Mending.AtOnce);
        bench.Wait(10);
        bench.Send(told);

        Assert.True(bench.Printer.IsSettled);
        bench.Wait(1.99);
        Assert.Equal(0, Count(bench));
        bench.Wait(0.01);
        Assert.Equal((120, "FC"), (Count(bench), bench.Send("<STX>a<STX>T<STX>T")));
    }

    [Fact]
    public void No_operator_comes_while_the_host_was_not_told()
    {
        var bench = Start("roll-ends", Mending.AtOnce);

        Assert.Equal("6", bench.Send("<STX>A<STX>T") + bench.Wait(60) + bench.Send("<STX>a<STX>T"));
    }

    [Theory]
    [InlineData("roll-ends", "0 0 120 120")]
    [InlineData("roll-ends@2", "2 2 2 120")]
    public void A_host_that_watches_the_count_for_a_longer_roll_gets_one(string fault, string counts)
    {
        var bench = Start(fault, Mending.AtOnce);

        var seen = Enumerable.Range(0, 4).Select(_ => $"{Count(bench)}{bench.Wait(3)}");

        Assert.Equal(counts, string.Join(' ', seen));
    }

    [Fact]
    public void Ending_the_roll_under_a_label_leaves_the_count_at_0()
    {
        var bench = new Bench(Bench.Real);
        bench.Transmit("<STX>T");
        bench.Do(new PanelAction.RaiseFault(new(Fault.RollEnds, 0)));
        bench.Wait(60);

        Assert.Equal(0, bench.Printer.Hardware.Roll.LabelsLeft);
    }

    private static Bench Start(string fault, Mending? mending)
    {
        var bench = new Bench(Bench.WithFaults(fault) with { Mending = mending });
        bench.Send("<STX>a");
        return bench;
    }

    private static int Count(Bench bench) => Convert.ToInt32(bench.Send("<STX>V")[2..6], 16);
}
