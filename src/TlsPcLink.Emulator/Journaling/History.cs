using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>What a printer has done lately, for tests and the front panel to read from other threads.</summary>
internal sealed class History(int mostLabels, long mostBytes, bool keepsPictures) : PrinterObserver
{
    // An image that many labels share is counted with one label in every so many. Its weight then stays in the list
    // for about as long as the image stays in memory.
    private const int LabelsPerWeighing = 100;

    private readonly Lock gate = new();
    private readonly List<byte> replies = [];
    private readonly HashSet<StoredImage> weighed = [];

    // A record's warning comes before its label has a number, so the two are joined when the label prints.
    private readonly ConditionalWeakTable<Diagnostic, StrongBox<int>> firstLabels = [];

    public bool KeepsPictures => keepsPictures;

    public Ring<PrintedLabel> Labels { get; } = new(mostLabels, mostBytes);

    public Ring<PrintedStrip> Strips { get; } = new(mostLabels, mostBytes / 4);

    public Ring<DiagnosticEntry> DiagnosticEntries { get; } = new(Limits.KeptDiagnostics);

    public Diagnostic[] Diagnostics => Array.ConvertAll(DiagnosticEntries.ToArray(), entry => entry.Diagnostic);

    public WireLog Wire { get; } = new();

    public JobLog Jobs { get; } = new(Math.Min(mostLabels, Limits.ListedLabels));

    // Each strip has a label, so the index holds the strip of every label that is listed.
    public StripIndex StripIndex { get; } = new(mostLabels);

    /// <summary>For a test, which must not lose a label.</summary>
    public static History OfEveryLabel() => new(int.MaxValue, long.MaxValue, keepsPictures: true);

    /// <summary>For a server, which may run for ever.</summary>
    public static History Bounded() => new(Limits.ListedLabels, Limits.ListedLabelBytes, keepsPictures: false);

    /// <summary>For a server without a front panel, where nobody looks at the labels.</summary>
    public static History OfLastLabel() => new(1, Limits.ListedLabelBytes, keepsPictures: false);

    /// <summary>The number of the first label that a diagnostic has marked. Null if it has marked none.</summary>
    public int? LabelOf(Diagnostic diagnostic) =>
        firstLabels.TryGetValue(diagnostic, out var label) ? label.Value : null;

    public string Replies()
    {
        lock (gate)
        {
            return Encoding.Latin1.GetString(CollectionsMarshal.AsSpan(replies));
        }
    }

    public void ForgetLabels()
    {
        Labels.Clear();
        Strips.Clear();
        Jobs.Clear();
    }

    /// <summary>Forgets all but the wire, where a reset should still show.</summary>
    public void Clear()
    {
        ForgetLabels();
        DiagnosticEntries.Clear();
        Wire.NoteReset();
        lock (gate)
        {
            replies.Clear();
        }
    }

    public override void OnTime(TimeSpan clock) => Jobs.NoteTime(clock);

    public override void OnHost(int connection, string port) => Jobs.NoteHost(connection, port);

    public override void OnCommand(Command command, Unit unit)
    {
        Wire.AddCommand(command, unit);
        Jobs.NoteCommand(command);
    }

    public override void OnErrorRun(ErrorRun run) => Wire.Extend(run);

    public override void OnSliceEnd(bool hasMoreWork) => Wire.EndSlice();

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        Wire.AddReply(cause, bytes);
        lock (gate)
        {
            if (replies.Count + bytes.Length > 2 * Limits.UnreadReplyBytes)
            {
                replies.RemoveRange(0, Math.Max(replies.Count - Limits.UnreadReplyBytes, 0));
            }

            replies.AddRange(bytes);
        }
    }

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        var entry = new DiagnosticEntry(diagnostic) { Number = DiagnosticEntries.Added + 1 };
        DiagnosticEntries.Add(entry);
        Wire.AddDiagnostic(entry);
        Jobs.Add(diagnostic);
    }

    public override void OnLabel(PrintedLabel label)
    {
        if (Labels.Added % LabelsPerWeighing == 0)
        {
            weighed.Clear();
        }

        var kept = keepsPictures ? label : label.WithoutPng();
        var weight = kept.Weight;
        foreach (var field in label.Label.Fields)
        {
            if (field.Image is { } image && weighed.Add(image))
            {
                weight += Weight(image);
            }
        }

        NoteDiagnosticsOf(label);
        StripIndex.Add(label);
        Labels.Add(kept, weight);
        Wire.NoteLabel(label);
        Jobs.Add(label);
    }

    public override void OnStrip(PrintedStrip strip)
    {
        StripIndex.Add(strip);
        Strips.Add(strip, strip.Png.Length);
    }

    private static int Weight(StoredImage image) =>
        image.File.Length + (image.Bands.Length * 32) + (image.Bands is [var only] ? only.Bits.Length : 0);

    private void NoteDiagnosticsOf(PrintedLabel label)
    {
        foreach (var port in label.Label.Refused)
        {
            Note(port.Error);
        }

        foreach (var field in label.Label.Fields)
        {
            foreach (var warning in field.Warnings)
            {
                Note(warning);
            }
        }

        void Note(Diagnostic diagnostic) => firstLabels.TryAdd(diagnostic, new StrongBox<int>(label.Number));
    }
}
