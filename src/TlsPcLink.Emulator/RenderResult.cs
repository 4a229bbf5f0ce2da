using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink;

/// <summary>All that a job made a fresh printer do.</summary>
public sealed class RenderResult
{
    internal RenderResult(Journal journal)
    {
        Labels = journal.Labels.ToArray();
        Strips = journal.Strips.ToArray();
        Diagnostics = journal.Diagnostics;
        OmittedDiagnostics = journal.OmittedDiagnostics;
        Replies = journal.Replies();
    }

    /// <summary>In the order printed.</summary>
    public IReadOnlyList<PrintedLabel> Labels { get; }

    /// <summary>The strips of continuous media, in the order cut.</summary>
    public IReadOnlyList<PrintedStrip> Strips { get; }

    /// <summary>The last 1,000 errors and the last 1,000 warnings, oldest first.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>How many older errors and warnings <see cref="Diagnostics"/> lacks.</summary>
    public long OmittedDiagnostics { get; }

    /// <summary>
    /// What the printer sent, one character for each byte (Latin-1). At least the last 1 MiB is kept.
    /// </summary>
    public string Replies { get; }
}
