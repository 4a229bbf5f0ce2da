using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Fonts;
using TlsPcLink.Rendering.Symbologies;

namespace TlsPcLink.Rendering;

/// <summary>Draws the ink of one field. No dot is drawn twice, so XOR works directly on the label.</summary>
internal sealed class FieldPainter(PrinterModel model)
{
    // Room for a few of the largest images, and for any number of real ones.
    private const long MaxUnpackedDots = 64 << 20;

    private readonly Font?[] fonts = new Font?[model.Fonts.Length];
    private readonly Dictionary<StoredImage, (Bitmap Dots, long Ink)> unpacked = [];
    private readonly List<int> elements = [];
    private readonly Bitmap barRow = new(0, 0);
    private long unpackedDots;

    /// <summary>Returns the number of ink dots in the whole field, including those off the canvas.</summary>
    public long Paint(in PlacedField field, Bitmap canvas, Blend blend) =>
        field.Type switch
        {
            FieldType.Text => PaintText(field, canvas, blend),
            FieldType.Image => PaintImage(field, canvas, blend),
            _ => PaintBarcode(field, canvas, blend),
        };

    private long PaintText(in PlacedField field, Bitmap canvas, Blend blend)
    {
        var font = FontOf(field.Source.Header.Size);
        var rotation = field.Rotation;
        long ink = 0;
        var x = 0;
        foreach (var character in field.Data.Span)
        {
            var glyph = font.GlyphOf(character, rotation);
            var box = (glyph.InCell with { X = glyph.InCell.X + x }).Turn(rotation, field.X, field.Y);
            canvas.Draw(glyph.Dots, box.X, box.Y, blend);
            ink += glyph.Ink;
            x += font.Cell.Width;
        }

        return ink;
    }

    private Font FontOf(int number)
    {
        var index = number - 1;
        fonts[index] ??= Font.Of(model.Fonts[index]);
        return fonts[index]!;
    }

    private void EncodeBarcode(in PlacedField field)
    {
        elements.Clear();
        if (field.Type == FieldType.Code128)
        {
            Code128.Encode(field.Data.Span, model, elements);
        }
        else
        {
            Code39.Encode(field.Data.Span, field.Type == FieldType.Code39WithCheck, model, elements);
        }
    }

    private long PaintBarcode(in PlacedField field, Bitmap canvas, Blend blend)
    {
        EncodeBarcode(field);

        // Upright bars make every row alike, so one row is drawn and then repeated.
        var isUpright = field.Rotation is Rotation.None or Rotation.Half;
        var box = field.Box;
        barRow.Reset(field.Width, 1);
        long ink = 0;
        var x = 0;
        for (var i = 0; i < elements.Count; i++)
        {
            var isBar = i % 2 == 0;
            if (isBar)
            {
                var bar = field.Place(new Box(x, 0, elements[i], field.Height));
                ink += bar.Area;
                if (isUpright)
                {
                    barRow.Fill(new Box(bar.X - box.X, 0, bar.Width, 1), Blend.Or);
                }
                else
                {
                    canvas.Fill(bar, blend);
                }
            }

            x += elements[i];
        }

        if (isUpright)
        {
            canvas.DrawRepeated(barRow, box, blend);
        }

        return ink;
    }

    private long PaintImage(in PlacedField field, Bitmap canvas, Blend blend)
    {
        if (!unpacked.TryGetValue(field.Image!, out var image))
        {
            // Each entry also keeps its image's file alive, which is counted as the size of the image memory in bits.
            var cost = field.Box.Area + (8L * model.ImageMemoryBytes);
            unpackedDots += cost;
            if (unpackedDots > MaxUnpackedDots)
            {
                unpacked.Clear();
                unpackedDots = cost;
            }

            image = Unpack(field.Image!);
            unpacked[field.Image!] = image;
        }

        canvas.Draw(image.Dots, field.X, field.Y, blend);
        return image.Ink;
    }

    private static (Bitmap Dots, long Ink) Unpack(StoredImage image)
    {
        var dots = new Bitmap(image.Width, image.Height);
        foreach (var band in image.Bands)
        {
            for (var row = 0; row < band.Rows; row++)
            {
                dots.AddBytes(band.X, band.Y + row, band.Row(row));
            }
        }

        return (dots, dots.CountInk(dots.Bounds));
    }
}
