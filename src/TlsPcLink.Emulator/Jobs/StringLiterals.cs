using System.Text.RegularExpressions;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Finds the strings in a job that was copied from source code with its quotes.</summary>
internal static partial class StringLiterals
{
    private const int LongestLead = 200;

    /// <summary>
    /// Where the first string's text begins. Null if there is no quote near <paramref name="start"/>.
    /// </summary>
    public static int? FindFirst(string text, int start)
    {
        var quote = text.AsSpan(start, Math.Min(LongestLead, text.Length - start)).IndexOfAny('"', '\'');
        return quote < 0 ? null : start + quote + QuoteAt(text, start + quote).Length;
    }

    /// <summary>The text of each string. Code that would change what they come to is refused.</summary>
    public static List<Range> FindAll(string text, int start, JobBuilder job)
    {
        var strings = new List<Range>();
        var at = start + text.AsSpan(start).IndexOfAny('"', '\'');
        var lead = text[start..at].Split('\r', '\n')[^1].Trim();
        while (at < text.Length)
        {
            var quote = QuoteAt(text, at);
            var end = FindEnd(text, at + quote.Length, quote)
                ?? throw job.Refuse(at, "this string has no end; add its closing quote");
            strings.Add((at + quote.Length)..end);
            if (FillsIn(lead, text.AsSpan(start..at), text.AsSpan(strings[^1])))
            {
                throw job.Refuse(
                    at,
                    "this string is raw, or has parts that its program fills in; "
                        + "copy it as a plain string, with the values in it"
                );
            }

            at = SkipGap(text, end + quote.Length, lead, job);
        }

        return strings;
    }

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

    private static bool FillsIn(string lead, ReadOnlySpan<char> before, ReadOnlySpan<char> content) =>
        before switch
        {
            [.., 'r' or 'R' or '@'] or [.., 'r' or 'R', 'b' or 'B'] => true,
            [.., 'f' or 'F' or '$'] when content.Contains('{') => true,
            _ => lead.StartsWith("printf", StringComparison.Ordinal) && content.Contains('%'),
        };

    /// <summary>Gives where the next string's quote is, or the text's end.</summary>
    private static int SkipGap(string text, int at, string lead, JobBuilder job)
    {
        at += Joining().Match(text, at).Length;

        // Another statement like the first one.
        if (lead.Length > 0 && text.AsSpan(at).StartsWith(lead))
        {
            at += lead.Length;
            at += Joining().Match(text, at).Length;
        }

        return at == text.Length || text[at] is '"' or '\''
            ? at
            : throw job.Refuse(
                at,
                "there is code among the strings, whose value is not known here; put the value in its place"
            );
    }

    // Blanks, punctuation, comments, a string's prefix or suffix, its encoding, and a shell's redirection.
    [GeneratedRegex(
        """\G(?>[\s+,;()\[\]{}\\]|(//|#|>|\|)[^\r\n]*|/\*[^*]*\*/|\.encode\([^)]*\)|u8|\.|[bufr$@]{1,2}(?=["']))*""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Joining();
}
