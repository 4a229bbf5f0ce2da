using Microsoft.Extensions.Time.Testing;

namespace TlsPcLink.Emulator.Tests;

/// <summary>
/// A test may move its clock at any moment. Each case is repeated, since a fault here would be a race.
/// </summary>
public sealed class FakeTimeTests
{
    private const int Rounds = 50;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider time = new();

    [Fact]
    public async Task Jobs_sent_before_the_clock_moves_print_in_that_time()
    {
        using var printer = Start(Timing.Real);
        for (var round = 0; round < Rounds; round++)
        {
            Task<string>[] sent = [printer.SendAsync("<STX>a" + Print("1", 3)), printer.SendAsync(Print("B"))];
            time.Advance(Minute);
            Assert.Equal(["00000C", "00C"], await Task.WhenAll(sent));
        }

        Assert.Equal(string.Join('|', Enumerable.Repeat("1|2|3|B", Rounds)), printer.Labels.Texts());
    }

    [Theory]
    [InlineData(Timing.Instant)]
    [InlineData(Timing.Real)]
    public async Task A_command_written_to_a_stream_times_out_in_the_time_that_follows(Timing timing)
    {
        using var printer = Start(timing);
        await using var line = printer.Connect();
        for (var round = 0; round < Rounds; round++)
        {
            line.Write(Bytes($"<STX>a{Print("1", 5)}<STX>P00"));
            time.Advance(Minute);
            await line.ExpectAsync("00000C1");
        }
    }

    [Fact]
    public async Task What_a_move_of_the_clock_prints_is_there_when_it_returns()
    {
        using var printer = Start(Timing.Real);
        await using var line = printer.Connect();
        line.Write(Bytes($"<STX>a{Print("01", Rounds)}"));
        time.Advance(TimeSpan.FromSeconds(1));
        await line.ExpectAsync("00000");
        printer.Resume();
        for (var printed = 1; printed <= Rounds; printed++)
        {
            time.Advance(TimeSpan.FromSeconds(299 / 101.5));
            Assert.Equal(printed, printer.Labels.Count);
        }
    }

    [Fact]
    public async Task With_real_timing_a_reply_leaves_a_byte_at_a_time()
    {
        using var printer = Start(Timing.Real);
        await using var line = printer.Connect();
        line.Write(Bytes("<STX>V"));
        var buffer = new byte[100];

        // The command takes 2.1 ms, and the printer's clock counts whole milliseconds. Then 960 bytes leave in a
        // second.
        time.Advance(TimeSpan.FromMilliseconds(3));
        Assert.Equal(1, await line.ReadAsync(buffer));
        time.Advance(TimeSpan.FromMilliseconds(26));
        Assert.Equal(24, await line.ReadAsync(buffer));
        time.Advance(TimeSpan.FromMilliseconds(39));
        Assert.Equal(38, await line.ReadAsync(buffer));
        time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(1, await line.ReadAsync(buffer));
    }

    [Fact]
    public async Task A_version_line_that_no_host_was_there_for_reaches_no_later_one()
    {
        using var printer = Start(Timing.Real);
        printer.Reset();
        await printer.WaitUntilIdleAsync();

        var replies = printer.SendAsync("<STX>WG");
        time.Advance(Minute);

        Assert.Equal("MEM A000\r", await replies);
    }

    [Fact]
    public async Task A_roll_changed_in_mid_label_loses_no_strip()
    {
        using var printer = PrinterEmulator.Start(
            new()
            {
                Timing = Timing.Real,
                TimeProvider = time,
                Media = "0.5in",
            }
        );
        var first = printer.SendAsync($"<STX>a<STX>P0100{Print("1", 2)}");
        time.Advance(TimeSpan.FromSeconds(1));
        printer.LoadMedia("1in");
        var second = printer.SendAsync("<STX>G");
        time.Advance(Minute);
        Assert.Equal(("000000F", "C"), (await first, await second));
        Assert.Equal([(102, 1), (203, 2)], printer.Strips.Select(strip => (strip.Width, strip.LabelCount)));
    }

    [Fact]
    public async Task Waiting_until_idle_is_not_a_host()
    {
        using var printer = Start(Timing.Instant);
        var line = await ConnectAsync(printer.TcpEndPoint);
        await line.SendAsync("<STX>v");
        await line.ExpectAsync(VersionLine);
        await Assert.ThrowsAsync<TimeoutException>(() => printer.WaitUntilIdleAsync(TimeSpan.FromMilliseconds(100)));
        var idle = printer.WaitUntilIdleAsync();
        time.Advance(Minute);
        await line.DisposeAsync();
        await idle;
        Assert.Empty(printer.Diagnostics);
    }

    private PrinterEmulator Start(Timing timing) =>
        PrinterEmulator.Start(new() { Timing = timing, TimeProvider = time });
}
