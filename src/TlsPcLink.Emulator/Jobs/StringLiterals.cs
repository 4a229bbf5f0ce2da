using System.Text.RegularExpressions;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Finds the strings in a job that was copied from source code with its quotes.</summary>
internal static partial class StringLiterals
{
    private const int LongestLead = 200;
    private const string Quotes = "\"'`";

    /// <summary>
    /// Where the first string's text begins. Null if there is no quote near <paramref name="start"/>.
    /// </summary>
    public static int? FindFirst(string text, int start)
    {
        var quote = text.AsSpan(start, Math.Min(LongestLead, text.Length - start)).IndexOfAny(Quotes);
        return quote < 0 ? null : start + quote + QuoteAt(text, start + quote).Length;
    }

    /// <summary>The text of each string. Code that would change what they come to is refused.</summary>
    public static List<Range> FindAll(string text, int start, JobBuilder job)
    {
        var strings = new List<Range>();
        var at = start + text.AsSpan(start).IndexOfAny(Quotes);
        var lead = text[start..at].Split('\r', '\n')[^1].Trim();
        while (at < text.Length)
        {
            var quote = QuoteAt(text, at);
            var end = FindEnd(text, at + quote.Length, quote)
                ?? throw job.Refuse(at, "this string has no end; add its closing quote");
            var content = (at + quote.Length)..end;
            if (FillsIn(lead, text.AsSpan(start..at), quote, text[content]))
            {
                throw job.Refuse(
                    at,
                    "this string is raw, or has parts that its program fills in; "
                        + "copy it as a plain string, with the values in it"
                );
            }

            strings.AddRange(IsPrintf(lead) ? WithoutDoubledPercents(text, content) : [content]);
            at = SkipGap(text, end + quote.Length, lead, job);
        }

        return strings;
    }

    /// <summary>Whether a string has Python's prefix b, so that no encoding applies to it.</summary>
    public static bool IsBytes(string text, int contentStart) =>
        text.AsSpan(..contentStart).TrimEnd(Quotes) is [.., 'b' or 'B'];

    private static string QuoteAt(string text, int at) =>
        text.AsSpan(at).StartsWith(new string(text[at], 3)) ? new string(text[at], 3) : text[at].ToString();

    private static int? FindEnd(string text, int at, string quote)
    {
        while (at < text.Length && !text.AsSpan(at).StartsWith(quote))
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return at < text.Length ? at : null;
    }

    private static bool IsPrintf(string lead) => lead.Contains("printf", StringComparison.Ordinal);

    private static bool FillsIn(string lead, ReadOnlySpan<char> before, string quote, string content)
    {
        var isRaw = before is [.., 'r' or 'R' or '@'] or [.., 'r' or 'R', 'b' or 'B'];
        var isFormat = lead.Contains("format", StringComparison.OrdinalIgnoreCase);
        var hasBraces = (before is [.., 'f' or 'F' or '$'] || isFormat) && content.Contains('{');
        var hasPercents =
            (IsPrintf(lead) || isFormat) && content.Replace("%%", "", StringComparison.Ordinal).Contains('%');
        var mayExpand = quote == "`" || (quote == "\"" && ShellStatement().IsMatch(lead));
        return isRaw || hasBraces || hasPercents || (mayExpand && Expansion().IsMatch(content));
    }

    private static IEnumerable<Range> WithoutDoubledPercents(string text, Range content)
    {
        var start = content.Start.Value;
        while (text.AsSpan(start..content.End).IndexOf("%%") is var found and >= 0)
        {
            yield return start..(start + found + 1);
            start += found + 2;
        }

        yield return start..content.End;
    }

    /// <summary>Gives where the next string's quote is, or the text's end.</summary>
    private static int SkipGap(string text, int at, string lead, JobBuilder job)
    {
        at += Joining().Match(text, at).Length;

        // Another statement like the first one.
        if (lead.Length > 0 && text.AsSpan(at).StartsWith(lead))
        {
            if (LineWriter().IsMatch(lead))
            {
                throw job.Refuse(
                    at,
                    "each of these statements adds a line end, whose bytes are not known here; "
                        + "copy only the strings, and end each with what the program sends"
                );
            }

            at += lead.Length;
            at += Joining().Match(text, at).Length;
        }

        return at == text.Length || Quotes.Contains(text[at], StringComparison.Ordinal)
            ? at
            : throw job.Refuse(
                at,
                "there is code among the strings, whose value is not known here; "
                    + "copy only the strings, with any values in their places"
            );
    }

    // Blanks, punctuation, comments, a string's prefix or suffix, its encoding, and a shell's redirection.
    [GeneratedRegex(
        @"\G(?>[\s+,;()\[\]{}\\]|(//|#|>|\|)[^\r\n]*|/\*[^*]*\*/"
            + """|\.(encode|getBytes|as_bytes)\([^)]*\)|u8|\.|[bufr$@]{1,2}(?=["']))*""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Joining();

    [GeneratedRegex(@"\A(printf\s|printf\z|echo\b|\w+=\z)")]
    private static partial Regex ShellStatement();

    [GeneratedRegex(@"\$[A-Za-z0-9_{(]|`")]
    private static partial Regex Expansion();

    [GeneratedRegex(@"WriteLine|println|\bputs\b|\Aprint\(|\Aecho\b(?!.* -\w*n)")]
    private static partial Regex LineWriter();
}
