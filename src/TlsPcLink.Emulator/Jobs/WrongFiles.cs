using TlsPcLink.Core.Images;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Files that people open as jobs by mistake. Read as jobs, they would give a hundred errors.</summary>
internal static class WrongFiles
{
    public const string TranscriptSignature = "tlspclink transcript ";

    public static void RefusePicture(string name, ReadOnlySpan<byte> file)
    {
        if (file.StartsWith("%PDF-"u8))
        {
            throw new SetupException($"{name}: this is a PDF, not a job; save it as PNG, and {ForeignPictures.Cure}.");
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

    public static void RefuseTranscript(string name, string text)
    {
        if (text.AsSpan(TextLines.SkipComments(text)).StartsWith(TranscriptSignature))
        {
            throw new SetupException(
                $"{name}: this is a transcript, not a job; play it with tlspclink replay, whose --out saves its labels."
            );
        }
    }
}
