using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>The journal of one printer of a host's run, as a verdict sees it: no reset has hidden anything.</summary>
/// <param name="Name">Null for the command's own printer, and for one that was made without a name.</param>
/// <param name="Setup">What the printer was started with.</param>
/// <param name="Journal">Read it once the printer has stopped.</param>
internal sealed record PrinterRecord(string? Name, PrinterSetup Setup, Journal Journal)
{
    // Room for every label to be printed several times over, and for each to be a large one.
    private const int LabelsPerExpected = 4;
    private const int BytesPerLabel = 2 << 10;

    /// <summary>The file that it was recorded to. Null if there is none.</summary>
    public string? Transcript { get; init; }

    public IReadOnlyList<PrintedLabel> Labels => field ??= Journal.Labels.Evidence();

    public IReadOnlyList<PrintedStrip> Strips => field ??= Journal.Strips.Evidence();

    public IEnumerable<Diagnostic> Diagnostics =>
        from entry in Journal.Errors.Evidence().Concat(Journal.Warnings.Evidence())
        orderby entry.Number
        select entry.Diagnostic;

    /// <summary>Words to put after a noun. None for a printer without a name.</summary>
    public string Whereabouts => Name is null ? "" : $" on printer {Name}";

    /// <summary>More was printed than the journal has room for.</summary>
    public bool IsCut => Labels.Count < Journal.Labels.Added || Strips.Count < Journal.Strips.Added;

    public bool LeavesStripUncut => FindDiagnostic(DiagnosticCodes.StripNotCut) is not null;

    /// <summary>The room for a run that should print about so many labels.</summary>
    public static Retention RoomFor(int expectedLabels) =>
        new(
            Limits.JudgedLabels + (LabelsPerExpected * expectedLabels),
            Limits.JudgedLabelBytes + ((long)LabelsPerExpected * BytesPerLabel * expectedLabels)
        )
        {
            IsEvidence = true,
        };

    /// <summary>The first with this code. Null if there was none.</summary>
    public Diagnostic? FindDiagnostic(string code) =>
        Journal.Tallies.FirstOrDefault(tally => tally.First.Code == code).First;

    public bool HasMoreOften(string code, PrinterRecord other) => CountOf(code) > other.CountOf(code);

    public long BytesDiscardedBy(DiscardCause cause) =>
        Journal.Discards.Where(discarded => discarded.Cause == cause).Sum(discarded => discarded.Bytes);

    private long CountOf(string code) =>
        Journal.Tallies.Where(tally => tally.First.Code == code).Sum(tally => tally.Count);
}
