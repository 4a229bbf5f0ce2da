using System.Runtime.InteropServices;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>What a printer has done lately, for tests and the front panel to read from other threads.</summary>
internal sealed class History(int mostLabels, long mostBytes, bool keepsPictures) : PrinterObserver
{
    // An image that many labels share is weighed with one label in so many, so that its weight never leaves the list before it does.
    private const int LabelsPerWeighing = 100;

    private readonly Lock gate = new();
    private readonly List<byte> replies = [];
    private readonly HashSet<StoredImage> weighed = [];

    public Ring<PrintedLabel> Labels { get; } = new(mostLabels, mostBytes);

    public Ring<PrintedStrip> Strips { get; } = new(mostLabels, mostBytes / 4);

    public Ring<Diagnostic> Diagnostics { get; } = new(Limits.KeptDiagnostics);

    public Ring<WireEntry> Wire { get; } = new(Limits.KeptWireEntries);

    /// <summary>For a test, which must not lose a label.</summary>
    public static History OfEveryLabel() => new(int.MaxValue, long.MaxValue, keepsPictures: true);

    /// <summary>For a server, which may run for ever.</summary>
    public static History Bounded() => new(Limits.ListedLabels, Limits.ListedLabelBytes, keepsPictures: false);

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
    }

    public override void OnCommand(Command command, Unit unit) => Wire.Add(new WireEntry(command, unit, null, null));

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        if (cause is not BadCommand { RunLength: > 0 })
        {
            Wire.Add(new WireEntry(cause, default, bytes.ToArray(), null));
        }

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
        Diagnostics.Add(diagnostic);
        Wire.Add(new WireEntry(Command.Panel, default, null, diagnostic));
    }

    public override void OnLabel(PrintedLabel label)
    {
        if (Labels.Added % LabelsPerWeighing == 0)
        {
            weighed.Clear();
        }

        if (!keepsPictures)
        {
            label.ForgetPng();
        }

        var weight = label.Weight;
        foreach (var field in label.Label.Fields)
        {
            weight += field.Image is { } image && weighed.Add(image) ? Weight(image) : 0;
        }

        Labels.Add(label, weight);
    }

    public override void OnStrip(PrintedStrip strip) => Strips.Add(strip, strip.Png.Length);

    private static int Weight(StoredImage image) =>
        image.File.Length + (image.Bands.Length * 32) + (image.Bands is [var only] ? only.Bits.Length : 0);
}
