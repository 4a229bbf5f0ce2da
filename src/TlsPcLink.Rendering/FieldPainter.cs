using System.Runtime.InteropServices;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Canvases;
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

    private readonly List<Box> bars = [];
    private long unpackedDots;

    /// <summary>
    /// Draws at the canvas's origin. Returns the number of ink dots in the whole field, including those off the canvas.
    /// </summary>
    public long Paint(in PlacedField field, ICanvas canvas, Blend blend) =>
        field.Type switch
        {
            FieldType.Text => PaintText(field, canvas, blend),
            FieldType.Image => PaintImage(field, canvas, blend),
            _ => PaintBarcode(field, canvas, blend),
        };

    private long PaintText(in PlacedField field, ICanvas canvas, Blend blend)
    {
        var font = FontOf(field.Source.Header.Size);
        long ink = 0;
        var x = 0;
        foreach (var character in field.Data.Span)
        {
            var glyph = font.GlyphOf(character);
            if (glyph.Ink > 0)
            {
                canvas.DrawGlyph(glyph, x, blend);
            }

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

    private long PaintBarcode(in PlacedField field, ICanvas canvas, Blend blend)
    {
        EncodeBarcode(field);
        bars.Clear();
        long ink = 0;
        var x = 0;
        for (var i = 0; i < elements.Count; i++)
        {
            var isBar = i % 2 == 0;
            if (isBar)
            {
                var bar = new Box(x, 0, elements[i], field.Height);
                bars.Add(bar);
                ink += bar.Area;
            }

            x += elements[i];
        }

        canvas.Fill(blend, CollectionsMarshal.AsSpan(bars));

        return ink;
    }

    private long PaintImage(in PlacedField field, ICanvas canvas, Blend blend)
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

        canvas.DrawPicture(image.Dots, blend);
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
