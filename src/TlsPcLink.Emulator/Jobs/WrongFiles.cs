using TlsPcLink.Core.Images;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Files that people open as jobs by mistake. Read as jobs, they would give a hundred errors.</summary>
internal static class WrongFiles
{
    public const string TranscriptSignature = "tlspclink transcript ";

    public static void RefusePicture(string name, ReadOnlySpan<byte> file)
    {
        if (FindUnreadPicture(file) is var (unread, cure))
        {
            throw new SetupException($"{name}: this is {unread}, not a job; {cure}, and {ForeignPictures.Cure}.");
        }

        var kind = file switch
        {
            [(byte)'B', (byte)'M', _, _, _, _, 0, 0, 0, 0, ..] => "BMP",
            _ => ForeignPictures.KindOf(file),
        };
        if (kind is not null)
        {
            throw new SetupException($"{name}: this is a {kind} picture, not a job; {ForeignPictures.Cure}.");
        }
    }

    /// <summary>A kind of picture that <c>image</c> does not read, and how to get one that it does.</summary>
    public static (string Kind, string Cure)? FindUnreadPicture(ReadOnlySpan<byte> file)
    {
        const string WithImageMagick = "save it as PNG, such as with: magick";
        return file switch
        {
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => (
                "a TIFF",
                $"{WithImageMagick} logo.tif logo.png"
            ),
            [0x0A, 0 or (>= 2 and <= 5), 1, 1 or 2 or 4 or 8, ..] => ("a PCX", $"{WithImageMagick} logo.pcx logo.png"),
            [_, _, _, _, .. var rest] when rest.StartsWith("ftyp"u8) => (
                "a HEIC or AVIF picture",
                $"{WithImageMagick} logo.heic logo.png"
            ),
            _ when file.StartsWith("%PDF-"u8) => (
                "a PDF",
                "save it as PNG, such as with: pdftoppm -png -singlefile logo.pdf logo"
            ),
            _ when IsSvg(file) => ("an SVG", "save it as PNG, such as with: rsvg-convert -w 800 -o logo.png logo.svg"),
            _ => null,
        };
    }

    public static void RefuseTranscript(string name, string text)
    {
        if (text.AsSpan(TextLines.SkipComments(text)).StartsWith(TranscriptSignature))
        {
            throw new SetupException(
                $"{name}: this is a transcript, not a job; play it with tlspclink replay, whose --out saves its labels."
            );
        }
    }

    private static bool IsSvg(ReadOnlySpan<byte> file)
    {
        var start = TextFile.Decode(file[..Math.Min(file.Length, 2000)]).TrimStart();
        var svg = start.IndexOf("<svg", StringComparison.Ordinal);
        return svg == 0 || (svg > 0 && start is ['<', '?' or '!', ..]);
    }
}
