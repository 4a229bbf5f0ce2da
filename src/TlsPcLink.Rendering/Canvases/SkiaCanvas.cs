using SkiaSharp;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Fonts;

namespace TlsPcLink.Rendering.Canvases;

/// <summary>
/// Draws with SkiaSharp, in grey: 255 is ink and 0 is paper. Skia copies a grey image row by row, which is ten times as
/// fast as it blends an alpha mask.
/// </summary>
internal sealed class SkiaCanvas : ICanvas
{
    private const byte Ink = byte.MaxValue;

    private static readonly SKPaint Replace = Paints.White(SKBlendMode.Src);
    private static readonly SKPaint Xor = Paints.White(SKBlendMode.Difference);
    private static readonly SKPaint Or = Paints.White(SKBlendMode.Lighten);
    private static readonly SKPaint Erase = Paints.White(SKBlendMode.Clear);

    private readonly SKBitmap pixels;
    private readonly SKCanvas canvas;
    private readonly Box bounds;

    public SkiaCanvas(int width, int height)
        : this(new Box(0, 0, width, height)) => pixels.GetPixelSpan().Clear();

    private SkiaCanvas(Box bounds)
    {
        this.bounds = bounds;
        pixels = new SKBitmap(GreyInfo(bounds with { Width = GreyRows.Padded(bounds.Width) }));
        canvas = new SKCanvas(pixels);
        canvas.ClipRect(SKRect.Create(bounds.Width, bounds.Height));
    }

    public void SetOrigin(int x, int y, Rotation rotation)
    {
        canvas.ResetMatrix();
        canvas.Translate(x, y);
        canvas.RotateDegrees(90 * (int)rotation);
    }

    // Painting through one clip takes under half the time of drawing each of a barcode's bars.
    public void Fill(Blend blend, params ReadOnlySpan<Box> boxes)
    {
        var transform = canvas.TotalMatrix;
        var rectangles = new SKRectI[boxes.Length];
        for (var i = 0; i < boxes.Length; i++)
        {
            var box = boxes[i];
            rectangles[i] = SKRectI.Round(transform.MapRect(SKRect.Create(box.X, box.Y, box.Width, box.Height)));
        }

        using var region = new SKRegion();
        region.SetRects(rectangles);
        canvas.Save();
        canvas.ClipRegion(region);
        canvas.DrawPaint(PaintOf(blend));
        canvas.Restore();
    }

    public void DrawGlyph(Glyph glyph, int x, Blend blend)
    {
        glyph.Image ??= ToImage(glyph.Dots, glyph.Dots.Bounds);
        canvas.DrawImage(glyph.Image, x + glyph.InCell.X, glyph.InCell.Y, SKSamplingOptions.Default, PaintOf(blend));
    }

    // A picture may have 16 million dots, so only the part that shows becomes an image.
    public void DrawPicture(Bitmap picture, Blend blend)
    {
        var origin = canvas.TotalMatrix;
        var shown = picture.Bounds.Intersect(bounds with { X = -(int)origin.TransX, Y = -(int)origin.TransY });
        if (!shown.IsEmpty)
        {
            using var image = ToImage(picture, shown);
            canvas.DrawImage(image, shown.X, shown.Y, SKSamplingOptions.Default, PaintOf(blend));
        }
    }

    public long CountInk(Box box)
    {
        box = box.Intersect(bounds);
        var greys = pixels.GetPixelSpan();
        var rowBytes = pixels.RowBytes;
        long count = 0;
        for (var y = box.Y; y < box.Bottom && !box.IsEmpty; y++)
        {
            count += greys.Slice((y * rowBytes) + box.X, box.Width).Count(Ink);
        }

        return count;
    }

    public void CopyTo(Bitmap dots)
    {
        dots.Reset(bounds.Width, bounds.Height);
        GreyRows.Pack(pixels.GetPixelSpan(), dots);
    }

    public ICanvas Copy()
    {
        var copy = new SkiaCanvas(bounds);
        pixels.GetPixelSpan().CopyTo(copy.pixels.GetPixelSpan());
        return copy;
    }

    public void Dispose()
    {
        canvas.Dispose();
        pixels.Dispose();
    }

    private static SKImageInfo GreyInfo(Box size) =>
        new(size.Width, size.Height, SKColorType.Gray8, SKAlphaType.Opaque);

    private static SKImage ToImage(Bitmap dots, Box part)
    {
        using var greys = new SKBitmap(GreyInfo(part));
        GreyRows.Unpack(dots, part, greys.GetPixelSpan());
        greys.SetImmutable();
        return SKImage.FromBitmap(greys);
    }

    private static SKPaint PaintOf(Blend blend) =>
        blend switch
        {
            Blend.OntoBlank => Replace,
            Blend.Xor => Xor,
            Blend.Or => Or,
            _ => Erase,
        };
}
