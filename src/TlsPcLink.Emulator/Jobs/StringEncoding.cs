using System.Text;
using System.Text.RegularExpressions;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>The encoding that pasted source code gives its strings, which decides the bytes beyond ASCII.</summary>
/// <param name="Name">In small letters, without punctuation.</param>
/// <param name="Index">Where the code says so.</param>
internal sealed partial record StringEncoding(string Name, int Index)
{
    private const string Utf8 = "utf8";

    // In Go and C++ a string is UTF-8 too, but there \xE9 is a byte, not a character.
    private const string Utf8WithBytes = "utf8 with bytes";

    private const string Unknown = "";

    /// <summary>Whether an escape such as \xE9 stands for a character that is still to be encoded.</summary>
    public bool EncodesEscapes => Name != Utf8WithBytes;

    /// <summary>Even STX and the letters have other bytes in it.</summary>
    public bool ChangesAscii => WideName().IsMatch(Name);

    /// <summary>
    /// Gives null for the encoding if the code has none. In the text, blanks take the place of each encoding's name,
    /// which is a string but not part of the job.
    /// </summary>
    public static (StringEncoding? Encoding, string Text) Find(string text)
    {
        var code = StringOrComment().Replace(text[..Math.Min(text.Length, Limits.SpelledJobBytes)], HideUnlessName);
        var found = Mention().Matches(code).Where(match => IsEncoding(match, code)).ToList();
        if (found.Count == 0)
        {
            return (null, text);
        }

        var blanked = new StringBuilder(text);
        foreach (var name in found.Select(match => match.Groups["blank"]).Where(group => group.Success))
        {
            blanked.Remove(name.Index, name.Length).Insert(name.Index, " ", name.Length);
        }

        // Node's default counts only where no encoding is named.
        var stated = found
            .Where(match => !match.Groups["fallback"].Success)
            .DefaultIfEmpty(found[0])
            .Select(match => new StringEncoding(NameOf(match), match.Index))
            .DistinctBy(one => one.Name)
            .ToList();
        var encoding = stated is [var only]
            ? only
            : stated.Find(one => one.ChangesAscii) ?? stated[0] with { Name = Unknown };
        return (encoding, blanked.ToString());
    }

    /// <summary>Null if the bytes cannot be known, or the encoding lacks the character.</summary>
    public byte[]? Encode(Rune character) =>
        Name switch
        {
            Utf8 or Utf8WithBytes => Encoding.UTF8.GetBytes(character.ToString()),
            "latin1" or "latin" or "l1" or "iso88591" or "28591" or "binary" when character.Value <= byte.MaxValue =>
            [
                (byte)character.Value,
            ],
            "cp1252" or "windows1252" or "1252" when Windows1252.TryEncode(character.Value, out var value) => [value],
            _ => null,
        };

    public string WhyNot(Rune character)
    {
        var cause = Name switch
        {
            "ascii" or "usascii" => $"ASCII has no '{character}', so this program sends something else or fails",
            Unknown or "default" => $"the bytes of '{character}' depend on an encoding that this code does not settle",
            _ => $"the bytes of '{character}' in the encoding {Name} are not known here, or it has none",
        };
        return $"{cause}; encode the string as Windows-1252, which is what the printer reads";
    }

    private static string HideUnlessName(Match literal) =>
        QuotedName().IsMatch(literal.Value)
            ? literal.Value
            : $"\"{new string('?', Math.Max(literal.Length - 2, 0))}\""[..literal.Length];

    // A last argument is an encoding if it has the name of one, or if the call takes nothing else there.
    private static bool IsEncoding(Match match, string code) =>
        !match.Groups["last"].Success || KnownName().IsMatch(NameOf(match)) || Converter().IsMatch(code);

    private static string NameOf(Match match)
    {
        if (match.Groups["name"].Success)
        {
            var name = string.Concat(match.Groups["name"].Value.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
            return name is "65001" or "u8" ? Utf8 : name;
        }

        if (match.Groups["bytes"].Success)
        {
            return Utf8WithBytes;
        }

        return match.Groups["unknown"].Success ? Unknown : Utf8;
    }

    [GeneratedRegex(
        """(?s)"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|`[^`]*`|(//|\#)[^\r\n]*|/\*.*?\*/""",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex StringOrComment();

    [GeneratedRegex("""\A["'][\w-]{2,20}["']\z""")]
    private static partial Regex QuotedName();

    [GeneratedRegex(
        """
            (\.encode|\.getBytes|GetEncoding|forName)\(\s*(encoding\s*=\s*)?
            ((?<blank>["'](?<name>[\w-]+)["'])|(?<name>\d+))
            | (?<last>,)\s*(?<blank>(encoding\s*=\s*)?["'](?<name>[\w-]+)["'](\s*,\s*(errors\s*=\s*)?["']\w+["'])?)\s*\)
            | \b(Encoding|StandardCharsets|Charsets)(\.|\]::)(?!GetEncoding)(?<name>\w+)
            | \b(?<name>ASCII|UTF8|Unicode)Encoding\b
            | \.encode\(\s*(\)|errors) | ["']u8\b | \.as_bytes\( | \bTextEncoder\b
            | (?<fallback>\bBuffer\.from\()
            | (?<bytes>\bu8(?=")|\[\]byte\()
            | (?<unknown>\.getBytes\(\s*([a-z]\w*\s*)?\)|(\.encode|GetEncoding)\(\s*[a-zA-Z_][\w.]*\s*[,)])
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Mention();

    [GeneratedRegex(@"\A((us)?ascii|utf\d+\w*|ucs2|latin\d?|iso8859\d+|(cp|windows)\d+|binary)\z")]
    private static partial Regex KnownName();

    [GeneratedRegex(@"\A(utf(16|32|7|8sig)\w*|ucs2|(bigendian)?unicode|120[01])\z")]
    private static partial Regex WideName();

    [GeneratedRegex(@"\b(bytes|bytearray|Buffer\.from)\(")]
    private static partial Regex Converter();
}
