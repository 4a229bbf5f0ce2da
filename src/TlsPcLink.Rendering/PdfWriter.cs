using System.Runtime.ExceptionServices;
using SkiaSharp;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering;

/// <summary>
/// Writes pages of dots at their true size. The dots are filled shapes, since viewers and printers smooth a picture's
/// pixels. Each page is written as it comes.
/// </summary>
internal sealed class PdfWriter : IDisposable
{
    private const float PointsPerInch = 72;

    private readonly GuardedStream output;
    private readonly SKDocument document;
    private readonly SKPaint ink;
    private readonly float pointsPerDot;

    public PdfWriter(Stream stream, int dotsPerInch)
    {
        NativeSkia.RequireForPdf();

        // Skia writes a few bytes at a time. The buffer is never disposed, since that would write after a failure.
        output = new GuardedStream(new BufferedStream(stream, 64 << 10));
        ink = new SKPaint { Color = SKColors.Black };
        pointsPerDot = PointsPerInch / dotsPerInch;

        // Skia rounds a page's size to whole dots of this resolution.
        document = SKDocument.CreatePdf(
            output,
            new SKDocumentPdfMetadata { RasterDpi = dotsPerInch, Creator = "tlspclink" }
        );
    }

    public void AddPage(Bitmap dots)
    {
        // As one shape, neighbouring runs have no seam between them.
        using var shape = new SKPath();
        foreach (var box in BoxesOf(dots))
        {
            shape.AddRect(SKRect.Create(box.X, box.Y, box.Width, box.Height));
        }

        var page = document.BeginPage(dots.Width * pointsPerDot, dots.Height * pointsPerDot);
        page.Scale(pointsPerDot);
        page.DrawPath(shape, ink);
        document.EndPage();
        output.ThrowIfFailed();
    }

    public void Finish()
    {
        document.Close();
        output.Flush();
        output.ThrowIfFailed();
    }

    public void Dispose()
    {
        document.Dispose();
        ink.Dispose();
        output.Dispose();
    }

    /// <summary>The runs of ink in each row. A run that the next row has too grows down.</summary>
    private static List<Box> BoxesOf(Bitmap dots)
    {
        var boxes = new List<Box>();
        var startingAt = new int?[dots.Width];
        for (var y = 0; y < dots.Height; y++)
        {
            for (var x = dots.Find(0, y, isInk: true); x < dots.Width; )
            {
                var end = dots.Find(x, y, isInk: false);
                if (startingAt[x] is { } index && boxes[index].Bottom == y && boxes[index].Right == end)
                {
                    boxes[index] = boxes[index] with { Height = boxes[index].Height + 1 };
                }
                else
                {
                    startingAt[x] = boxes.Count;
                    boxes.Add(new Box(x, y, end - x, 1));
                }

                x = dots.Find(end, y, isInk: true);
            }
        }

        return boxes;
    }

    /// <summary>An exception must not pass through Skia's native code, so it is kept for afterwards.</summary>
    private sealed class GuardedStream(Stream stream) : SKManagedWStream(stream)
    {
        private ExceptionDispatchInfo? failure;

        public void ThrowIfFailed() => failure?.Throw();

        protected override bool OnWrite(nint buffer, nint size) => Try(() => base.OnWrite(buffer, size));

        protected override void OnFlush() => Try(base.OnFlush);

        private bool Try(Action write)
        {
            try
            {
                if (failure is null)
                {
                    write();
                }
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }

            return failure is null;
        }
    }
}
