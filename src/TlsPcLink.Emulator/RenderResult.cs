using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink;

/// <summary>All that a job made a fresh printer do.</summary>
public sealed class RenderResult
{
    internal RenderResult(History history)
    {
        Labels = history.Labels.ToArray();
        Strips = history.Strips.ToArray();
        Diagnostics = history.Diagnostics;
        Replies = history.Replies();
    }

    /// <summary>In the order printed.</summary>
    public IReadOnlyList<PrintedLabel> Labels { get; }

    /// <summary>The strips of continuous media, in the order cut.</summary>
    public IReadOnlyList<PrintedStrip> Strips { get; }

    /// <summary>The last 1,000 errors and warnings, oldest first.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>
    /// What the printer sent, one character for each byte (Latin-1). At least the last 1 MiB is kept.
    /// </summary>
    public string Replies { get; }
}
