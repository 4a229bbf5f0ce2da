using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Tooling.Calibrating;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Sending;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Tooling.Tests.Linking;

/// <summary>What each of the four commands must do on a real cable.</summary>
public class CableTests
{
    private static readonly string[] Commands = ["send", "replay", "calibrate", "forward"];
    private static readonly string[] Texts = [.. Enumerable.Range(1, 40).Select(number => $"LABEL {number} OF 40")];

    // With feedback off, no reply tells that the bytes have arrived.
    private static readonly string Job = string.Concat(Texts.Select(text => Print(text)));

    public static TheoryData<string> EachCommand => [.. Commands];

    public static TheoryData<string, bool> EachCommandWithAndWithoutSignals =>
        Commands.Aggregate(new TheoryData<string, bool>(), (rows, command) =>
        {
            rows.Add(command, true);
            rows.Add(command, false);
            return rows;
        });

    [Theory]
    [MemberData(nameof(EachCommandWithAndWithoutSignals))]
    public async Task Every_byte_has_left_the_drivers_queue_at_the_end(string command, bool showsSignals)
    {
        var smallBuffer = new PrinterSetup { Model = new PrinterModel { ReceiveBufferBytes = 256 } };
        var cable = new FakeCable(smallBuffer) { ShowsSignals = showsSignals };

        var (link, hasFailed) = await RunAsync(command, cable);

        Assert.Equal((false, link.Sent, 0L), (hasFailed, cable.Delivered.Count, link.Undelivered));
        cable.Settle();
        Assert.Equal(command == "calibrate" ? [] : Texts, cable.Printed.Intersect(Texts));
    }

    [Theory]
    [MemberData(nameof(EachCommandWithAndWithoutSignals))]
    public async Task With_CTS_low_it_ends_and_says_that_nothing_arrived(string command, bool showsSignals)
    {
        var cable = new FakeCable { IsCtsHeldLow = true, ShowsSignals = showsSignals };

        var (link, hasFailed) = await RunAsync(command, cable);

        Assert.Equal((true, link.Sent), (hasFailed, link.Undelivered));
        Assert.Matches("never reached the printer.*RTS and CTS", Gate.FindUndelivered(link));
        Assert.InRange(cable.Now.TotalSeconds, 5, 20);
    }

    [Theory]
    [MemberData(nameof(EachCommand))]
    public async Task A_short_stop_by_CTS_loses_nothing(string command)
    {
        var cable = new FakeCable();
        cable.At(0.01, () => cable.IsCtsHeldLow = true);
        cable.At(1.5, () => cable.IsCtsHeldLow = false);

        var (link, hasFailed) = await RunAsync(command, cable);

        Assert.Equal((false, link.Sent), (hasFailed, cable.Delivered.Count));
    }

    [Theory]
    [MemberData(nameof(EachCommand))]
    public async Task After_an_unplug_it_fails_and_names_the_cause(string command)
    {
        var cable = new FakeCable();
        cable.At(0.5, cable.Unplug);

        var (link, hasFailed) = await RunAsync(command, cable);

        Assert.True(hasFailed);
        Assert.Contains("No such device", Gate.FindUndelivered(link), StringComparison.Ordinal);
        AssertAccountedFor(link, cable);
    }

    [Theory]
    [MemberData(nameof(EachCommand))]
    public async Task A_stray_byte_every_50_ms_does_not_keep_it_waiting(string command)
    {
        var cable = new FakeCable();
        cable.At(0, Babble);

        var (_, hasFailed) = await RunAsync(command, cable);

        Assert.True(hasFailed);
        Assert.InRange(cable.Now.TotalSeconds, 0, 30);

        void Babble()
        {
            cable.SendUnasked("?");
            cable.At(cable.Now.TotalSeconds + 0.05, Babble);
        }
    }

    [Theory]
    [MemberData(nameof(EachCommand))]
    public async Task A_flood_ends_it_soon_and_little_of_that_is_read(string command)
    {
        var cable = new FakeCable { FloodPerRead = 16 << 10 };

        var (_, hasFailed) = await RunAsync(command, cable);

        Assert.True(hasFailed);
        Assert.InRange(cable.Now.TotalSeconds, 0, 10);
        Assert.InRange(cable.BytesRead, 1, 4 << 20);
    }

    [Theory]
    [MemberData(nameof(EachCommand))]
    public async Task In_seeded_schedules_every_byte_is_delivered_or_reported(string command)
    {
        foreach (var seed in Enumerable.Range(1, 25))
        {
            var random = new Random(seed);
            var cable = new FakeCable { QueueSize = random.Next(16, 4096), ShowsSignals = random.Next(2) == 0 };
            var stopsAt = 2 * random.NextDouble();
            cable.At(stopsAt, () => cable.IsCtsHeldLow = true);
            cable.At(stopsAt + random.GetItems([0.1, 2, 1000], 1)[0], () => cable.IsCtsHeldLow = false);
            cable.At(random.GetItems([0.2, 1, 3, 100_000], 1)[0], cable.Unplug);

            var (link, hasFailed) = await RunAsync(command, cable);

            AssertAccountedFor(link, cable);
            Assert.True(hasFailed || link.Sent == cable.Delivered.Count, $"Seed {seed} lost bytes, and passed.");
        }
    }

    // An unplug hides how many bytes left in the last moment before it. Those count as not delivered.
    private static void AssertAccountedFor(Link link, FakeCable cable) =>
        Assert.InRange(cable.Delivered.Count + link.Undelivered - link.Sent, 0, cable.IsPlugged ? 0 : 16);

    private static async Task<(Link Link, bool HasFailed)> RunAsync(string command, FakeCable cable)
    {
        if (command == "forward")
        {
            using var forwarding = new FakeForwarding(cable);
            forwarding.Connect(Job);
            forwarding.RunToEnd();
            forwarding.Dispose();
            return (forwarding.Link, Gate.FindUndelivered(forwarding.Link) is not null || forwarding.Codes != "");
        }

        var pairing = command == "send" ? Pairing.ForJob(Bytes(Job)) : Pairing.FromPowerUp(PrinterSetup.Default);
        using var link = new Link("fake", cable, pairing);
        link.Connect(cable);
        var hasFailed = command switch
        {
            "send" => (await new JobSender(link, _ => { }).SendAsync(Bytes(Job))).HasFailed,
            "replay" => await FindsDifferenceAsync(link),
            _ => await CalibrationFailsAsync(link),
        };
        link.Dispose();
        return (link, hasFailed || Gate.FindUndelivered(link) is not null);
    }

    private static async Task<bool> FindsDifferenceAsync(Link link)
    {
        var lines = Texts.Select(text => $"> {Print(text)}\n");
        var transcript = TranscriptReader.Read(
            "t",
            Encoding.ASCII.GetBytes($"tlspclink transcript 1\n{string.Concat(lines)}")
        );
        var differs = false;
        await new Replayer(transcript, link, _ => { }, _ => differs = true).RunAsync(null, [], default);
        return differs;
    }

    private static async Task<bool> CalibrationFailsAsync(Link link)
    {
        var calibrator = new Calibrator(new Dialogue(link, default), owner: null, _ => { });
        await calibrator.RunAsync();
        return calibrator.Result.HasFailed;
    }
}
