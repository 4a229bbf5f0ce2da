using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Tooling.Tests.Linking;

/// <summary>
/// A serial cable to an emulator with real timing, in virtual time. It carries 960 bytes a second each way, behind a
/// driver's queue. Closing or unplugging it loses that queue.
/// </summary>
internal sealed class FakeCable : ICable, ILinkClock
{
    private static readonly TimeSpan ByteTime = TimeSpan.FromSeconds(1.0 / 960);
    private static readonly TimeSpan LongestTest = TimeSpan.FromHours(2);

    private readonly Queue<byte> driver = new();
    private readonly Queue<byte> replies = new();
    private readonly List<byte> arrived = [];
    private readonly PriorityQueue<Action, TimeSpan> schedule = new();

    public FakeCable(PrinterSetup? setup = null) =>
        Printer = new VirtualPrinter(
            (setup ?? PrinterSetup.Default) with
            {
                RealTiming = true,
            },
            outputFolder: null,
            new Listener(Note)
        );

    public VirtualPrinter Printer { get; }

    public int QueueSize { get; init; } = 4096;

    /// <summary>Without them, only the driver sees CTS, as with some adapters.</summary>
    public bool ShowsSignals { get; init; } = true;

    public bool IsNetwork { get; init; }

    public bool IsCtsHeldLow { get; set; }

    public bool IsPlugged { get; private set; } = true;

    /// <summary>Each read gives so many more bytes of noise.</summary>
    public int FloodPerRead { get; set; }

    public long BytesRead { get; private set; }

    public List<byte> Delivered { get; } = [];

    /// <summary>The first field of each label that has printed.</summary>
    public List<string> Printed { get; } = [];

    public TimeSpan Now => Printer.Clock;

    public int Room => QueueSize - driver.Count;

    public long Unsent => IsPlugged ? driver.Count : throw Unplugged();

    public ModemSignals? Signals => ShowsSignals ? new ModemSignals(Cts, Dsr: true) : null;

    private bool Cts => !IsCtsHeldLow && Printer.State is { IsBufferFull: false, IsSwitchedOff: false };

    public void At(double seconds, Action action) => schedule.Enqueue(action, TimeSpan.FromSeconds(seconds));

    public void SendUnasked(string bytes) => Array.ForEach(Bytes(bytes), replies.Enqueue);

    public void Unplug()
    {
        IsPlugged = false;
        driver.Clear();
        arrived.Clear();
    }

    public void Plug() => IsPlugged = true;

    public void Write(ReadOnlyMemory<byte> bytes)
    {
        Assert.InRange(bytes.Length, 1, Room);
        Array.ForEach(IsPlugged ? bytes.ToArray() : throw Unplugged(), driver.Enqueue);
    }

    public byte[] Read()
    {
        byte[] bytes = IsPlugged ? [.. arrived, .. new byte[FloodPerRead]] : throw Unplugged();
        arrived.Clear();
        BytesRead += bytes.Length;
        return bytes;
    }

    public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        Assert.True(Now < LongestTest, "The link never ends.");
        var end = Now + timeout;
        while (Now < end && arrived.Count == 0)
        {
            Tick(end);
        }

        return Task.CompletedTask;
    }

    /// <summary>Lets the printer finish what it has.</summary>
    public void Settle()
    {
        while (Printer.Step()) { }
    }

    public void Dispose() => driver.Clear();

    private static IOException Unplugged() => new("No such device");

    private void Tick(TimeSpan end)
    {
        var canSend = driver.Count > 0 && Cts;
        var nextAction = schedule.TryPeek(out _, out var at) ? at : end;
        var nextEvent = Times.Min(Times.Min(end, nextAction), Printer.NextDeadline ?? end);
        Printer.Wait(canSend || replies.Count > 0 ? ByteTime : Times.Max(nextEvent - Now, TimeSpan.Zero));
        if (canSend)
        {
            Delivered.Add(driver.Dequeue());
            Printer.Send(new[] { Delivered[^1] });
        }

        if (replies.TryDequeue(out var reply) && IsPlugged)
        {
            arrived.Add(reply);
        }

        while (schedule.TryPeek(out var action, out at) && at <= Now)
        {
            schedule.Dequeue();
            action();
        }
    }

    private void Note(PrinterEvent happened)
    {
        if (happened is Replied(_, var bytes))
        {
            Array.ForEach(bytes, replies.Enqueue);
        }
        else if (happened is LabelPrinted(var label))
        {
            Printed.Add(label.Fields.Count > 0 ? label.Fields[0].Data : "");
        }
    }
}
