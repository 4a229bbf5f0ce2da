using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Rendering.Logos;

namespace TlsPcLink.Emulator;

/// <summary>Checks the options of a conversion, and that its result fits the printer.</summary>
internal sealed class ImageConverter(ImageOptions options, ImageFormat format, PrinterModel model)
{
    // A row of type U has at most 255 bytes.
    private int MostDots => Math.Min(Math.Min(model.HeadWidthDots, model.MaxImageSideDots), 8 * byte.MaxValue);

    public PrinterImage Convert(ReadOnlySpan<byte> picture)
    {
        var name = ReadName();
        var givenWidth = ReadWidth();
        CheckThreshold();
        if (WrongFiles.FindUnreadPicture(picture) is var (kind, cure))
        {
            throw new SetupException($"The file is {kind}, which cannot be read here; {cure}");
        }

        using var source = new SourcePicture(picture, MostDots);
        var width = givenWidth ?? (source.Width <= MostDots ? source.Width : Math.Min(model.DotsPerInch, MostDots));
        var (image, obstacle) = TryAt(source, name, width);
        return image
            ?? throw new SetupException($"At {width} dots wide {obstacle}; {AdviseWidth(source, name, width)}.");
    }

    private byte[] ReadName()
    {
        var name = new List<byte>();
        foreach (var letter in options.Name)
        {
            name.Add(Windows1252.TryEncode(letter, out var value) ? value : default);
        }

        return name.Count is >= 1 and <= Limits.ImageNameBytes && name.TrueForAll(value => value >= ' ')
            ? [.. name]
            : throw new SetupException(
                $"The name '{Notation.Printable(options.Name)}' cannot be used; "
                    + $"give 1 to {Limits.ImageNameBytes} characters of Windows-1252."
            );
    }

    private int? ReadWidth()
    {
        if (options.Width is not { } text)
        {
            return null;
        }

        return Lengths.ToDots(Lengths.Tidy(text), model) is { } dots and > 0
            ? dots
            : throw new SetupException(
                $"The width '{Notation.Printable(text)}' cannot be used; "
                    + "give one with its unit, like 0.5in, 12mm or 100dots."
            );
    }

    private void CheckThreshold()
    {
        if (options.Threshold is not (null or (>= 0 and <= 100)))
        {
            throw new SetupException("The threshold is out of range; give a percentage from 0 to 100.");
        }

        if (options is { Threshold: not null, Dither: true })
        {
            throw new SetupException("Dithering has no threshold; give one of the two.");
        }
    }

    private (PrinterImage? Image, string? Obstacle) TryAt(SourcePicture source, byte[] name, int width)
    {
        if (width > MostDots)
        {
            return (null, $"the image does not fit the head, which prints {MostDots}");
        }

        if (source.HeightAt(width) > model.MaxImageSideDots)
        {
            return (
                null,
                $"the image is {source.HeightAt(width)} dots high, and the printer takes {model.MaxImageSideDots}"
            );
        }

        var greys = source.ToGreys(width, options.Invert);
        double? threshold = options.Dither ? null : options.Threshold ?? Halftone.ChooseThreshold(greys);
        var dots = threshold is { } percent ? Halftone.Threshold(greys, percent) : Halftone.Dither(greys);
        var image = new PrinterImage(name, dots, format, model)
        {
            Threshold = threshold,
            WasAllWhite = greys.Levels.All(level => level >= 250),
        };
        return image.MemoryUsed <= model.ImageMemoryBytes
            ? (image, null)
            : (null, $"the image needs {image.MemoryUsed} bytes, and the printer has {model.ImageMemoryBytes}");
    }

    // Each width that this can end on has been tried, so the advice holds even though sizes do not grow evenly.
    private string AdviseWidth(SourcePicture source, byte[] name, int tooWide)
    {
        var fits = 0;
        tooWide = Math.Min(tooWide, MostDots + 1);
        while (tooWide - fits > 1)
        {
            var middle = (fits + tooWide) / 2;
            if (TryAt(source, name, middle).Image is null)
            {
                tooWide = middle;
            }
            else
            {
                fits = middle;
            }
        }

        return fits == 0 ? "crop the picture" : $"a width of {fits}dots would fit";
    }
}
