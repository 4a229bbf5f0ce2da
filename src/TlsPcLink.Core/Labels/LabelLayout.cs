using System.Collections.Immutable;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>Works out where the stored format's fields fall on the next label, and how long that label is.</summary>
internal static class LabelLayout
{
    /// <summary>Lays out the format, or the test label if there is none. Every image it names must be stored.</summary>
    public static Label Build(
        Command cause,
        LabelFormat? format,
        Stock stock,
        Settings settings,
        ImageMemory images,
        PrinterModel model
    )
    {
        ImmutableArray<PlacedField> fields = format is null
            ? []
            : [.. format.Fields.Select(field => Place(field, settings, images, model))];
        var label = new Label(cause, stock, settings, Height: 0, fields)
        {
            Refused = format?.Refused ?? [],
            RefusedCount = format?.RefusedCount ?? 0,
        };
        return label with { Height = HeightOf(label, model) };
    }

    /// <summary>The label as it would have been with these fields.</summary>
    public static Label WithFields(Label label, ImmutableArray<PlacedField> fields, PrinterModel model)
    {
        var changed = label with { Fields = fields };
        return changed with { Height = HeightOf(changed, model) };
    }

    /// <summary>A text or a barcode as it would have been with this data.</summary>
    public static PlacedField WithData(PlacedField placed, byte[] data, PrinterModel model) =>
        placed with
        {
            Data = data,
            Width = WidthOf(placed.Source.Header, data.Length, model),
        };

    /// <summary>The label with each counter a step further. A step changes no field's size.</summary>
    public static Label Stepped(Label label) => label with { Fields = [.. label.Fields.Select(Stepped)] };

    private static PlacedField Stepped(PlacedField placed)
    {
        if (placed.Source.Counter is not { } counter)
        {
            return placed;
        }

        var data = counter.Next(placed.Source.Data.Span);
        return placed with { Source = placed.Source with { Data = data }, Data = counter.Filled(data) };
    }

    private static int HeightOf(Label label, PrinterModel model)
    {
        if (!label.Stock.IsContinuous)
        {
            return label.Stock.Length;
        }

        if (label.Settings.Length.Value > 0)
        {
            return Math.Max(label.Settings.Length.ToDots(model), 1);
        }

        // A banner ends after its lowest field. The test label has no fields, and is an inch long.
        var bottom = label.IsTestPattern
            ? model.DotsPerInch
            : label.Fields.Select(field => field.Box.Bottom).Append(1).Max();
        return Math.Min(bottom, model.LongestLabelDots);
    }

    private static int WidthOf(RecordHeader header, int characters, PrinterModel model) =>
        header.IsBarcode
            ? Barcodes.Length(header.Type, characters, model)
            : characters * model.Fonts[header.Size - 1].Width;

    private static PlacedField Place(Field field, Settings settings, ImageMemory images, PrinterModel model)
    {
        var header = field.Header;
        var placement = field.Placement;
        int Dots(int value) => model.ToDots(value, placement.Unit);

        var data = field.Counter?.Filled(field.Data) ?? field.Data;
        var image = header.Type == FieldType.Image ? images.Find(data.Span) : null;
        var (width, height) = header.Type switch
        {
            FieldType.Image => (image!.Width, image.Height),
            FieldType.Text => (WidthOf(header, data.Length, model), model.Fonts[header.Size - 1].Height),
            _ => (WidthOf(header, data.Length, model), Dots(header.Size)),
        };
        var x = Dots(header.Column) + Dots(placement.Right) + settings.ShiftRight;
        var rowOffset = model.RowOffsetMovesUp ? -Dots(placement.Up) : Dots(placement.Up);
        var y = Dots(header.Row) + rowOffset + settings.ShiftDown;
        return new PlacedField(field, data, x, y, width, height, image, field.Warnings);
    }
}
