using System.Collections.Immutable;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>A field on one label: its data as printed, and its upright size, which turns about (X, Y).</summary>
internal readonly record struct PlacedField(
    Field Source,
    ReadOnlyMemory<byte> Data,
    int X,
    int Y,
    int Width,
    int Height,
    StoredImage? Image,
    Diagnostic[] Warnings
)
{
    public FieldType Type => Source.Header.Type;

    public Rotation Rotation => Image is null ? Source.Header.Rotation : Rotation.None;

    /// <summary>The dots that the field covers on the label, or beyond it.</summary>
    public Box Box => Place(new Box(0, 0, Width, Height));

    /// <summary>Where a part of the upright field lies on the label.</summary>
    public Box Place(Box part) => part.Turn(Rotation, X, Y);
}

/// <summary>One label as plain data, ready for the rasterizer.</summary>
internal sealed record Label(
    Command Cause,
    Stock Stock,
    Settings Settings,
    int Height,
    ImmutableArray<PlacedField> Fields
)
{
    public int Width => Stock.Width;

    public bool IsTestPattern => Cause.Verb == Verb.PrintTestLabel;

    /// <inheritdoc cref="LabelFormat.Refused"/>
    public ImmutableArray<RefusedLine> Refused { get; init; } = [];

    /// <inheritdoc cref="LabelFormat.RefusedCount"/>
    public int RefusedCount { get; init; }

    /// <summary>The errors and warnings that mark this label.</summary>
    public IEnumerable<Diagnostic> Diagnostics =>
        Refused.Select(line => line.Error).Concat(Fields.SelectMany(placed => placed.Warnings));

    /// <summary>Set if the label was cancelled: how many rows had passed the head.</summary>
    public int? CancelledAtRow { get; init; }
}
