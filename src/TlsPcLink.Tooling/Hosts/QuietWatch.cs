using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Tells when a host that never ends is done: no label has printed for the quiet time, counted from its first byte. It
/// listens to all printers of a run.
/// </summary>
internal sealed class QuietWatch(TimeSpan quietTime, TimeProvider time) : IEventSink
{
    public static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(25);

    private readonly Lock gate = new();
    private long? quietSince;
    private long startedAt = time.GetTimestamp();
    private TimeSpan? timeToFirstByte;
    private Fault? unanswered;
    private bool hasPolledSince;
    private bool awaitedRoll;

    /// <summary>
    /// A host that gets no answer acts only at its own timeout, which may be longer than the quiet time. With this set,
    /// it is not quiet until it has sent more work or reported an error.
    /// </summary>
    public bool WaitsForHostsTimeout { get; init; }

    /// <summary>That wait is all that keeps the host from being quiet, and the host is not known to be stuck.</summary>
    public bool IsQuietAtTimeLimit => unanswered is Fault.SwitchedOff || (unanswered is not null && hasPolledSince);

    public void Emit(PrinterEvent happened)
    {
        lock (gate)
        {
            switch (happened)
            {
                case InputArrived(var bytes):
                    quietSince ??= time.GetTimestamp();
                    timeToFirstByte ??= time.GetElapsedTime(startedAt);
                    hasPolledSince = true;
                    var isWork = unanswered != Fault.SwitchedOff && !Questions.MayBeAmong(bytes.Span);
                    unanswered = isWork ? null : unanswered;
                    break;
                case FaultStruck(var fault) when WaitsForHostsTimeout && FaultKind.Of(fault).GetsNoAnswer:
                    unanswered = fault;
                    hasPolledSince = false;
                    break;
                case PanelUsed(PanelAction.ClearFault, _):
                    unanswered = null;
                    Restart();
                    break;
                case LabelPrinted or FaultMended:
                    Restart();
                    break;
            }
        }
    }

    /// <summary>The host is started, perhaps again, and may be slow to send its first byte.</summary>
    public void NoteStart()
    {
        lock (gate)
        {
            quietSince = null;
            startedAt = time.GetTimestamp();
        }
    }

    /// <summary>To be asked every <see cref="LookEvery"/>.</summary>
    public bool IsQuiet(PrinterEmulator[] printers, bool hasReported)
    {
        var isBusy = printers.Any(printer => printer.IsAtWork || printer.Snapshot.Printer.Status.IsPaused);
        var awaitsRoll = printers.Any(printer =>
            printer.Setup.Mending is not null
            && printer.Snapshot.Printer.Faults.Any(fault => fault.Fault == Fault.RollEnds)
        );
        lock (gate)
        {
            var hasRollCome = awaitedRoll && !awaitsRoll;
            awaitedRoll = awaitsRoll;
            if (isBusy || hasRollCome || (unanswered is not null && !hasReported))
            {
                Restart();
            }

            var needed = awaitsRoll ? quietTime + RollEnd.TimeToFetchRoll : quietTime;

            // A restarted host may have no work left. It gets twice the time that its first start took to send a byte.
            return quietSince is { } since
                ? time.GetElapsedTime(since) >= needed
                : time.GetElapsedTime(startedAt) >= needed + (2 * timeToFirstByte);
        }
    }

    private void Restart() => quietSince = quietSince is null ? null : time.GetTimestamp();
}
