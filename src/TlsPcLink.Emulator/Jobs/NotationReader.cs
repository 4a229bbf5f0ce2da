using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Reads the readable notation. See docs/job-files.md.</summary>
internal sealed class NotationReader(string name, string text, string? folder, bool mayBe1252 = false)
{
    // Byte-order marks turn up in mid-file when files are joined, and Ctrl+Z ends what DOS tools wrote.
    public const string Blanks = " \t\u00A0\uFEFF\u001A";

    private readonly JobBuilder job = new(name, new LineIndex(text).PlaceOf, text.Length + 1);

    public Job Read()
    {
        var start = 0;
        var blankLineEnds = new List<int>();
        while (start <= text.Length)
        {
            var length = text.AsSpan(start).IndexOfAny('\r', '\n');
            var end = length < 0 ? text.Length : start + length;
            ReadLine(start, end);
            if (job.Expecting is Expecting.Data or Expecting.Name && text[end - 1] is ' ' or '\t' or '\u00A0')
            {
                blankLineEnds.Add(job.Length - 1);
            }

            // Image data runs on over lines, and a complete command needs nothing more.
            if (job.Expecting is not (Expecting.Command or Expecting.HexImage or Expecting.BinaryImage))
            {
                job.Add(Octet.Cr, end);
            }

            start = end + 1;
        }

        return job.Build() with
        {
            Text = text,
            BlankLineEnds = blankLineEnds,
            Media = OptionsLine.FindMedia(text),
        };
    }

    private void ReadLine(int start, int end)
    {
        var at = start;
        var blanksEnd = start;
        while (at < end)
        {
            if (at >= blanksEnd && !job.TakesAnyText)
            {
                blanksEnd = end - text.AsSpan(at..end).TrimStart(Blanks).Length;
                var isInBinary = job.Expecting == Expecting.BinaryImage && job.ImageJustBegun is null;
                if (!isInBinary && (blanksEnd == end || text[blanksEnd] == ';'))
                {
                    return;
                }

                if (!isInBinary && job.Expecting != Expecting.EndOfErrorRun)
                {
                    at = blanksEnd;
                }
            }

            at += ReadOne(at, text.AsSpan(at..end));
        }
    }

    /// <summary>Reads a token or a character, and gives its length.</summary>
    private int ReadOne(int at, ReadOnlySpan<char> rest)
    {
        if (Notation.TryReadToken(rest, out var value, out var length))
        {
            job.Add(value, at);
            return length;
        }

        if (rest.StartsWith(Notation.FileToken, StringComparison.OrdinalIgnoreCase))
        {
            return ReadFile(at, rest);
        }

        if (rest[0] > 0x7F && job.Expecting == Expecting.BinaryImage)
        {
            throw job.Refuse(
                at,
                "image data cannot be written as text, whose bytes depend on its encoding; "
                    + "write each byte like <0x80>, or use <FILE name>"
            );
        }

        return job.AddCharacter(rest, at, mayBe1252);
    }

    private int ReadFile(int at, ReadOnlySpan<char> rest)
    {
        const string IfText = "if it is meant as text, write its < as <0x3C>";
        var close = rest.IndexOf('>');
        if (close < 0 || folder is null)
        {
            throw job.Refuse(
                at,
                close < 0
                    ? $"<FILE lacks its >; add it or, {IfText}"
                    : $"<FILE> is not allowed here; send the image in hex or as a capture or, {IfText}"
            );
        }

        var path = rest[Notation.FileToken.Length..close].Trim().Trim('"').ToString();
        byte[] contents;
        try
        {
            contents = TextFile.ReadBytes(Path.Combine(folder, path), "file");
        }
        catch (SetupException failure)
        {
            throw job.Refuse(at, $"{Notation.Printable(failure.Message.TrimEnd('.'))} or, {IfText}");
        }

        foreach (var value in contents)
        {
            job.Add(value, at);
        }

        return close + 1;
    }
}
