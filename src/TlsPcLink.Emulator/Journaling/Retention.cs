using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>How much room the shelves of a <see cref="Journal"/> have.</summary>
internal sealed record Retention(int Labels, long LabelBytes)
{
    /// <summary>For a test that embeds the printer, which must not lose a label.</summary>
    public static Retention Library { get; } = new(int.MaxValue, long.MaxValue) { KeepsPictures = true };

    /// <summary>For a server, which may run for ever.</summary>
    public static Retention Server { get; } =
        new(Limits.ListedLabels, Limits.ListedLabelBytes) { InputBytes = Limits.KeptInputBytes };

    /// <summary>For a printer whose labels nobody looks at.</summary>
    public static Retention LastLabel { get; } = new(1, Limits.ListedLabelBytes);

    public int WireEntries { get; init; } = Limits.KeptWireEntries;

    /// <summary>For errors, and as much again for warnings.</summary>
    public int Diagnostics { get; init; } = Limits.KeptDiagnostics;

    /// <summary>With 0, the wire has no replies either.</summary>
    public int ReplyBytes { get; init; } = Limits.UnreadReplyBytes;

    /// <summary>For the bytes that hosts have sent.</summary>
    public int InputBytes { get; init; }

    /// <summary>Without it, a label is drawn again when its picture is wanted.</summary>
    public bool KeepsPictures { get; init; }

    /// <summary>A full shelf keeps its first items, as suits one job. Otherwise it keeps the latest.</summary>
    public bool KeepsFirst { get; init; }

    /// <summary>A verdict will rest on it, so a host that clears the lists only hides their items.</summary>
    public bool IsEvidence { get; init; }
}
