using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class PowerFaultTests
{
    private static readonly PanelAction SwitchOff = new PanelAction.RaiseFault(new(Fault.SwitchedOff, 0));
    private static readonly PanelAction SwitchOn = new PanelAction.ClearFault(Fault.SwitchedOff);

    [Fact]
    public void Switched_off_with_no_count_strikes_at_once_and_clearing_it_is_a_power_up()
    {
        var bench = new Bench();
        bench.Send("<STX>a<STX>H" + Square);
        bench.Do(SwitchOff);

        Assert.Equal(
            "",
            bench.Send("<STX>v<SOH>A<STX>T<STX>P0") + bench.Wait(60) + bench.Do(new PanelAction.PowerCycle())
        );
        Assert.Equal("the printer is switched off", bench.Printer.Operate(new PanelAction.Feed()).Obstacle);
        Assert.Equal(VersionLine, bench.Do(SwitchOn));
        Assert.Equal("MEM A000\r", bench.Send("<STX>WG<SOH>A"));
        Assert.Equal(("", "switched-off immediate-disabled"), (bench.Printed, bench.Codes));
    }

    [Fact]
    public void Switched_off_with_a_count_strikes_only_when_the_next_label_is_about_to_start()
    {
        var bench = Bench.Check(
            Print("1", 2) + "<STX>v<STX>G<STX>v",
            $"00000C{VersionLine}0",
            "switched-off",
            Bench.WithFaults("switched-off@2")
        );

        Assert.Equal("1|2", bench.Printed);
        Assert.EndsWith(
            "so 2 of 2 labels are not printed, starting with the label with \"3\"",
            bench.Diagnostics[0].Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Each_host_whose_input_is_lost_gets_one_diagnostic()
    {
        var bench = Bench.Check("<STX>T<STX>T", "", "switched-off", Bench.WithFaults("switched-off"));
        bench.Send("<STX>T");

        Assert.Equal([1, 2], bench.Diagnostics.Select(diagnostic => diagnostic.Position.Connection));
    }

    [Fact]
    public void Switching_off_in_mid_label_spoils_it()
    {
        var bench = new Bench(Bench.Real);
        bench.Transmit("<STX>a<STX>T");
        bench.Wait(1);

        Assert.Equal("", bench.Do(SwitchOff) + bench.Wait(60));
        Assert.NotNull(Assert.Single(bench.Labels).CancelledAtRow);
    }

    [Fact]
    public void A_reset_or_a_later_count_switches_the_printer_on_and_one_that_never_struck_is_cleared_silently()
    {
        var bench = new Bench(Bench.WithFaults("switched-off"));

        Assert.Equal(VersionLine, bench.Do(new PanelAction.RaiseFault(new(Fault.SwitchedOff, 1))));
        Assert.Equal("", bench.Do(SwitchOn) + bench.Do(SwitchOff) + bench.Do(SwitchOff));
        Assert.Equal(VersionLine, bench.Do(new PanelAction.Reset()));
        Assert.Equal("C", bench.Send("<STX>a<STX>T"));
    }

    [Theory]
    [InlineData("power-dip", "B")]
    [InlineData("power-dip@2", "1|2|B")]
    public void A_power_dip_sends_the_version_line_in_place_of_C_once(string fault, string printed)
    {
        var bench = Bench.Check(
            $"<STX>F{Print("1", 3)}{Print("B")}",
            $"000000{VersionLine}",
            "power-dip",
            Bench.WithFaults(fault)
        );

        Assert.Equal(printed, bench.Printed);
        Assert.Empty(bench.Printer.Hardware.Faults);
    }

    [Fact]
    public void A_changed_roll_gets_F_once_and_is_full()
    {
        var setup = Bench.WithFaults("roll-changed@2") with { Labels = 50 };
        var bench = Bench.Check(Print("1", 3) + "<STX>E0001<STX>G", "00000F0C", "media-changed", setup);

        Assert.Equal(("1|2|3", 49), (bench.Printed, bench.Printer.Hardware.Roll.LabelsLeft));
    }
}
