using TlsPcLink.Core;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Rendering;

namespace TlsPcLink.Emulator;

/// <summary>A PDF with a page for each label. On continuous media, the labels of a strip share a page.</summary>
internal sealed class Proof(Stream stream, PrinterModel model, int dotsPerInch) : IDisposable
{
    // In some runs glibc never reuses the block that compressed a page, which would come to gigabytes in a large batch.
    private const int PagesPerTrim = 100;

    private readonly PdfWriter pdf = new(stream, dotsPerInch);
    private readonly Rasterizer rasterizer = new(model);
    private (int FirstLabel, Bitmap Dots)? strip;

    public int Pages { get; private set; }

    public void Add(PrintedLabel label) =>
        Add(
            rasterizer.Draw(label.Label),
            label.OnStrip is { } place ? new StripJson(place.FirstLabel, place.Gap) : null
        );

    public void Add(Bitmap dots, StripJson? place)
    {
        if (place?.FirstLabel != strip?.FirstLabel || dots.Width != strip?.Dots.Width)
        {
            EndStrip();
        }

        if (place is null)
        {
            AddPage(dots);
            return;
        }

        var gap = strip is null ? 0 : place.Gap;
        strip ??= (place.FirstLabel, new Bitmap(dots.Width, 0));
        strip.Value.Dots.Append(dots, gap);
    }

    public void Finish()
    {
        EndStrip();
        pdf.Finish();
    }

    public void Dispose() => pdf.Dispose();

    private void EndStrip()
    {
        if (strip is { } ended)
        {
            AddPage(ended.Dots);
        }

        strip = null;
    }

    private void AddPage(Bitmap dots)
    {
        pdf.AddPage(dots);
        Pages++;
        if (Pages % PagesPerTrim == 0)
        {
            NativeHeap.GiveBackFreeMemory();
        }
    }
}
