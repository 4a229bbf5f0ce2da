using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>How many of the relay's messages the emulator has followed, and whether it then expects a reply.</summary>
internal sealed record FollowerStanding(long Followed, bool AwaitsReply);

/// <summary>
/// Lets the emulator follow a real exchange, on the printer's loop. It stands between the engine and its sinks, which
/// get the real printer's replies in place of the emulator's own.
/// </summary>
internal sealed class Follower : IEventSink
{
    private readonly Queue<Relayed> backlog = new();
    private readonly RealPrinter printer;
    private readonly IEventSink events;
    private readonly UnconfirmedLabels labels;
    private readonly ReplyCheck replies;
    private volatile FollowerStanding standing = new(0, false);
    private Position next;
    private ITransport? speaker;
    private long followed;
    private long followedBytes;
    private bool hasToldOfUnheard;

    public Follower(RealPrinter printer, PrinterModel model, IEventSink events)
    {
        this.printer = printer;
        this.events = events;
        labels = new UnconfirmedLabels(model, events);
        replies = new ReplyCheck(model, labels, events);
    }

    /// <summary>Any thread may read it.</summary>
    public FollowerStanding Standing => standing;

    /// <summary>The weight of all that it has followed. Any thread may read it.</summary>
    public long FollowedBytes => Volatile.Read(ref followedBytes);

    public TimeSpan? NextDeadline => replies.Deadline;

    public void Emit(PrinterEvent happened)
    {
        // Nobody uses the panel here. It only copies the real printer's restarts.
        if (happened is not (Replied or PanelUsed))
        {
            events.Emit(happened);
        }

        if (happened is LabelPrinted(var label))
        {
            speaker?.NoteLabel(label.Number);
        }

        labels.Note(happened);
        replies.Note(happened);
    }

    /// <summary>The tape gets it at once, even in the middle of a batch.</summary>
    public void Add(Relayed happened)
    {
        Record(happened);
        backlog.Enqueue(happened);
    }

    /// <summary>To be called when the engine has nothing to do. True if there is more work now.</summary>
    public bool Step(PrintEngine engine)
    {
        if (!backlog.TryDequeue(out var happened))
        {
            replies.GiveUpIfLate();
            standing = new FollowerStanding(followed, replies.Deadline is not null || !engine.Printer.IsSettled);
            return false;
        }

        followed++;
        Interlocked.Add(ref followedBytes, happened.Weight);
        Follow(happened, engine);
        return true;
    }

    private void Record(Relayed happened)
    {
        PrinterEvent? exchanged = happened switch
        {
            Relayed.Sent sent => new InputArrived(sent.Bytes),
            Relayed.Answered(var bytes) => new Replied(Command.Panel, bytes),
            _ => null,
        };
        if (exchanged is not null && printer.Tape is { } tape)
        {
            tape.Emit(new ClockMoved(happened.At));
            tape.Emit(exchanged);
            tape.Emit(new SliceEnded(HasMoreWork: false));
        }
    }

    private void Follow(Relayed happened, PrintEngine engine)
    {
        switch (happened)
        {
            case Relayed.Sent(var connection, var transport, var bytes):
                BeginTurn(connection, transport);
                engine.Receive(next, bytes);
                next = next.Plus(bytes.Length);
                break;
            case Relayed.Answered(var bytes):
                replies.Add(bytes, onRestart: () => engine.Operate(new PanelAction.PowerCycle()));
                break;
            case Relayed.Connected:
                events.Emit(new RealPrinterConnected(printer.Address));
                break;
            case Relayed.Lost(var reason):
                NoteLoss(reason);
                break;
            case Relayed.Skipping:
                Warn(
                    DiagnosticCodes.LabelsUncertain,
                    $"the emulator has fallen {Limits.UnfollowedBytes >> 20} MiB behind the printer, "
                        + "so its labels and its recording have a gap, and the next labels may be wrong",
                    "check the output folder's disk; hosts are not affected"
                );
                break;
            case Relayed.Unheard when !hasToldOfUnheard:
                hasToldOfUnheard = true;
                Warn(
                    DiagnosticCodes.RepliesDropped,
                    "the printer has sent bytes that no host was there to read; they are on the wire view",
                    "keep a host connected until it has its replies"
                );
                break;
        }
    }

    // The real printer cannot see a hang-up, so the emulator is not told of one either.
    private void BeginTurn(int connection, ITransport transport)
    {
        if (connection != next.Connection)
        {
            next = new Position(connection, 0);
            speaker = transport;
            hasToldOfUnheard = false;
            events.Emit(new TurnBegan(connection, transport.Rules.Name));
        }
    }

    private void NoteLoss(string reason)
    {
        var sent = speaker is null ? "" : "; the last bytes that were sent may not have reached it";
        Warn(
            DiagnosticCodes.LineLost,
            $"the printer at {printer.Address} is missing ({reason}){sent}",
            "check it and its cable; hosts are held back until it is there again"
        );
        replies.Forget();
        labels.DoubtUnfinished("the printer went away");
    }

    private void Warn(string code, string cause, string fix) =>
        events.Report(Severity.Warning, Position.Panel, new Problem(code, cause, fix));
}
