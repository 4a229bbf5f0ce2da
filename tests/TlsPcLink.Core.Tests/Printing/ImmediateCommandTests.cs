using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class ImmediateCommandTests
{
    [Theory]
    [InlineData("<SOH>A<SOH>E", "NNNNNNNN\r0000\r", "")]
    [InlineData("<SOH>B<SOH>A<SOH>B<SOH>A", "NNNNNYNN\rNNNNNNNN\r", "")]
    [InlineData("<SOH>C<SOH>D", "", "")]
    [InlineData("<STX><SOH>EP00<SOH>E10", "0000\r0000\r0", "")]
    [InlineData("x<SOH>Ey", "20000\r2", "unexpected-byte")]
    [InlineData("<STX>A<SOH>E", "0000\r", "")]
    [InlineData("<SOH>z<SOH><SOH><SOH><STX><STX>n", "0", "immediate-unknown immediate-unknown immediate-unknown")]
    [InlineData("<SOH>", "", "immediate-unknown")]
    [InlineData("<STX>P0<SOH>", "1", "immediate-unknown unfinished-command")]
    public void Enabled_ones_act_wherever_they_stand_and_send_no_feedback(string job, string replies, string codes) =>
        Bench.Check("<STX>H" + job, "5" + replies, codes);

    [Fact]
    public void One_inside_a_record_is_no_part_of_its_data() =>
        Assert.Equal("ABCD", Bench.Run($"<STX>H{Print("AB<SOH>ACD")}").Printed);

    [Theory]
    [InlineData("<SOH>A<SOH><STX><STX>n", "0", "immediate-disabled immediate-disabled")]
    [InlineData("<STX>H<SOH>D<SOH>#", "5", "immediate-disabled")]
    [InlineData("<SOH>", "", "immediate-disabled")]
    [InlineData("<STX>L<SOH>E", "0C", "immediate-disabled")]
    [InlineData("<STX>L<SOH>A<CR>X", "020", "immediate-disabled unexpected-byte")]
    [InlineData("<STX>P0<SOH>A", "22", "unexpected-byte")]
    [InlineData("<STX>L" + TextAt20 + "<SOH>A<CR>X", "000", "control-byte")]
    public void Disabled_ones_are_dropped_between_commands_and_are_ordinary_bytes_elsewhere(
        string job,
        string replies,
        string codes
    ) => Bench.Check(job, replies, codes);

    [Fact]
    public void A_lone_SOH_is_dropped_after_the_timeout()
    {
        var bench = new Bench();
        Assert.Equal("50", bench.Send("<STX>a<STX>H<SOH>") + bench.Wait(2) + bench.Send("<STX>n"));
    }

    [Fact]
    public void They_corrupt_8_bit_image_data_and_the_warning_names_the_cure()
    {
        var bench = Bench.Check(
            "<STX>H<STX>IBUA<CR><0x80><0x04><SOH>z<SOH>E<0xFF><0xFF><CR>",
            "50000\r1",
            "immediate-during-binary image-corrupted unfinished-command"
        );
        Assert.Contains("<SOH>D", bench.Diagnostics[1].Fix, StringComparison.Ordinal);
    }

    [Fact]
    public void Reset_forgets_all_but_the_roll()
    {
        var bench = new Bench();
        bench.Send($"<STX>a<STX>H<STX>m<STX>C<STX>O+10{Square}<STX>F<SOH>B{Print("A")}<STX>v");
        Assert.Equal(VersionLine, bench.Send("<SOH>#<SOH>A<STX>n"));
        Assert.Equal(
            ("MEM A000\r0D", Settings.PowerUp),
            (bench.Send("<STX>a<STX>WG<STX>G"), bench.Printer.Memory.Settings)
        );
        Assert.Equal("5NNNNNNNN\r010077", bench.Send("<STX>H<SOH>A<STX>V")[..16]);
        Assert.Empty(bench.Labels);
    }

    [Fact]
    public void Reset_leaves_a_format_and_the_command_in_it() =>
        Bench.Check($"<STX>H<STX>L{TextAt20}A<SOH>#<STX>a<STX>G", $"50{VersionLine}D", "no-format");

    [Fact]
    public void Pause_holds_a_print_and_what_follows_it_but_nothing_before()
    {
        var bench = new Bench();
        Assert.Equal("50J00000", bench.Send($"<STX>a<STX>H<SOH>B<STX>F<STX>c{Print("1", 2)}<STX>v"));
        Assert.Equal("0002\rNNNYNYNN\r", bench.Send("<SOH>E<SOH>A") + bench.Wait(60));
        Assert.Equal(($"C{VersionLine}0", "1|2"), (bench.Send("<SOH>B"), bench.Printed));
    }

    [Fact]
    public void A_print_that_cannot_start_is_refused_even_while_paused() =>
        Bench.Check("<STX>H<SOH>B<STX>G", "5D", "no-format");

    [Fact]
    public void Cancel_answers_the_print_keeps_the_pause_and_lets_the_buffer_run() =>
        Assert.Empty(Bench.Check($"<STX>H<SOH>B{Print("A")}<STX>n<SOH>C<SOH>A<SOH>E", "500C0NNNNNYNN\r0000\r").Labels);

    [Fact]
    public void An_SOH_that_arrived_before_a_waiting_STX_H_took_effect_does_nothing()
    {
        var bench = new Bench();
        bench.Do(new PanelAction.SetPause(true));
        Assert.Equal("0", bench.Send("<STX>a<STX>LE<STX>H<SOH>A"));
        Assert.Equal(("C5", "immediate-disabled"), (bench.Do(new PanelAction.SetPause(false)), bench.Codes));
        Assert.Equal("NNNNNNNN\r", bench.Send("<SOH>A"));
    }

    [Fact]
    public void A_full_buffer_stops_the_host_loses_nothing_and_needs_the_panel()
    {
        var bench = new Bench();
        bench.Send("<STX>a<STX>H<SOH>B<STX>LE" + string.Concat(Enumerable.Repeat("<STX>n", 32_767)));
        Assert.Equal(("0001\r", false), (bench.Send("<SOH>E"), bench.Printer.IsBufferFull));
        Assert.Equal("", bench.Send("<STX>n<SOH>E<STX>v") + bench.Wait(60));
        Assert.Equal(
            (65_536, 4, "buffer-full", true),
            (bench.Printer.BufferedBytes, bench.Printer.BytesOnCable, bench.Codes, bench.Printer.IsSettled)
        );
        Assert.Equal($"C{new string('0', 32_768)}0000\r{VersionLine}0", bench.Do(new PanelAction.SetPause(false)));
    }

    [Fact]
    public void Replies_to_buffered_commands_go_to_the_host_that_sent_them()
    {
        var bench = new Bench();
        bench.Send("<STX>H<SOH>B<STX>LE<STX>a<STX>P00");
        Assert.Equal((true, false), (bench.Printer.OwesReplyTo(1), bench.Printer.OwesReplyTo(2)));
        bench.HangUp();
        bench.HangUp();
        Assert.Equal("10", bench.Send("<STX>n<SOH>B"));
        Assert.Equal([1, 3], bench.RepliedTo);
    }

    [Theory]
    [InlineData("<STX>a", true)]
    [InlineData("<STX>A", false)]
    public void A_paused_print_owes_a_reply_only_with_feedback_on(string feedback, bool owes)
    {
        var bench = new Bench();
        bench.Send($"{feedback}<STX>H<SOH>B<STX>LE<CR><LF>");
        Assert.Equal((owes, false), (bench.Printer.OwesReplyTo(1), bench.Printer.OwesReplyTo(2)));
    }
}
