using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Tests;

/// <summary>When <c>--until-quiet 1</c> ends a host, in virtual time.</summary>
public sealed class QuietWatchTests
{
    private readonly FakeTimeProvider time = new();

    [Theory]
    [InlineData("", null)]
    [InlineData("<STX>H", 1.0)]
    [InlineData("<STX>T", 1.0)]
    [InlineData("<STX>H<SOH>B<STX>T", null)]
    public async Task It_counts_from_the_first_byte_unless_the_printer_is_paused(string job, double? seconds) =>
        Assert.Equal(seconds, await SecondsUntilQuietAsync(PrinterSetup.Default, job));

    [Fact]
    public async Task Polls_are_no_work() =>
        Assert.Equal(1, await SecondsUntilQuietAsync(PrinterSetup.Default, "<STX>H", eachTime: "<SOH>A"));

    // A label takes 2.95 s.
    [Fact]
    public async Task A_printer_that_is_still_printing_is_not_quiet() =>
        Assert.InRange(await SecondsUntilQuietAsync(new() { RealTiming = true }, "<STX>T<STX>T") ?? 0, 6.75, 7.25);

    // The operator takes 2 s.
    [Fact]
    public async Task Nor_is_one_whose_fresh_roll_is_about_to_come() =>
        Assert.InRange(await SecondsUntilQuietAsync(With("roll-ends"), "<STX>a<STX>T") ?? 0, 3, 3.25);

    [Theory]
    [InlineData("switched-off", "<STX>T", false, null)]
    [InlineData("switched-off", "", true, 1.0)]
    [InlineData("reply-lost", "<SOH>A", false, null)]
    [InlineData("reply-lost", "<STX>n", false, 1.0)]
    public async Task In_a_drill_a_host_that_got_no_answer_has_until_its_own_timeout(
        string fault,
        string eachTime,
        bool hasReported,
        double? seconds
    ) => Assert.Equal(seconds, await SecondsUntilQuietAsync(With(fault), "<STX>a<STX>H<STX>T", eachTime, hasReported));

    [Fact]
    public void A_restarted_host_with_no_work_left_is_quiet_once_it_has_had_time_to_start()
    {
        var watch = new QuietWatch(TimeSpan.FromSeconds(1), time);
        time.Advance(TimeSpan.FromSeconds(3));
        watch.Emit(new InputArrived(Bytes("<STX>T")));

        watch.NoteStart();

        time.Advance(TimeSpan.FromSeconds(6.9));
        Assert.False(watch.IsQuiet([], hasReported: false));
        time.Advance(TimeSpan.FromSeconds(0.1));
        Assert.True(watch.IsQuiet([], hasReported: false));
    }

    private static PrinterSetup With(string fault) =>
        new() { Faults = [PlannedFault.Parse(fault)], Mending = Mending.AtOnce };

    /// <summary>Null if it is not quiet within 20 s.</summary>
    private async Task<double?> SecondsUntilQuietAsync(
        PrinterSetup setup,
        string job,
        string eachTime = "",
        bool hasReported = false
    )
    {
        var watch = new QuietWatch(TimeSpan.FromSeconds(1), time) { WaitsForHostsTimeout = true };
        using var printer = new PrinterEmulator(new EmulatorSetup(setup) { Time = time, Sinks = [watch] });
        await using var host = printer.Connect();
        await SendAsync(job);
        for (var seconds = 0.25; seconds < 20; seconds += 0.25)
        {
            time.Advance(TimeSpan.FromSeconds(0.25));
            await SendAsync(eachTime);
            if (watch.IsQuiet([printer], hasReported))
            {
                return seconds;
            }
        }

        return null;

        async Task SendAsync(string bytes)
        {
            await host.SendAsync(bytes);
            await printer.CatchUpAsync();
        }
    }
}
