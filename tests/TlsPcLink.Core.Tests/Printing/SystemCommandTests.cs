using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class SystemCommandTests
{
    private const string Cell = "01007800001B00000000012B012B11C6320002000101000002940000000000F1";

    [Fact]
    public void Both_switches_are_off_at_power_up_but_data_is_still_sent() =>
        Assert.Equal($"{VersionLine}MEM A000\r{Cell}", new Bench().Send($"<STX>n<SOH>A<STX>LX<STX>v<STX>WG<STX>V"));

    [Theory]
    [InlineData("<STX>a<STX>K<STX>A<STX>n<STX>a", "")]
    [InlineData("<STX>m<STX>n<STX>C<STX>z<STX>Q<STX>F", "000000")]
    [InlineData("<STX>c", "J")]
    [InlineData("<STX>H", "5")]
    [InlineData("<STX>T", "C")]
    [InlineData("<STX>v", VersionLine + "0")]
    [InlineData("<STX>V", Cell + "0")]
    [InlineData("<STX>b-05<STX>b+05<STX>f-08<STX>f+08<STX>O-05<STX>O+99<STX>o-05<STX>o+99<STX>o-00", "000000000")]
    [InlineData("<STX>P0000<STX>P0600<STX>S0600<STX>m<STX>P1524<STX>S1524", "000000")]
    [InlineData("<STX>LX<STX>E0001<STX>E9999", "0000")]
    public void Each_command_has_its_reply(string job, string replies) => Bench.Check(job, replies);

    [Theory]
    [InlineData("b-06")]
    [InlineData("b+06")]
    [InlineData("f-09")]
    [InlineData("f+09")]
    [InlineData("O-06")]
    [InlineData("o-06")]
    [InlineData("P0601")]
    [InlineData("S0601")]
    [InlineData("E0000")]
    public void A_value_out_of_range_gets_one_2_and_changes_nothing(string command) =>
        Assert.Equal(Settings.PowerUp, Bench.Check("<STX>" + command, "2", "out-of-range").Printer.Memory.Settings);

    [Fact]
    public void The_metric_limit_is_six_inches_too() =>
        Bench.Check("<STX>m<STX>P1525<STX>S1525", "022", "out-of-range out-of-range");

    [Fact]
    public void The_touch_cell_comes_as_32_bytes() => Bench.Check("<STX>t", Latin1(Convert.FromHexString(Cell)) + "0");

    [Fact]
    public void The_version_line_is_the_firmware_option() =>
        Bench.Check("<STX>v", "V2\r0", setup: new() { Firmware = "V2" });

    [Fact]
    public void Heat_and_cut_stop_are_recorded_with_the_label()
    {
        var label = Assert.Single(Bench.Run("<STX>b-03<STX>f+02<STX>LE").Labels);
        Assert.Equal((-3, 2), (label.Settings.Heat, label.Settings.CutStop));
    }

    [Theory]
    [InlineData("<STX>G", "D", "no-format", "")]
    [InlineData("<STX>L@A<CR>X", "000", "", "")]
    [InlineData("<STX>L@A<CR>X<CR><STX>G<STX>G", "000CC", "", "A|A")]
    [InlineData("<STX>L@A<CR>E<CR><STX>E0002<STX>G<STX>G", "00C0CC", "", "A|A|A|A|A")]
    [InlineData("<STX>L@A<CR>X<STX>E0002<STX>L@B<CR>E", "000000C", "", "B")]
    [InlineData("<STX>E0002<STX>L@A<CR>E", "000C", "no-format", "A")]
    [InlineData("<STX>L@A<CR>Q0002<CR>E<STX>G", "000CC", "undocumented-quantity", "A|A|A|A")]
    [InlineData("<STX>L@A<CR>Q0000<CR>E", "002C", "out-of-range", "A")]
    [InlineData("<STX>L@A<CR>XQ0002<STX>G", "0000C", "undocumented-quantity", "A|A")]
    [InlineData("<STX>L@A<CR>X<STX>Q0002<STX>G", "00002222C", "quantity-after-clear unexpected-byte", "A")]
    [InlineData("<STX>Q<CR>0<STX>Qx", "0202", "unexpected-byte unexpected-byte", "")]
    public void A_batch_has_the_quantity_in_force_and_gets_one_C(
        string job,
        string replies,
        string codes,
        string printed
    ) =>
        Assert.Equal(
            printed,
            Bench.Check(job.Replace("@", TextAt20, StringComparison.Ordinal), replies, codes).Printed
        );

    [Fact]
    public void The_test_label_prints_once_and_discards_the_format() =>
        Assert.True(
            Assert.Single(Bench.Check("<STX>LX<STX>E0005<STX>T<STX>G", "000CD", "no-format").Labels).IsTestPattern
        );

    [Fact]
    public void An_empty_format_prints_a_blank_label() =>
        Assert.Empty(Assert.Single(Bench.Check("<STX>LE", "0C").Labels).Fields);

    [Fact]
    public void A_label_that_is_not_saved_ends_the_batch_with_H_and_is_still_to_print()
    {
        var bench = new Bench { SaveFailure = "the disk is full" };
        Assert.Equal("00000H", bench.Send("<STX>a" + Print("1", 2)));
        Assert.Contains("the disk is full", Assert.Single(bench.Diagnostics).Message, StringComparison.Ordinal);
        bench.SaveFailure = null;
        Assert.Equal(("C", "1|2", 118), (bench.Send("<STX>G"), bench.Printed, bench.Printer.Hardware.Roll.LabelsLeft));
    }

    [Theory]
    [InlineData("")]
    [InlineData("two\rlines")]
    [InlineData("Versión")]
    public void A_firmware_line_must_be_one_line_of_ascii(string line) =>
        Assert.Throws<SetupException>(() => new PrinterSetup { Firmware = line });
}
