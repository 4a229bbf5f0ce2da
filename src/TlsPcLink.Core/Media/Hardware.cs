using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Media;

/// <summary>The roll and the faults: what is physically so, and what the last print or feed found.</summary>
internal sealed class Hardware(Roll roll)
{
    private static readonly Problem MediaChanged = new(
        DiagnosticCodes.MediaChanged,
        "a new roll was loaded, which the printer reports once",
        "send the command again"
    );

    // By fault: how many labels until it begins, 0 once it has, null if it is not raised.
    private readonly int?[] labelsUntil = new int?[FaultKind.All.Count];
    private readonly bool[] found = new bool[FaultKind.All.Count];
    private bool isRollNew;

    public Roll Roll { get; private set; } = roll;

    public int? LabelsUntil(Fault fault) => labelsUntil[(int)fault];

    public bool Has(Fault fault) => LabelsUntil(fault) == 0 || (fault == Fault.OutOfLabels && Roll.LabelsLeft == 0);

    /// <summary>The status flags show this, not the present.</summary>
    public bool WasFound(Fault fault) => found[(int)fault];

    public void Raise(PlannedFault fault) => labelsUntil[(int)fault.Fault] = fault.AfterLabels;

    public void Clear(Fault fault) => labelsUntil[(int)fault] = null;

    public void Load(Roll next) => (Roll, isRollNew) = (next, true);

    /// <summary>A restart forgets what was found. It mends nothing.</summary>
    public void PowerUp()
    {
        Array.Clear(found);
        isRollNew = false;
    }

    public void LabelPrinted()
    {
        for (var i = 0; i < labelsUntil.Length; i++)
        {
            labelsUntil[i] -= labelsUntil[i] > 0 ? 1 : 0;
        }
    }

    /// <summary>Looks for every fault before the media moves, and gives the first.</summary>
    public (Feedback Feedback, Problem Problem)? Check(Command cause)
    {
        var isFeed = cause.Verb is Verb.FeedLabel or Verb.FeedToCut or Verb.Panel;
        FaultKind? first = null;
        for (var i = 0; i < FaultKind.All.Count; i++)
        {
            var kind = FaultKind.All[i];
            found[(int)kind.Fault] = Has(kind.Fault) && !(isFeed && kind.Fault == Fault.HeadTooHot);
            first ??= WasFound(kind.Fault) ? kind : null;
        }

        // The panel's feed button must not use up the one report that the host is due.
        if (isRollNew && first?.Fault != Fault.TouchCellError && cause.Verb != Verb.Panel)
        {
            isRollNew = false;
            return (Feedback.MediaChanged, MediaChanged);
        }

        return first is null ? null : (first.Feedback, first.Problem);
    }
}
