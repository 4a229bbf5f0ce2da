using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Reads a job in a <see cref="Spelling"/>. Its bytes are exactly as written, so nothing is repaired.
/// </summary>
internal sealed class SpelledReader
{
    private const string WriteInNotation = "write the job in the notation, with <STX> and <CR>";

    private readonly string text;
    private readonly Spelling spelling;
    private readonly JobBuilder job;
    private readonly bool spellsLineEnds;

    // That of the string that is being read.
    private StringEncoding? encoding;
    private string? caveat;
    private bool spellsLetters;

    private SpelledReader(string name, string text, Spelling spelling)
    {
        this.text = text;
        this.spelling = spelling;
        job = new JobBuilder(name, new LineIndex(text).PlaceOf);
        spellsLineEnds = Enumerable.Range(0, text.Length).Any(at => IsSpelledLineEnd(spelling, at));
    }

    /// <summary>Where the job begins: at the text's start, or in its first string. Null if in neither.</summary>
    public static int? FindStart(string text)
    {
        var start = TextLines.SkipComments(text);
        if (Spelling.AtStartOf(text.AsSpan(start)) is not null)
        {
            return start;
        }

        var first = StringLiterals.FindFirst(StringEncoding.Find(text).Text, start);
        return first is not null && Spelling.AtStartOf(text.AsSpan(first.Value)) is not null ? first : null;
    }

    /// <summary>Null unless the text starts with a command in some spelling.</summary>
    public static Job? TryRead(string name, string text)
    {
        if (FindStart(text) is not { } first)
        {
            return null;
        }

        var start = TextLines.SkipComments(text);
        var spelling = Spelling.AtStartOf(text.AsSpan(first))!;
        JobFile.CheckSpelledSize(name, text.Length);
        var reader = new SpelledReader(name, text, spelling);
        if (first > start)
        {
            reader.ReadStrings(start);
        }
        else
        {
            reader.ReadLines(start);
        }

        return reader.job.Build() with
        {
            Spelling = spelling.Name + reader.caveat,
        };
    }

    /// <summary>
    /// Refuses a text with a spelled format somewhere in it. Read as it is, it would give errors that hide the cause.
    /// </summary>
    public static void RefuseBuriedJob(string name, string text)
    {
        // A record may be meant for a format that another job has opened.
        var start = TextLines.SkipComments(text);
        if (StartsWithRecord(text, start))
        {
            return;
        }

        for (var at = start; at < Math.Min(text.Length, Limits.SpelledJobBytes); at++)
        {
            var rest = text.AsSpan(at);
            if (Spelling.WithFormatAtStartOf(rest) is { } spelling)
            {
                var cause =
                    text.AsSpan(..at) is [.., '\\'] && spelling is EscapeSpelling
                        ? "its backslashes are doubled; make each pair one"
                        : "other text comes first; copy only the job";
                throw new JobBuilder(name, new LineIndex(text).PlaceOf).Refuse(
                    at,
                    $"a format in {spelling.Name} begins here, but {cause}"
                );
            }
        }
    }

    private static bool StartsWithRecord(string text, int start)
    {
        var header = text.AsSpan(start, Math.Min(RecordHeader.Length, text.Length - start));
        var follower = new StreamFollower();
        foreach (var value in Encoding.Latin1.GetBytes($"\u0002L{header}"))
        {
            follower.Push(value);
        }

        return follower.Expecting == Expecting.Data;
    }

    private bool IsSpelledLineEnd(Spelling kind, int at) =>
        kind.Read(text.AsSpan(at)) is { IsLineEnd: true } token
        && kind.MeaningInText(text.AsSpan(at, token.Length), token.Value) == InText.Byte;

    private void ReadStrings(int start)
    {
        var (stated, code) = StringEncoding.Find(text);
        if (stated is { ChangesAscii: true })
        {
            throw job.Refuse(
                stated.Index,
                $"in the encoding {stated.Name}, the printer would understand no command; encode the string "
                    + "as Windows-1252"
            );
        }

        foreach (var range in StringLiterals.FindAll(code, start, job))
        {
            encoding = StringLiterals.IsBytes(text, range.Start.Value) ? null : stated;
            var at = range.Start.Value;
            while (at < range.End.Value)
            {
                at += ContinuationAt(at) ?? ReadOne(at, text.AsSpan(at..range.End));
            }
        }
    }

    private void ReadLines(int at)
    {
        while (at < text.Length)
        {
            var rest = text.AsSpan(at);
            if (
                job.Expecting == Expecting.Command
                && (char.IsWhiteSpace(rest[0]) || rest[0] is TextLines.ByteOrderMark or TextLines.EndOfFile)
            )
            {
                at = TextLines.SkipComments(text, at);
            }
            else if (
                rest[0] is '\r' or '\n'
                && (job.Expecting != Expecting.BinaryImage || spelling.ReadInImage(rest) is null)
            )
            {
                EndLine(at);
                at += rest.StartsWith("\r\n") ? 2 : 1;
            }
            else
            {
                at += ContinuationAt(at) ?? ReadOne(at, rest);
            }
        }

        if (!spellsLineEnds)
        {
            EndLine(at);
        }
    }

