using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class JobTimeTests
{
    // 299 dots at 203 to the inch and half an inch a second.
    private const double Label = 299 / 101.5;
    private const double Byte = 1 / 960.0;

    [Theory]
    [InlineData("", 0, 0)]
    [InlineData("<STX>T", (2 * Byte) + Label, (2 * Byte) + Label)]
    [InlineData("<STX>a<STX>T", (5 * Byte) + Label, (5 * Byte) + Label)]
    [InlineData("<STX>LX<STX>E0003<STX>G", (11 * Byte) + (3 * Label), (2 * Byte) + (3 * Label))]
    [InlineData("<STX>T<STX>F<STX>T", (2 * Byte) + (3 * Label), (2 * Byte) + Label)]
    [InlineData("<STX>T<STX>T<STX>v", (25 * Byte) + (2 * Label), (25 * Byte) + (2 * Label))]
    [InlineData("<STX>V", 66 * Byte, 66 * Byte)]
    public void A_job_takes_its_bytes_its_labels_and_its_last_reply(string job, double total, double longestWait)
    {
        var times = TimesOf(job, PrinterSetup.Default);

        Assert.Equal(total, times.Total.TotalSeconds, 0.0001);
        Assert.Equal(longestWait, times.LongestWait.TotalSeconds, 0.0001);
    }

    [Fact]
    public void An_image_is_a_wait_too()
    {
        var rows = string.Concat(Enumerable.Repeat("8002FFFF", 1200));

        Assert.Equal(10, TimesOf($"<STX>IAUS<CR>{rows}FFFF<CR>", PrinterSetup.Default).LongestWait.TotalSeconds, 0.02);
    }

    [Theory]
    [InlineData(65_536)]
    [InlineData(256)]
    public void The_sum_is_the_time_that_real_timing_takes(int bufferBytes)
    {
        var random = new Random(bufferBytes);
        string[] parts =
        [
            Print("1", 3),
            Print("A"),
            "<STX>F",
            "<STX>S0020",
            "<STX>P0005",
            "<STX>c",
            "<STX>C",
            $"<STX>IAUS<CR>{string.Concat(Enumerable.Repeat("8002FFFF", 500))}FFFF<CR>",
        ];
        var setup = Bench.Continuous with { Model = new PrinterModel { ReceiveBufferBytes = bufferBytes } };
        for (var round = 0; round < 50; round++)
        {
            var job = string.Concat(random.GetItems(parts, 12));
            var real = new Bench(setup with { RealTiming = true });
            real.Send(job);
            while (real.Printer.NextDeadline is { } next)
            {
                real.Printer.Advance(next - real.Printer.Clock);
                real.Wait(0);
            }

            Assert.Equal(real.Printer.Clock.TotalSeconds, TimesOf(job, setup).Total.TotalSeconds, 0.02);
        }
    }

    private static JobTimes TimesOf(string job, PrinterSetup setup)
    {
        var bench = new Bench(setup);
        bench.Send(job);
        return bench.Printer.CaptureState().RealTimes;
    }
}
