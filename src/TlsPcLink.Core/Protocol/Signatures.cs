using System.Text;
using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Core.Protocol;

/// <summary>Which of a host's later errors a mistake explains too.</summary>
internal enum Reach
{
    /// <summary>Those with the same mistake.</summary>
    Itself,

    /// <summary>All, until the printer has understood a record.</summary>
    Stream,

    /// <summary>All refused commands, until a format has no line refused.</summary>
    Driver,
}

/// <summary>A common mistake, and the bytes that give it away.</summary>
/// <param name="Cause">What the host has done.</param>
/// <param name="Fix">What it should do.</param>
/// <param name="Reach">What else the mistake explains.</param>
/// <param name="Patterns">One character for each byte. % stands for a digit, and ? for any byte.</param>
internal sealed record Signature(string Cause, string Fix, Reach Reach, params string[] Patterns)
{
    /// <summary>Null if the error keeps its code, which users have approved with their goldens.</summary>
    public string? Code { get; init; }

    public Problem Explain(Problem problem) => new(Code ?? problem.Code, Cause, Fix);
}

/// <summary>Names the mistake behind a refused command from its first bytes. It changes no reply.</summary>
internal static class Signatures
{
    public const string DriverFix =
        "if a Datamax driver wrote the job, use a raw or text-only driver, and send this printer's own commands";

    private const string ZebraTildeCommands =
        "CC CD CT DB DE DG DN DS DT DU DY EG HB HD HI HM HQ HS HU NC NR NT PH PP PR PS RO SD TA WC WL WQ WR";

    private const string Capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private static readonly string[] CrAsText = ["<CR>", "[CR]", "{CR}", "<0x0D>", @"\r", @"\x0D", @"\x0d", "^M"];
    private static readonly string[] CrAsPlcEscape = ["$R", "$r", "$0D", "$0d"];

    public static Signature Utf16 { get; } =
        new(
            "the job is UTF-16 text, with two bytes for each character, but the printer reads one",
            "encode it as Windows-1252 or ASCII; in Java, use writeBytes or getBytes(\"windows-1252\"), not writeChars",
            Reach.Stream,
            [
                "\u0002\0",
                "\0\u0002\0",
                "\0\u0001\0",
                "\0\r\0",
                "\0\n\0",
                "\r\0\n\0",
                "\r\0\u0002\0",
                "\u00FE\u00FF\0",
                "\u00FF\u00FE?\0",
            ]
        );

    // Where two patterns match, the first wins.
    private static readonly Signature[] All =
    [
        Utf16,
        new(
            "the host speaks Telnet, and starts by negotiating its options, but this port takes raw bytes",
            "connect in raw mode, or use the RFC 2217 port of serve --rfc2217",
            Reach.Itself,
            ["\u00FF\u00FA", "\u00FF\u00FB", "\u00FF\u00FC", "\u00FF\u00FD", "\u00FF\u00FE"]
        ),
        new(
            "<CR> is followed by NUL, as from Telnet or at the end of a C string, and the printer refuses that byte",
            "send no NUL after <CR>: connect in raw mode, and leave out the byte that ends a string",
            Reach.Stream,
            ["\r\0"]
        ),
        new(
            "a PLC's escape, such as $02 or $R, has arrived as text",
            "send the byte itself, 0x02 for STX and 0x0D for CR; a PLC converts escapes only in its program's strings",
            Reach.Stream,
            ["$01", "$02", "$0A", "$L", "$l", "$N", "16#0", .. CrAsPlcEscape]
        ),
        new(
            "CR is written out as text, and has arrived as several characters",
            "send CR as the single byte 0x0D",
            Reach.Stream,
            CrAsText
        ),
        new(
            "STX is written out as the text ^B",
            SyntaxProblems.SendStx,
            Reach.Stream,
            [.. "LAaHmnQ".Select(command => $"^B{command}")]
        ),
        new(
            "a counter's command stands outside a label format",
            "send it after the record that it steps, and before E or X",
            Reach.Itself,
            ["^%%\r", "<?%%\r"]
        ),
        new(
            "the job is in Zebra's ZPL, which this printer does not speak",
            SyntaxProblems.UseOwnLanguage,
            Reach.Stream,
            ["\u0010CT~", "CT~~"]
        ),
        new(
            "the job is in PCL, as from an office printer's driver, which this printer does not speak",
            SyntaxProblems.UseOwnLanguage,
            Reach.Stream,
            ["\eE\e", "\e&l", "\e?-12345X"]
        ),
        new(
            "the job is in Eltron's EPL, which this printer does not speak",
            SyntaxProblems.UseOwnLanguage,
            Reach.Stream,
            ["N\n", "N\r", "q%%", "Q%%,", "Q%%%,", "I8,", "OD\n", "OD\r", "ZB", "ZT", "A%,", "A%%,", "A%%%,"]
        ),
        new(
            "the job is in TSC's TSPL, which this printer does not speak",
            SyntaxProblems.UseOwnLanguage,
            Reach.Stream,
            ["SIZE ", "GAP ", "CLS", "DIRECTION ", "SPEED ", "DENSITY ", "REFERENCE ", "CODEPAGE ", "SET ", "<xpml>"]
        ),
        new(
            "the job is in ESC/POS, for receipt printers, which this printer does not speak",
            SyntaxProblems.UseOwnLanguage,
            Reach.Stream,
            ["\e@", "\e!", "\eE", "\ea", "\ed", "\et", "\u001D!", "\u001D(", "\u001DV", "\u001Dk"]
        ),
        new(
            "the record names a Datamax font, such as A18 or S00, but this printer has only fonts 001 to 019",
            $"start a text record with its rotation, 900 and the font, as in 1900006; {DriverFix}",
            Reach.Driver,
            ["%9??A%%", "%9??S%%"]
        ),
        new(
            "the image is sent as in Datamax DPL, with a memory module or a format that this printer lacks",
            $"convert it with tlspclink image; {DriverFix}",
            Reach.Driver,
            [.. "CDEFGH".Select(module => $"\u0002I{module}"), .. "AFIi".SelectMany(ImageFormatPatterns)]
        ),
        new(
            SyntaxProblems.Zebra((byte)'~').Cause,
            SyntaxProblems.UseOwnLanguage,
            Reach.Itself,
            [.. ZebraTildeCommands.Split(' ').Select(name => $"~{name}"), .. Capitals.Select(letter => $"~J{letter}")]
        )
        {
            Code = DiagnosticCodes.ZebraCommand,
        },
    ];

