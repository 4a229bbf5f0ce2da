using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Reads the readable notation. See docs/job-files.md.</summary>
internal sealed class NotationReader(string name, string text, string? folder, bool mayBe1252 = false)
{
    // Byte-order marks turn up in mid-file when files are joined, and Ctrl+Z ends what DOS tools wrote.
    private const string Blanks = " \t\u00A0\uFEFF\u001A";

    private const string OptionsComment = "options:";
    private const string MediaOption = "--media";

    private readonly JobBuilder job = new(name, new LineIndex(text).PlaceOf);
    private (string Name, Place Place)? media;
    private bool isAtTop = true;

    public Job Read()
    {
        var start = 0;
        while (start <= text.Length)
        {
            var length = text.AsSpan(start).IndexOfAny('\r', '\n');
            var end = length < 0 ? text.Length : start + length;
            ReadLine(start, end);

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
            Media = media,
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
                    ReadComment(blanksEnd, end);
                    return;
                }

                if (!isInBinary && job.Expecting != Expecting.EndOfErrorRun)
                {
                    at = blanksEnd;
                }
            }

            isAtTop = false;
            at += ReadOne(at, text.AsSpan(at..end));
        }
    }

    /// <summary>
    /// Above the first command, a comment like <c>; options: --media PTL-38</c> names the job's media.
    /// </summary>
    private void ReadComment(int start, int end)
    {
        var comment = text.AsSpan(start..end).TrimStart(';').Trim(Blanks);
        if (!isAtTop || media is not null || !comment.StartsWith(OptionsComment, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        var option = comment.IndexOf(MediaOption, StringComparison.Ordinal);
        if (option < 0)
        {
            return;
        }

        // A size may hold blanks, so the value runs to the next option or comment.
        var value = comment[(option + MediaOption.Length)..]
            .TrimStart('=')
            .ToString()
            .Split([" --", ";"], StringSplitOptions.None)[0];
        media = (value.AsSpan().Trim(Blanks).Trim("\"'").ToString(), new LineIndex(text).PlaceOf(start));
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