    /// <summary>The length of a backslash that joins two lines, with its line end.</summary>
    private int? ContinuationAt(int at) =>
        text.AsSpan(at) switch
        {
            _ when spelling is not EscapeSpelling => null,
            ['\\', '\r', '\n', ..] => 3,
            ['\\', '\r' or '\n', ..] => 2,
            _ => null,
        };

    // In a job that spells its CRs, a line may also have been wrapped by the window that it was copied from.
    private void EndLine(int at)
    {
        if (job.Expecting is Expecting.Command or Expecting.HexImage or Expecting.BinaryImage)
        {
            return;
        }

        if (!spellsLineEnds)
        {
            job.Add(Octet.Cr, at);
        }
        else if (job.Expecting != Expecting.EndOfErrorRun && !text.AsSpan(at).IsWhiteSpace())
        {
            throw job.Refuse(
                at,
                "this line ends in mid-command, which can be read as a CR or as a wrapped line; "
                    + "add the CR as the job spells it, or join the lines"
            );
        }
    }

    /// <summary>Reads a token or a character, and gives its length.</summary>
    private int ReadOne(int at, ReadOnlySpan<char> rest)
    {
        var isInImage = job.Expecting == Expecting.BinaryImage;
        if (
            (isInImage ? spelling.ReadInImage(rest) : spelling.Read(rest)) is { } token
            && IsByte(at, rest[..token.Length], token.Value)
        )
        {
            Add(at, rest, token);
            return token.Length;
        }

        if (encoding is not null && rest[0] > 0x7F)
        {
            Rune.DecodeFromUtf16(rest, out var character, out var length);
            AddEncoded(at, character);
            return length;
        }

        if (isInImage && rest[0] > 0x7F)
        {
            throw job.Refuse(
                at,
                "image data cannot be written as text, whose bytes depend on its encoding; spell each such byte in hex"
            );
        }

        RefuseOtherSpelling(at, rest);
        return job.AddCharacter(rest, at, mayBe1252: false);
    }

    private bool IsByte(int at, ReadOnlySpan<char> token, int value)
    {
        if (spelling.OtherValue(token, job.Expecting == Expecting.BinaryImage) is { } other)
        {
            throw job.Refuse(at, $"{token} can be read as 0x{value:X2} in hex or as {other}; {WriteInNotation}");
        }

        // Where even a command's letters are spelled, text is too.
        var isAmongText = job.Expecting is Expecting.Data or Expecting.Name && !spellsLetters;
        return (isAmongText ? spelling.MeaningInText(token, value) : InText.Byte) switch
        {
            InText.Either => throw job.Refuse(
                at,
                $"{token} can be read as text or as the byte 0x{value:X2}; {WriteInNotation}"
            ),
            var meaning => meaning == InText.Byte,
        };
    }

    private void Add(int at, ReadOnlySpan<char> rest, Token token)
    {
        spellsLetters |= job.Expecting == Expecting.Parameter && token.Value is > ' ' and <= '~';
        if (caveat is null && spelling is EscapeSpelling escapes && escapes.RunsOnInC(rest, token))
        {
            caveat =
                $", with two digits after \\x as in Python; C and C# would read on in {rest[..(token.Length + 1)]}";
        }

        var isEncoded = encoding is not null && (token.IsCharacter || encoding.EncodesEscapes);
        if (isEncoded && token.Value > 0x7F && Rune.IsValid(token.Value))
        {
            AddEncoded(at, new Rune(token.Value));
        }
        else if (!token.IsCharacter)
        {
            job.Add((byte)token.Value, at);
        }
        else if (Rune.IsValid(token.Value))
        {
            job.AddCharacter(char.ConvertFromUtf32(token.Value), at, mayBe1252: false);
        }
        else
        {
            throw job.Refuse(at, $"{rest[..token.Length]} is not a character; use one from Windows-1252");
        }
    }

    private void AddEncoded(int at, Rune character)
    {
        foreach (var value in encoding!.Encode(character) ?? throw job.Refuse(at, encoding.WhyNot(character)))
        {
            job.Add(value, at);
        }
    }

    // Another spelling's token is only text within a record, unless it is the only way in which that record could end.
    private void RefuseOtherSpelling(int at, ReadOnlySpan<char> rest)
    {
        var isInText = job.Expecting is Expecting.Data or Expecting.Name;
        if (
            char.IsAsciiLetterOrDigit(rest[0])
            || job.Expecting == Expecting.BinaryImage
            || (isInText && spellsLineEnds)
        )
        {
            return;
        }

        foreach (var other in Spelling.All)
        {
            if (
                other.Read(rest) is { } token
                && spelling.Read(rest) is null
                && (IsSpelledLineEnd(other, at) || (token.StartsCommand && !isInText))
            )
            {
                throw job.Refuse(
                    at,
                    $"the file can be read as {spelling.Name} or, "
                        + $"from {rest[..token.Length]} here, as {other.Name}; keep to one of the two"
                );
            }
        }
    }
}
