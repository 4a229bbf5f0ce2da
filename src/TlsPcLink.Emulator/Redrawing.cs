using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink;

/// <summary>
/// Draws what a host would have printed with the approved data in some fields. That leaves the data out of a
/// comparison, while the field's place and font, and every dot around and under it, still count.
/// </summary>
internal static class Redrawing
{
    /// <summary><paramref name="approved"/> has the approved fields by their index on the label.</summary>
    public static (PrintedLabel Label, byte[] Png, FieldJson[] Fields) OfLabel(
        PrintedLabel label,
        Dictionary<int, FieldJson> approved,
        byte[] approvedPng
    )
    {
        var byIsImage = approved.ToLookup(field => label.Fields[field.Key].Kind == FieldKind.Image);
        var redrawn = label.WithData(
            byIsImage[false].ToDictionary(field => field.Key, field => Windows1252.Encode(field.Value.Data))
        );
        var fields = LabelJson.Of(redrawn).Fields;
        var dots = redrawn.Draw();

        // An approved image is on record only as dots of the picture, so its whole box is taken from there.
        foreach (var (index, field) in byIsImage[true])
        {
            var printed = label.Label.Fields[index].Box;
            if ((printed.X, printed.Y) == (field.X, field.Y) && PngReader.Read(approvedPng) is { } approvedDots)
            {
                Copy(approvedDots, dots, printed);
                Copy(approvedDots, dots, new Box(field.X, field.Y, field.Width, field.Height));
                fields[index] = field;
            }
        }

        return (redrawn, new PngWriter(label.DotsPerInch).Write(dots), fields);
    }

    /// <summary>Joins the labels of a strip, each with the picture that stands for it.</summary>
    public static byte[] OfStrip(IReadOnlyList<(PrintedLabel Label, byte[] Png)> labels)
    {
        var strip = new Bitmap(labels[0].Label.Width, 0);
        foreach (var (label, png) in labels)
        {
            strip.Append(PngReader.Read(png)!, label.OnStrip!.Value.Gap);
        }

        return new PngWriter(labels[0].Label.DotsPerInch).Write(strip);
    }

    private static void Copy(Bitmap source, Bitmap target, Box box)
    {
        var shared = box.Intersect(source.Bounds).Intersect(target.Bounds);
        target.Fill(shared, Blend.Erase);
        for (var y = shared.Y; y < shared.Bottom; y++)
        {
            for (var x = shared.X; x < shared.Right; x++)
            {
                if (source[x, y])
                {
                    target.Set(x, y);
                }
            }
        }
    }
}
