using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>The real printer is not there, for this reason.</summary>
internal sealed record RealPrinterLost(string Address, string Reason) : PrinterEvent;

/// <summary>
/// Lets the emulator follow a real exchange, on the printer's loop. It only listens: nothing goes back to the link. The
/// sinks get the real printer's replies in place of the emulator's own.
/// </summary>
internal sealed class Follower
{
    private readonly UnconfirmedLabels labels;
    private readonly ReplyJudge judge;
    private IEventSink sinks = null!;
    private ITransport? speaker;
    private bool hasToldOfUnread;
    private bool wasConnected;

    public Follower(PrinterModel model)
    {
        var toSinks = new Listener(happened => sinks.Emit(happened));
        labels = new UnconfirmedLabels(model, toSinks);
        judge = new ReplyJudge(labels, toSinks);
    }

    /// <summary>
    /// The loop's clock, which stands still. The follower moves the emulator's time itself, since only the link knows
    /// how long bytes take on the cable.
    /// </summary>
    public static TimeProvider Time { get; } = new StoppedTime();

    /// <summary>Gives what the engine must tell its events to.</summary>
    public IEventSink Before(IEventSink next)
    {
        sinks = next;
        return new Listener(Note);
    }

    /// <summary>To be called when the engine has nothing to do.</summary>
    public void Follow(PrinterEvent happened, TimeSpan at, PrintEngine engine)
    {
        labels.Now = at;
        if (engine.Printer.NextDeadline is null)
        {
            // The printer must reach that time before it gets new bytes, or half a command would time out at once.
            engine.AdvanceTo(at);
            engine.Run();
        }

        switch (happened)
        {
            case HostBegan(var connection, var transport):
                // The real printer cannot see a hang-up, so the emulator is not told of one either.
                speaker = transport;
                hasToldOfUnread = false;
                sinks.Emit(new TurnBegan(connection, transport.Rules.Name));
                break;
            case BytesSent { Bytes.IsEmpty: false } sent:
                engine.Receive(sent.Start, sent.Bytes);
                break;
            case BytesSent:
                TimeOut(engine);
                break;
            case ReplyPaired(var reply):
                Follow(reply, engine);
                break;
            case ReplyOverdue(var expected):
                judge.NoteOverdue(expected);
                break;
            case RealPrinterConnected:
                wasConnected = true;
                sinks.Emit(happened);
                break;
            case RealPrinterLost lost:
                NoteLoss(lost, engine);
                break;
            default:
                WarnOf(happened);
                break;
        }
    }

    private static void TimeOut(PrintEngine engine) => engine.AdvanceTo(engine.Printer.NextDeadline ?? default);

    private void Note(PrinterEvent happened)
    {
        // Nobody uses the panel here. It only copies the real printer's restarts.
        if (happened is not (Replied or PanelUsed))
        {
            sinks.Emit(happened);
        }

        if (happened is LabelPrinted(var label))
        {
            speaker?.NoteLabel(label.Number);
        }

        labels.Note(happened);
        judge.Note(happened);
    }

    private void Follow(ActualReply reply, PrintEngine engine)
    {
        if (reply.Expected?.Cause.Verb == Verb.Unfinished && engine.Printer.NextDeadline is not null)
        {
            TimeOut(engine);
            engine.Run();
        }

        judge.Judge(reply);
        if (reply.IsRestart)
        {
            engine.Operate(new PanelAction.PowerCycle());
        }
    }

    private void NoteLoss(RealPrinterLost lost, PrintEngine engine)
    {
        var sent = speaker is null || !wasConnected ? "" : "; the last bytes that were sent may not have reached it";
        Warn(
            DiagnosticCodes.LineLost,
            $"the printer at {lost.Address} is missing ({lost.Reason}){sent}",
            "check it and its cable; hosts are held back until it is there again"
        );
        if (wasConnected)
        {
            wasConnected = false;
            TimeOut(engine);
            labels.DoubtUnfinished("the printer went away");
            labels.NotePossibleReset(engine.Printer.CaptureState());
        }
    }

    private void WarnOf(PrinterEvent happened)
    {
        switch (happened)
        {
            case ServerGreeted(var greeting):
                Warn(DiagnosticCodes.LineLost, greeting.Cause, greeting.Fix);
                break;
            case InputDiscarded discarded:
                sinks.Emit(discarded);
                Warn(
                    DiagnosticCodes.LineLost,
                    $"{discarded.Bytes} bytes that hosts sent never reached the printer",
                    "look at what has printed, and send the rest again"
                );
                break;
            case FollowerSkips:
                Warn(
                    DiagnosticCodes.LabelsUncertain,
                    $"the emulator has fallen {Limits.UnfollowedBytes >> 20} MiB behind the printer, "
                        + "so its labels have a gap, and the next labels may be wrong",
                    "check the output folder's disk; hosts are not affected"
                );
                break;
            case RepliesUnread when !hasToldOfUnread:
                hasToldOfUnread = true;
                Warn(
                    DiagnosticCodes.RepliesDropped,
                    "the printer has sent bytes that no host was there to read; they are on the wire view",
                    "keep a host connected until it has its replies"
                );
                break;
        }
    }

    private void Warn(string code, string cause, string fix) =>
        sinks.Report(Severity.Warning, Position.Panel, new Problem(code, cause, fix));

    private sealed class StoppedTime : TimeProvider
    {
        public override long GetTimestamp() => 0;
    }
}
