using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>Joins labels of continuous media until the next feed to the cut.</summary>
internal sealed class StripBuilder
{
    private readonly Bitmap dots = new(0, 0);
    private PrintedStrip? open;

    public bool IsOpen => open is not null;

    public int Length => dots.Height;

    public void Add(PrintedLabel label, Bitmap labelDots, int gap)
    {
        if (open?.Width != label.Width)
        {
            (open, gap) = (new PrintedStrip(label.Number, label.Width), 0);
            dots.Reset(label.Width, 0);
        }

        dots.Lengthen(gap + labelDots.Height);
        dots.Draw(labelDots, 0, dots.Height - labelDots.Height, Blend.Or);
        open.LabelCount++;
        label.OnStrip = (open, gap);
    }

    public PrintedStrip Cut(PngWriter png)
    {
        var strip = open!;
        (strip.Height, strip.Png, open) = (dots.Height, png.Write(dots), null);
        return strip;
    }
}
