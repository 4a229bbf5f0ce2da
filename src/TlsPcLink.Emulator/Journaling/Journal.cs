using System.Runtime.CompilerServices;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Images;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// The one account of what a printer has done. It has one rule: each kind of thing has a shelf of its own, and a full
/// shelf counts what it omits. So its memory is bounded, its counts are exact, and no warning pushes an error out.
/// Other threads may read it while the printer runs.
/// </summary>
internal sealed partial class Journal(Retention retention) : IEventSink
{
    // An image that many labels share is counted with one label in every so many. Its weight then stays on the shelf
    // for about as long as the image stays in memory.
    private const int LabelsPerWeighing = 100;

    private readonly Lock gate = new();
    private readonly HashSet<StoredImage> weighed = [];

    // A record's warning comes before its label has a number, so the two are joined when the label prints.
    private readonly ConditionalWeakTable<Diagnostic, StrongBox<int>> firstLabels = [];
    private long diagnosticsEver;
    private volatile int toldRollCount = -1;

    /// <summary>Tells this journal's cursors from those of another printer, or of one before a restart.</summary>
    public long Id { get; } = Random.Shared.NextInt64();

    public Retention Retention => retention;

    public Shelf<PrintedLabel> Labels { get; } =
        NewShelf<PrintedLabel>(retention, retention.Labels, retention.LabelBytes);

    public Shelf<PrintedStrip> Strips { get; } =
        NewShelf<PrintedStrip>(retention, retention.Labels, retention.LabelBytes / 4);

    // Each strip has a label, so the index holds the strip of every label that is listed.
    public StripIndex StripIndex { get; } = new(retention.Labels);

    public Shelf<DiagnosticEntry> Errors { get; } = NewShelf<DiagnosticEntry>(retention, retention.Diagnostics);

    public Shelf<DiagnosticEntry> Warnings { get; } = NewShelf<DiagnosticEntry>(retention, retention.Diagnostics);

    public UncertainLabels Uncertain { get; } = new();

    /// <summary>As the printer last told a host. Null if it has not, or if the media has moved since.</summary>
    public int? ToldRollCount => toldRollCount >= 0 ? toldRollCount : null;

    /// <summary>The number of the latest diagnostic.</summary>
    public long DiagnosticsEver => Volatile.Read(ref diagnosticsEver);

    public Diagnostic[] Diagnostics =>
        Array.ConvertAll(DiagnosticsBetween(0, DiagnosticsEver), entry => entry.Diagnostic);

    public long OmittedDiagnostics => Errors.Omitted + Warnings.Omitted;

    /// <summary>The listed errors and warnings with a number above the one and up to the other, oldest first.</summary>
    public DiagnosticEntry[] DiagnosticsBetween(long after, long last) =>
        [
            .. Errors
                .ToArray()
                .Concat(Warnings.ToArray())
                .Where(entry => entry.Number > after && entry.Number <= last)
                .OrderBy(entry => entry.Number),
        ];

    /// <summary>The number of the first label that a diagnostic has marked. Null if it has marked none.</summary>
    public int? LabelOf(Diagnostic diagnostic) =>
        firstLabels.TryGetValue(diagnostic, out var label) ? label.Value : null;

    public void Emit(PrinterEvent happened)
    {
        switch (happened)
        {
            case Diagnosed(var diagnostic):
                Add(diagnostic);
                break;
            case LabelPrinted(var label):
                Add(label);
                break;
            case StripSaved(var strip):
                StripIndex.Add(strip);
                Strips.Add(strip, strip.Png.Length);
                break;
            case LabelsDoubted doubted:
                Uncertain.Add(doubted);
                break;
            case LabelsConfirmed confirmed:
                Uncertain.Remove(confirmed);
                break;
            case Replied(var command, var data) when ReplyWords.RollCountOf(command.Verb, data) is { } count:
                toldRollCount = count;
                break;
            case FedBlank or RealPrinterConnected:
                toldRollCount = -1;
                break;
            case ResetDone:
                ForgetLabels();
                Errors.Clear();
                Warnings.Clear();
                break;
        }

        NoteOnWire(happened);
        NoteInJobs(happened);
        NoteAsEvidence(happened);
    }

    public void ForgetLabels()
    {
        Labels.Clear();
        Strips.Clear();
        ForgetJobs();
    }

    private static Shelf<T> NewShelf<T>(Retention retention, int mostItems, long mostWeight = long.MaxValue) =>
        new(mostItems, mostWeight) { KeepsFirst = retention.KeepsFirst, IsEvidence = retention.IsEvidence };

    private static int Weight(StoredImage image) =>
        image.File.Length + (image.Bands.Length * 32) + (image.Bands is [var only] ? only.Bits.Length : 0);

    private void Add(Diagnostic diagnostic)
    {
        var entry = new DiagnosticEntry(diagnostic) { Number = diagnosticsEver + 1 };
        (entry.IsError ? Errors : Warnings).Add(entry);
        AddToWire(entry);
        Volatile.Write(ref diagnosticsEver, entry.Number);
    }

    private void Add(PrintedLabel label)
    {
        toldRollCount = -1;
        if (Labels.Added % LabelsPerWeighing == 0)
        {
            weighed.Clear();
        }

        var kept = retention.KeepsPictures ? label : label.WithoutPng();
        var weight = kept.Weight;
        foreach (var field in label.Label.Fields)
        {
            if (field.Image is { } image && weighed.Add(image))
            {
                weight += Weight(image);
            }
        }

        foreach (var diagnostic in label.Label.Diagnostics)
        {
            firstLabels.TryAdd(diagnostic, new StrongBox<int>(label.Number));
        }

        StripIndex.Add(label);
        Labels.Add(kept, weight);
    }
}
