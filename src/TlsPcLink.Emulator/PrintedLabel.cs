using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink;

/// <summary>A label that came out of the printer.</summary>
public sealed class PrintedLabel
{
    private readonly PrinterModel model;
    private byte[]? png;
    private Bitmap? dots;

    internal PrintedLabel(Label label, byte[] png, PrinterModel model) =>
        (Label, this.png, this.model) = (label, png, model);

    /// <summary>Counts from 1, or on from what the output folder held.</summary>
    public int Number { get; internal set; }

    /// <summary>In dots.</summary>
    public int Width => Label.Width;

    /// <summary>In dots.</summary>
    public int Height => Label.Height;

    /// <summary>The fields, in the order that they were stored.</summary>
    public IReadOnlyList<PrintedField> Fields =>
        field ??= Array.AsReadOnly(Array.ConvertAll(Label.Fields, placed => new PrintedField(placed)));

    /// <summary>True if the label was stopped part-way, which only happens with real timing. The rest of it is blank.</summary>
    public bool IsCancelled => Label.CancelledAtRow is not null;

    internal Label Label { get; }

    internal byte[] Png => png ?? new PngWriter(DotsPerInch).Write(Draw());

    internal int DotsPerInch => model.DotsPerInch;

    internal DateTime Time { get; } = DateTime.UtcNow;

    internal string FileName => FileNames.Of(FileNames.Label, Number);

    /// <summary>On continuous media: the strip that this label is part of, and the blank rows before it there.</summary>
    internal (PrintedStrip Strip, int Gap)? OnStrip { get; set; }

    /// <summary>Roughly the memory that the label keeps alive.</summary>
    internal long Weight
    {
        get
        {
            long bytes = 300 + (png?.Length ?? 0);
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
        return (dots ??= Draw())[x, y];
    }

    /// <summary>The picture as an opaque 1-bit PNG, one pixel to a dot.</summary>
    public byte[] ToPng() => [.. Png];

    /// <summary>Compares this label with an approved picture, dot by dot.</summary>
    /// <exception cref="SetupException"><paramref name="goldenPng"/> is not a picture.</exception>
    public LabelComparison CompareWith(ReadOnlySpan<byte> goldenPng) => LabelComparison.Of(goldenPng, Png);

    /// <summary>The number, the size and the fields.</summary>
    public override string ToString() =>
        $"label {Number}, {Width} x {Height} dots{(IsCancelled ? ", cancelled" : "")}: {Summary(Label)}";

    internal static string Summary(Label label)
    {
        const int Shown = 8;
        var more = label.Fields.Length > Shown ? $" and {label.Fields.Length - Shown} more" : "";
        return label.IsTestPattern ? "test pattern"
            : label.Fields.Length == 0 ? "blank"
            : string.Join(", ", label.Fields.Take(Shown).Select(placed => new PrintedField(placed))) + more;
    }

    /// <summary>The picture is most of a label's memory, and takes only microseconds to draw again, byte for byte.</summary>
    internal void ForgetPng() => png = null;

    private Bitmap Draw() => new Rasterizer(model).Draw(Label);
}
