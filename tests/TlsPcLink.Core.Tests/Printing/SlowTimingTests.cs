using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class SlowTimingTests
{
    // 299 dots at 203 to the inch and half an inch a second.
    private const double Label = 299 / 101.5;

    private static readonly string Logo = $"<STX>IAUS<CR>{string.Concat(Enumerable.Repeat("8002FFFF", 1200))}FFFF<CR>";

    [Theory]
    [InlineData("1 1 1 1 1", "1 1 1 0 0")]
    [InlineData("2 2 1 5 5 4", "2 1 0 5 0 0")]
    [InlineData("6 3", "6 0")]
    [InlineData("3 19 20 19", "3 19 20 0")]
    [InlineData("3 500 500", "3 21 0")]
    public void The_first_three_labels_and_the_longest_wait_take_their_time(string batches, string labelsWaitedFor)
    {
        string[] jobs =
        [
            .. batches.Split(' ').Select(count => $"<STX>A<STX>LX<STX>E{int.Parse(count, null):0000}<STX>a<STX>G"),
        ];

        Assert.Equal(labelsWaitedFor, string.Join(' ', Waits(jobs).Select(wait => Math.Round(wait / Label))));
    }

    [Fact]
    public void A_large_image_late_in_the_job_takes_its_ten_seconds() =>
        Assert.Equal(10, Waits("<STX>a<STX>T", "<STX>T", "<STX>T", "<STX>T", Logo)[^1], 0.15);

    [Fact]
    public void Prints_with_feedback_off_add_up_to_one_wait() =>
        Assert.Equal(
            8 * Label,
            Waits("<STX>a<STX>T", "<STX>T", "<STX>T", $"<STX>A{Times(8, "<STX>T")}<STX>v")[^1],
            0.15
        );

    [Theory]
    [InlineData(false, 0, 200)]
    [InlineData(true, 142, 129)]
    public void Only_a_host_that_ignores_CTS_overruns_the_buffer(bool ignoresCts, int lostBytes, int labels)
    {
        var bench = new Bench(
            new PrinterSetup
            {
                Slow = new(TimeSpan.Zero),
                Model = new() { ReceiveBufferBytes = 256 },
            }
        );
        bench.Printer.HostIgnoresCts = ignoresCts;

        bench.Send(Times(200, "<STX>T"));
        bench.Wait(60);

        Assert.Equal(lostBytes, bench.Events.OfType<InputDiscarded>().Sum(discarded => discarded.Bytes));
        Assert.Equal(labels, bench.Labels.Count);
    }

    [Fact]
    public void A_printer_starts_as_the_last_host_left_one_however_often_that_is_used()
    {
        var first = new Bench();
        first.Send($"{Square}<STX>IAUT<CR>8001FFFFFF<CR><STX>m<STX>H<STX>a{Print("1", 2)}");
        var setup = new PrinterSetup { Leftovers = first.Printer.CaptureLeftovers() };
        first.Send("<STX>G<STX>Q");

        foreach (var next in new[] { new Bench(setup), new Bench(setup) })
        {
            Assert.Equal("C4NNNNNNNN\r", next.Send($"<STX>G{Square}<SOH>A"));
            Assert.Equal(("3|4", Unit.TenthMillimetre), (next.Printed, next.Labels[0].Settings.Unit));
            next.Send("<STX>Q");
        }
    }

    private static string Times(int count, string text) => string.Concat(Enumerable.Repeat(text, count));

    /// <summary>Sends each job after the reply to the one before, and gives the seconds until its own.</summary>
    private static List<double> Waits(params string[] jobs)
    {
        var instant = new Bench();
        Array.ForEach(jobs, job => instant.Send(job));
        var slow = new Bench(new PrinterSetup { Slow = new(instant.Printer.CaptureState().RealTimes.LongestWait) });
        return [.. jobs.Select(Wait)];

        double Wait(string job)
        {
            var start = slow.Printer.Clock;
            var reply = slow.Send(job);
            while (reply == "")
            {
                slow.Printer.Advance(slow.Printer.NextDeadline!.Value - slow.Printer.Clock);
                reply = slow.Wait(0);
            }

            return (slow.Printer.Clock - start).TotalSeconds;
        }
    }
}
