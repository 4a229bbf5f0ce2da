using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class CableFaultTests
{
    [Theory]
    [InlineData("reply-lost", "00000" + "00C" + "00C")]
    [InlineData("reply-lost@2", "00000" + "00C" + "00C")]
    [InlineData("reply-lost@3", "00000C" + "00" + "00C")]
    public void A_lost_reply_is_the_C_of_the_print_that_has_the_next_label(string fault, string replies)
    {
        var bench = Bench.Check(
            Print("1", 3) + Print("A") + Print("B"),
            replies,
            "reply-lost",
            Bench.WithFaults(fault)
        );

        Assert.Equal("1|2|3|A|B", bench.Printed);
    }

    [Fact]
    public void It_waits_for_a_print_that_has_a_C_to_lose()
    {
        Bench.Check("<STX>A<STX>T", "", "", Bench.WithFaults("reply-lost"));
        Bench.Check("<STX>A<STX>T<STX>a<STX>T<STX>T", "C", "reply-lost", Bench.WithFaults("reply-lost"));
        Bench.Check("<STX>T", "7", "head-open", Bench.WithFaults("reply-lost", "head-open"));
    }

    [Fact]
    public void A_pulled_cable_loses_what_is_on_it_and_the_printer_finishes_its_batch()
    {
        var bench = new Bench(Bench.WithFaults("cable-pulled@1"));

        Assert.Equal("00000", bench.Send("<STX>a" + Print("1", 3) + Print("LOST")));
        Assert.Equal(("1|2|3", "cable-pulled"), (bench.Printed, bench.Codes));
        Assert.Equal(
            new InputDiscarded(DiscardCause.CablePulled, 23, true),
            bench.Events.OfType<InputDiscarded>().Single()
        );
        Assert.Equal("00C", bench.HangUp() + bench.Send(Print("B")));
    }

    [Fact]
    public void What_the_receive_buffer_has_is_carried_out_but_not_answered()
    {
        var bench = new Bench(Bench.WithFaults("cable-pulled@1") with { RealTiming = true });

        var replies = bench.Transmit($"<STX>a{Print("1", 2)}<STX>v{Print("A")}<STX>P0") + bench.Wait(60);

        Assert.Equal(("00000", "1|2|A"), (replies, bench.Printed));
        Assert.Equal(VersionLine, bench.Do(new PanelAction.PowerCycle()));
    }

    [Fact]
    public void A_host_that_connected_before_the_one_whose_cable_was_pulled_is_answered()
    {
        var bench = new Bench(Bench.WithFaults("cable-pulled"));
        bench.HangUp();
        bench.Send(Print("A"));

        bench.Printer.Receive(new Position(Connection: 1, Offset: 0), Bytes("<STX>v"));

        Assert.Equal(("cable-pulled", VersionLine), (bench.Codes, bench.Wait(1)));
    }
}
