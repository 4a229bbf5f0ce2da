using System.Runtime.CompilerServices;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink;

/// <summary>A label that came out of the printer.</summary>
public sealed class PrintedLabel
{
    private readonly PrinterModel model;
    private readonly byte[]? png;
    private Bitmap? dots;
    private StrongBox<Fingerprint>? fingerprint;

    internal PrintedLabel(int number, Label label, byte[]? png, PrinterModel model, StripPlace? onStrip)
    {
        Number = number;
        Label = label;
        OnStrip = onStrip;
        this.png = png;
        this.model = model;
    }

    /// <summary>Counts from 1, or on from what the output folder held.</summary>
    public int Number { get; }

    /// <summary>In dots.</summary>
    public int Width => Label.Width;

    /// <summary>In dots.</summary>
    public int Height => Label.Height;

    /// <summary>The fields, in the order that they were stored.</summary>
    public IReadOnlyList<PrintedField> Fields => field ??= [.. Label.Fields.Select(placed => new PrintedField(placed))];

    /// <summary>
    /// True if the label was stopped part-way, which only happens with real timing. The rest of it is blank.
    /// </summary>
    public bool IsCancelled => Label.CancelledAtRow is not null;

    internal Label Label { get; }

    internal byte[] Png => png ?? new PngWriter(DotsPerInch).Write(Draw());

    internal int DotsPerInch => model.DotsPerInch;

    internal DateTime Time { get; } = DateTime.UtcNow;

    internal string FileName => FileNames.Of(FileNames.Label, Number);

    /// <summary>Null unless the media is continuous.</summary>
    internal StripPlace? OnStrip { get; }

    /// <summary>The label is drawn for it once.</summary>
    internal Fingerprint Fingerprint
    {
        get
        {
            fingerprint ??= new(Fingerprint.Of(this));
            return fingerprint.Value;
        }
    }

    /// <summary>Roughly the memory that the label keeps alive.</summary>
    internal long Weight
    {
        get
        {
            long bytes = 300 + (png?.Length ?? 0) + (800 * Label.Refused.Length);
            foreach (var placed in Label.Fields)
            {
                bytes += 250 + (2 * placed.Data.Length) + (600 * placed.Warnings.Length);
            }

            return bytes;
        }
    }

    /// <summary>Whether the dot in column <paramref name="x"/> and row <paramref name="y"/> is black.</summary>
    public bool HasInk(int x, int y)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
        dots ??= Draw();
        return dots[x, y];
    }

    /// <summary>The picture as an opaque 1-bit PNG, one pixel to a dot.</summary>
    public byte[] ToPng() => [.. Png];

    /// <summary>Compares this label with an approved picture, dot by dot.</summary>
    /// <exception cref="SetupException"><paramref name="goldenPng"/> is not a picture.</exception>
    public LabelComparison CompareWith(ReadOnlySpan<byte> goldenPng) => LabelComparison.Of(goldenPng, Png);

    /// <summary>The number, the size and the fields.</summary>
    public override string ToString() =>
        $"label {Number}, {Width} x {Height} dots{(IsCancelled ? ", cancelled" : "")}: {Summary()}";

    /// <summary>The first fields, in words.</summary>
    internal string Summary()
    {
        const int Shown = 8;
        var fields = Label.Fields;
        if (fields.IsEmpty)
        {
            return Label.IsTestPattern ? "test pattern" : "blank";
        }

        var more = fields.Length > Shown ? $" and {fields.Length - Shown} more" : "";
        return string.Join(", ", fields.Take(Shown).Select(placed => new PrintedField(placed))) + more;
    }

    /// <summary>A copy that draws its picture again when asked. The picture is most of a label's memory.</summary>
    internal PrintedLabel WithoutPng() => png is null ? this : new(Number, Label, null, model, OnStrip);

    /// <summary>This label without the fields at some indexes.</summary>
    internal PrintedLabel Without(Func<int, bool> isLeftOut) =>
        With(Label.Fields.Where((_, index) => !isLeftOut(index)));

    /// <summary>This label with other data in the texts and barcodes at some indexes.</summary>
    internal PrintedLabel WithData(IReadOnlyDictionary<int, byte[]> data) =>
        With(
            Label.Fields.Select(
                (placed, index) =>
                    data.TryGetValue(index, out var other) ? LabelLayout.WithData(placed, other, model) : placed
            )
        );

    private PrintedLabel With(IEnumerable<PlacedField> fields) =>
        new(Number, LabelLayout.WithFields(Label, [.. fields], model), null, model, OnStrip);

    internal Bitmap Draw() => new Rasterizer(model).Draw(Label);
}