    private static readonly ILookup<char, (string Pattern, Signature Signature)> ByFirstByte = (
        from signature in All
        from pattern in signature.Patterns
        from first in pattern[0] == '%' ? "1234" : pattern[..1]
        select (first, Entry: (pattern, signature))
    ).ToLookup(found => found.first, found => found.Entry);

    /// <summary>The bytes of a refused command that a pattern is compared with.</summary>
    public static byte[] SampleOf(BadCommand bad, bool isAfterCr)
    {
        var escape = bad.Verb == Verb.Unfinished ? IndexOfEscapedCr(bad.Text) : -1;
        return bad.Text switch
        {
            _ when bad.ImageHeader is not null => [],
            _ when escape >= 0 => bad.Text[escape..],
            _ when bad.Verb == Verb.Unfinished => [],
            [0] when isAfterCr => [Octet.Cr, 0],
            [.., (byte)'$'] => [(byte)'$'],
            _ => bad.Text,
        };
    }

    /// <summary>
    /// False while more bytes may still decide it, unless <paramref name="isLast"/> says that none come.
    /// </summary>
    public static bool TryIdentify(ReadOnlySpan<byte> sample, bool isLast, out Signature? found)
    {
        found = null;
        foreach (var (pattern, signature) in sample.IsEmpty ? [] : ByFirstByte[(char)sample[0]])
        {
            var isWhole = sample.Length >= pattern.Length;
            if ((isWhole || !isLast) && StartAlike(sample, pattern))
            {
                found = isWhole ? signature : null;
                return isWhole;
            }
        }

        return true;
    }

    /// <summary>A record takes any text, so a CR that is written as an escape leaves it unfinished.</summary>
    public static int IndexOfEscapedCr(ReadOnlySpan<byte> line)
    {
        var text = Encoding.Latin1.GetString(line);
        return CrAsText.Concat(CrAsPlcEscape).Max(escape => text.IndexOf(escape, StringComparison.Ordinal));
    }

    private static string[] ImageFormatPatterns(char format) => [$"\u0002IA{format}", $"\u0002IB{format}"];

    private static bool StartAlike(ReadOnlySpan<byte> sample, string pattern)
    {
        for (var i = 0; i < Math.Min(sample.Length, pattern.Length); i++)
        {
            var matches = pattern[i] switch
            {
                '?' => true,
                '%' => Octet.IsDigit(sample[i]),
                var exact => sample[i] == exact,
            };
            if (!matches)
            {
                return false;
            }
        }

        return true;
    }
}
