using System.Drawing;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink;

/// <summary>What a field draws.</summary>
public enum FieldKind
{
    /// <summary>Text in one of the 19 fonts.</summary>
    Text,

    /// <summary>Code 39 or Code 128.</summary>
    Barcode,

    /// <summary>A stored image.</summary>
    Image,
}

/// <summary>The kind of a barcode.</summary>
public enum Symbology
{
    /// <summary>Field type <c>a</c>.</summary>
    Code39,

    /// <summary>Field type <c>b</c>: Code 39 with a mod-43 check character.</summary>
    Code39Mod43,

    /// <summary>Field type <c>c</c>.</summary>
    Code128,
}

/// <summary>One field of a printed label.</summary>
public sealed class PrintedField
{
    internal PrintedField(PlacedField placed) => Placed = placed;

    /// <summary>Text, barcode or image.</summary>
    public FieldKind Kind =>
        Placed.Type switch
        {
            FieldType.Text => FieldKind.Text,
            FieldType.Image => FieldKind.Image,
            _ => FieldKind.Barcode,
        };

    /// <summary>
    /// The data after stepping and filling. For an image, its name; for a barcode, without start, stop or check
    /// characters.
    /// </summary>
    public string Data => Windows1252.Decode(Placed.Data.Span);

    /// <summary>
    /// The field's box in dots from the label's top left, after turning. It may reach beyond the label.
    /// </summary>
    public Rectangle Bounds => new(Placed.Box.X, Placed.Box.Y, Placed.Box.Width, Placed.Box.Height);

    /// <summary>Degrees clockwise: 0, 90, 180 or 270.</summary>
    public int Rotation => 90 * (int)Placed.Rotation;

    /// <summary>The font's number, 1 to 19. Null unless the field is text.</summary>
    public int? Font => Placed.Type == FieldType.Text ? Placed.Source.Header.Size : null;

    /// <summary>Null unless the field is a barcode.</summary>
    public Symbology? Symbology =>
        Placed.Type switch
        {
            FieldType.Code39 => TlsPcLink.Symbology.Code39,
            FieldType.Code39WithCheck => TlsPcLink.Symbology.Code39Mod43,
            FieldType.Code128 => TlsPcLink.Symbology.Code128,
            _ => null,
        };

    internal PlacedField Placed { get; }

    /// <summary>The kind and the data.</summary>
    public override string ToString() => $"{Placed.Source.Header.TypeName} \"{Notation.Printable(Data)}\"";
}
