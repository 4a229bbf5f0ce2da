using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>What drawing a label gave.</summary>
/// <param name="Label">The label that was drawn.</param>
/// <param name="DotsForStrip">Null unless the media is continuous.</param>
/// <param name="Png">Null if no file was wanted.</param>
/// <param name="Flaws">What the dots show to be wrong with its fields.</param>
internal sealed record Picture(Label Label, Bitmap? DotsForStrip, byte[]? Png, Flaw[] Flaws)
{
    /// <summary>Labels of one print command share a format, so their fields can differ only in their data.</summary>
    public bool Shows(Label other) =>
        other with { Fields = Label.Fields } == Label
        && other.Fields.Zip(Label.Fields).All(pair => pair.First.Data.Span.SequenceEqual(pair.Second.Data.Span));
}

/// <summary>
/// Makes one printer's pictures. Copies in a batch share one. A label with other numbers can be drawn ahead, on a pool
/// thread, while the one before it is saved.
/// </summary>
internal sealed class Pictures(PrinterModel model, bool wantsPng)
{
    private readonly Rasterizer rasterizer = new(model);
    private readonly PngWriter png = new(model.DotsPerInch);
    private Picture? last;

    // It is lazy so that the printer draws the label itself if the pool is too busy to begin.
    private Lazy<Picture>? ahead;

    public Picture Of(Label label)
    {
        if (last is not null && last.Shows(label))
        {
            return last;
        }

        var drawnAhead = TakeAhead();
        last = drawnAhead is not null && drawnAhead.Shows(label) ? drawnAhead : Draw(label);
        return last;
    }

    /// <summary>Begins the label that the counters will make of this one.</summary>
    public void DrawAheadOf(Label label)
    {
        if (ahead is null && label.Fields.Any(placed => placed.Source.Counter is not null))
        {
            var next = new Lazy<Picture>(() => Draw(LabelLayout.Stepped(label)));
            ahead = next;
            _ = Task.Run(() => next.Value);
        }
    }

    /// <summary>A batch may end early. No thread must be left in Skia then, since the process may end too.</summary>
    public void StopDrawingAhead()
    {
        try
        {
            TakeAhead();
        }
        catch (Exception)
        {
            // If that label does print later, it is drawn again and fails then.
        }
    }

    // The rasterizer draws one label at a time, so even a label that will not print is waited for.
    private Picture? TakeAhead()
    {
        var next = ahead;
        ahead = null;
        return next?.Value;
    }

    private Picture Draw(Label label)
    {
        var dots = rasterizer.Draw(label);
        var dotsForStrip = label.Stock.IsContinuous ? dots.Copy() : null;
        return new Picture(label, dotsForStrip, wantsPng ? png.Write(dots) : null, [.. rasterizer.Flaws]);
    }
}
