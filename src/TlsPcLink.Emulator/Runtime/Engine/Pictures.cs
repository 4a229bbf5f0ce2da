using System.Collections.Concurrent;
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
/// Makes one printer's pictures. Copies in a batch share one. Labels with other numbers can be drawn ahead, on pool
/// threads, while the one before them is saved.
/// </summary>
internal sealed class Pictures(PrinterModel model, bool wantsPng)
{
    // Drawing takes about twice as long as saving, so one label ahead would leave the printer waiting.
    private const int MostAhead = 4;

    private readonly ConcurrentQueue<Painter> idlePainters = [];

    // They are lazy so that the printer draws a label itself if the pool is too busy to begin.
    private readonly Queue<Lazy<Picture>> ahead = [];
    private Label? furthestAhead;
    private Lazy<Backdrop>? backdrop;
    private Picture? last;

    public Picture Of(Label label)
    {
        if (last is not null && last.Shows(label))
        {
            return last;
        }

        last = ahead.TryDequeue(out var next) ? next.Value : null;
        if (last is null || !last.Shows(label))
        {
            StopDrawingAhead();
            last = Draw(label, backdrop: null);
        }

        return last;
    }

    /// <summary>Begins the labels that the counters will make of this one, of which so many are left.</summary>
    public void DrawAheadOf(Label label, int left)
    {
        if (left <= ahead.Count || !label.Fields.Any(placed => placed.Source.Counter is not null))
        {
            return;
        }

        if (ahead.Count == 0)
        {
            DropBackdrop();
            furthestAhead = label;
            backdrop = new(() => WithPainter(painter => painter.Rasterizer.DrawBackdrop(label)));
        }

        while (ahead.Count < Math.Min(left, MostAhead))
        {
            var stepped = LabelLayout.Stepped(furthestAhead!);
            var next = new Lazy<Picture>(() => Draw(stepped, backdrop!.Value));
            furthestAhead = stepped;
            ahead.Enqueue(next);
            _ = Task.Run(() => next.Value);
        }
    }

    /// <summary>A batch may end early. No thread must be left in Skia then, since the process may end too.</summary>
    public void StopDrawingAhead()
    {
        while (ahead.TryDequeue(out var next))
        {
            try
            {
                _ = next.Value;
            }
            catch (Exception)
            {
                // If that label does print later, it is drawn again and fails then.
            }
        }

        DropBackdrop();
    }

    /// <summary>Only while no label is being drawn ahead, since those read it.</summary>
    private void DropBackdrop()
    {
        if (backdrop is { IsValueCreated: true })
        {
            backdrop.Value.Canvas.Dispose();
        }

        backdrop = null;
    }

    private Picture Draw(Label label, Backdrop? backdrop) =>
        WithPainter(painter =>
        {
            var dots = painter.Rasterizer.Draw(label, backdrop);
            var dotsForStrip = label.Stock.IsContinuous ? dots.Copy() : null;
            var png = wantsPng ? painter.Png.Write(dots) : null;
            return new Picture(label, dotsForStrip, png, [.. painter.Rasterizer.Flaws]);
        });

    private T WithPainter<T>(Func<Painter, T> draw)
    {
        var painter = idlePainters.TryDequeue(out var idle) ? idle : new(new(model), new(model.DotsPerInch));
        var drawn = draw(painter);
        idlePainters.Enqueue(painter);
        return drawn;
    }

    /// <summary>It keeps its buffers, and so draws one label at a time.</summary>
    private sealed record Painter(Rasterizer Rasterizer, PngWriter Png);
}
