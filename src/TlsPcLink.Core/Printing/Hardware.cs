using System.Collections.Immutable;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>The roll, the faults, and which of them the last print or feed found.</summary>
internal sealed class Hardware(Roll roll, Mending? mending, IEventSink events)
{
    private static readonly Problem MediaChanged = new(
        DiagnosticCodes.MediaChanged,
        "a new roll was loaded, which the printer reports once",
        FaultKind.Retry
    );

    private readonly bool[] found = new bool[FaultKind.All.Count];
    private readonly FaultCounts[] counts = new FaultCounts[FaultKind.All.Count];
    private bool isRollNew;

    public Roll Roll { get; private set; } = roll;

    /// <summary>
    /// The raised faults, in the order that the printer checks them. One that has begun has a count of 0.
    /// </summary>
    public ImmutableArray<PlannedFault> Faults { get; private set; } = [];

    public bool Has(Fault fault) =>
        Faults.Contains(new PlannedFault(fault, 0)) || (fault == Fault.OutOfLabels && Roll.LabelsLeft == 0);

    /// <summary>
    /// Whether the last print or feed found the fault. The status flags show this, not <see cref="Has"/>.
    /// </summary>
    public bool WasFound(Fault fault) => found[(int)fault];

    public void Raise(PlannedFault fault)
    {
        Clear(fault.Fault);
        counts[(int)fault.Fault] = default;
        var raised = Faults.Add(fault);
        Faults = [.. FaultKind.All.SelectMany(kind => raised.Where(planned => planned.Fault == kind.Fault))];
    }

    public void Clear(Fault fault) => Faults = Faults.RemoveAll(planned => planned.Fault == fault);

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
        foreach (var fault in Begun().Where(fault => FaultKind.Of(fault).Reply == feedback))
        {
            counts[(int)fault].ErrorReplies++;
            MendIfDue(fault);
        }
    }

    /// <summary>The host has been given the status. Two of the faults have no flag in it.</summary>
    public void NoteStatusSent()
    {
        foreach (var fault in Begun().Where(WasFound).Except([Fault.BatteryShorted, Fault.HeadTooHot]))
        {
            counts[(int)fault].StatusReplies++;
            MendIfDue(fault);
        }
    }

    public void Load(Roll next)
    {
        Roll = next;
        isRollNew = true;
    }

    /// <summary>A restart forgets what was found. It clears no fault.</summary>
    public void PowerUp()
    {
        Array.Clear(found);
        isRollNew = false;
    }

    public void LabelPrinted()
    {
        if (!Faults.IsEmpty)
        {
            Faults = [.. Faults.Select(fault => fault with { AfterLabels = Math.Max(fault.AfterLabels - 1, 0) })];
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
            found[(int)kind.Fault] = Has(kind.Fault) && !(isFeed && kind.Fault == Fault.HeadTooHot);
            if (WasFound(kind.Fault))
            {
                first ??= kind;
                counts[(int)kind.Fault].PrintsRefused += isFeed ? 0 : 1;
                events.Emit(new FaultStruck(kind.Fault));
            }
        }

        // A new roll is reported only once, so the panel's feed button leaves that report for the host.
        if (isRollNew && first?.Fault != Fault.TouchCellError && cause.Verb != Verb.Panel)
        {
            isRollNew = false;
            return (Feedback.MediaChanged, MediaChanged);
        }

        return first is null ? null : (first.Reply!.Value, first.Problem);
    }

    private IEnumerable<Fault> Begun() =>
        Faults.IsEmpty ? [] : Faults.Where(planned => planned.AfterLabels == 0).Select(planned => planned.Fault);

    private void MendIfDue(Fault fault)
    {
        if (mending?.IsDue(counts[(int)fault]) == true)
        {
            Clear(fault);
            events.Emit(new FaultMended(fault, counts[(int)fault].TimesTold));
        }
    }
}
