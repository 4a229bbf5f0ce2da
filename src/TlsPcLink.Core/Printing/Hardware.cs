using System.Collections.Immutable;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>The roll, the faults, and which of them the last print or feed found.</summary>
internal sealed class Hardware(Roll roll, Mending? mending, IEventSink events, Func<TimeSpan> now)
{
    private static readonly Problem MediaChanged = new(
        DiagnosticCodes.MediaChanged,
        "a new roll was loaded, which the printer reports once",
        FaultKind.Retry
    );

    private readonly bool[] found = new bool[FaultKind.All.Count];
    private readonly FaultCounts[] counts = new FaultCounts[FaultKind.All.Count];
    private readonly RollEnd rollEnd = new(now);
    private bool isRollNew;

    public Roll Roll { get; private set; } = roll;

    /// <summary>
    /// The raised faults, in the order that the printer checks them. One that has begun has a count of 0.
    /// </summary>
    public ImmutableArray<PlannedFault> Faults { get; private set; } = [];

    /// <inheritdoc cref="RollEnd.FreshRollAt"/>
    public TimeSpan? FreshRollAt => rollEnd.FreshRollAt;

    public bool IsRaised(Fault fault) => Faults.Any(planned => planned.Fault == fault);

    public bool Has(Fault fault) => HasBegun(fault) || (fault == Fault.OutOfLabels && Roll.LabelsLeft == 0);

    /// <summary>
    /// Whether the last print or feed found the fault. The status flags show this, not <see cref="Has"/>.
    /// </summary>
    public bool WasFound(Fault fault) => found[(int)fault];

    public void Raise(PlannedFault fault)
    {
        Clear(fault.Fault);
        counts[(int)fault.Fault] = default;
        if (fault.Fault == Fault.RollEnds)
        {
            Roll.EndAfter(fault.AfterLabels);
        }

        var raised = Faults.Add(CountedDown(fault, printedLabels: 0));
        Faults = [.. FaultKind.All.SelectMany(kind => raised.Where(planned => planned.Fault == kind.Fault))];
    }

    public void Clear(Fault fault)
    {
        Faults = Faults.RemoveAll(planned => planned.Fault == fault);
        if (fault == Fault.RollEnds)
        {
            rollEnd.Forget();
        }
    }

    /// <summary>Whether a fault that strikes only once is due. It is then cleared.</summary>
    public bool TakeOnce(Fault fault)
    {
        var isDue = Has(fault);
        if (isDue)
        {
            Clear(fault);
        }

        return isDue;
    }

    /// <summary>The host has been given this feedback character.</summary>
    public void NoteFeedbackSent(Feedback feedback)
    {
        foreach (var fault in Begun().Where(fault => ShownKind(fault).Reply == feedback))
        {
            counts[(int)fault].ErrorReplies++;
            MendIfDue(fault);
        }
    }

    /// <summary>The host has been given the status.</summary>
    public void NoteStatusSent()
    {
        foreach (
            var fault in Begun().Where(fault => WasFound(ShownKind(fault).Fault) && ShownKind(fault).HasStatusFlag)
        )
        {
            events.Emit(new FaultStruck(fault));
            counts[(int)fault].StatusReplies++;
            MendIfDue(fault);
        }
    }

    /// <summary>The host has been given the roll's count.</summary>
    public void NoteCountSent()
    {
        if (mending is not null && IsRaised(Fault.RollEnds) && rollEnd.NoteCountRead(Roll.LabelsLeft))
        {
            events.Emit(new FaultStruck(Fault.RollEnds));
        }
    }

    public void Load(Roll next)
    {
        Clear(Fault.RollEnds);
        Roll = next;
        isRollNew = true;
    }

    /// <summary>A restart forgets what was found. It clears no fault.</summary>
    public void PowerUp()
    {
        Array.Clear(found);
        isRollNew = false;
    }

    /// <summary>A label of this roll has passed the head. A blank one counts only towards the roll's end.</summary>
    public void UseLabel(Roll used, bool isPrinted)
    {
        used.UseLabel();
        if (!Faults.IsEmpty)
        {
            rollEnd.NoteMove();
            Faults = [.. Faults.Select(fault => CountedDown(fault, isPrinted ? 1 : 0))];
        }
    }

    /// <summary>Checks for every fault before the media moves, and returns the first.</summary>
    public (Feedback Feedback, Problem Problem)? Check(Command cause)
    {
        var isFeed = cause.Verb is Verb.FeedLabel or Verb.FeedToCut or Verb.Panel;
        FaultKind? first = null;
        for (var i = 0; i < FaultKind.Checked.Count; i++)
        {
            var kind = FaultKind.Checked[i];
            found[(int)kind.Fault] = Has(kind.Fault) && (kind.StopsFeeds || !isFeed);
            if (WasFound(kind.Fault))
            {
                first ??= kind;
                counts[(int)kind.Fault].PrintsRefused += isFeed ? 0 : 1;
            }
        }

        // A new roll is reported only once, so the panel's feed button leaves that report for the host.
        if (isRollNew && first?.Fault != Fault.TouchCellError && cause.Verb != Verb.Panel)
        {
            isRollNew = false;
            return (Feedback.MediaChanged, MediaChanged);
        }

        if (first is null)
        {
            return null;
        }

        // A host learns only of the first fault, and nothing of a feed from the panel.
        foreach (var fault in Begun().Where(fault => cause.Verb != Verb.Panel && ShownKind(fault) == first))
        {
            events.Emit(new FaultStruck(fault));
        }

        var needsRoll = first.Fault == Fault.OutOfLabels && !HasBegun(Fault.OutOfLabels);
        return (first.Reply!.Value, needsRoll ? first.Problem with { Fix = FixOfEmptyRoll(cause) } : first.Problem);
    }

    private static string FixOfEmptyRoll(Command cause) =>
        cause.Verb == Verb.Panel
            ? $"load a roll, then {FaultKind.Retry}"
            : $"load a roll, and once the printer has reported that with F, {FaultKind.Retry}";

    private static FaultKind ShownKind(Fault fault) => FaultKind.Of(FaultKind.Of(fault).ShowsAs);

    private PlannedFault CountedDown(PlannedFault fault, int printedLabels) =>
        fault with
        {
            AfterLabels =
                fault.Fault == Fault.RollEnds ? Roll.LabelsLeft : Math.Max(fault.AfterLabels - printedLabels, 0),
        };

    private bool HasBegun(Fault fault) => Faults.Contains(new PlannedFault(fault, 0));

    private IEnumerable<Fault> Begun() =>
        Faults.IsEmpty ? [] : Faults.Where(planned => planned.AfterLabels == 0).Select(planned => planned.Fault);

    private void MendIfDue(Fault fault)
    {
        if (mending?.IsDue(counts[(int)fault]) != true)
        {
            return;
        }

        if (fault == Fault.RollEnds)
        {
            rollEnd.CallOperator();
        }
        else
        {
            Clear(fault);
            events.Emit(new FaultMended(fault, counts[(int)fault].TimesTold));
        }
    }
}
