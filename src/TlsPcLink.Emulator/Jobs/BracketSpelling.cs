using System.Globalization;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>Names or hex values in brackets: <c>[STX]</c>, <c>{02}</c>, <c>&lt;0Dh&gt;</c>.</summary>
/// <param name="shape">The brackets' name.</param>
/// <param name="open">The first bracket.</param>
/// <param name="close">The second.</param>
/// <param name="usesNumbers">The job's first token is a bare number, so the others are expected to be too.</param>
internal sealed class BracketSpelling(string shape, char open, char close, bool usesNumbers = false) : Spelling
{
    private const int LongestContent = 4;

    private static readonly string[] Names =
    [
        .. "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI".Split(' '),
        .. "DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US".Split(' '),
    ];

    public override string Name => $"{(usesNumbers ? "hex values" : "names")} in {shape} brackets";

    public override Token? Read(ReadOnlySpan<char> text)
    {
        var length =
            text is [var first, ..] && first == open
                ? text[..Math.Min(text.Length, LongestContent + 2)].IndexOf(close)
                : -1;
        if (length < 0)
        {
            return null;
        }

        // FF is both a name and a number. No job has a form feed.
        var content = text[1..length];
        return (NumberIn(content) ?? NameIn(content)) is { } value ? new Token(length + 1, value) : null;
    }

    // A label may well say "Port [12]" or "[CAN]".
    public override InText MeaningInText(ReadOnlySpan<char> token, int value)
    {
        var content = token[1..^1];
        if (!IsBareNumber(content))
        {
            return NumberIn(content) is not null || value is Octet.Cr or Octet.Lf or Octet.Soh or Octet.Stx
                ? InText.Byte
                : InText.Text;
        }

        var hasLetter = content.ContainsAnyExceptInRange('0', '9');
        var isPrintable = value is >= ' ' and <= '~' && value != open && value != close;
        return (usesNumbers, content.Length) switch
        {
            (_, 2) when value is Octet.Cr or Octet.Lf => InText.Byte,
            (true, _) => isPrintable || !hasLetter ? InText.Either : InText.Byte,
            _ => hasLetter && value > '~' ? InText.Either : InText.Text,
        };
    }

    public override string? OtherValue(ReadOnlySpan<char> token, bool isInImage) =>
        token[1..^1] switch
        {
            "13" when usesNumbers && !isInImage => "CR in decimal",
            "10" when usesNumbers && !isInImage => "LF in decimal",
            "FF" when !usesNumbers && isInImage => "the name of 0x0C",
            _ => null,
        };

    protected override Spelling InFormOf(ReadOnlySpan<char> first) =>
        Read(first) is { } token && NumberIn(first[1..(token.Length - 1)]) is not null
            ? new BracketSpelling(shape, open, close, usesNumbers: true)
            : this;

    private static bool IsBareNumber(ReadOnlySpan<char> content) => HexIn(content) is not null;

    private static int? HexIn(ReadOnlySpan<char> digits) =>
        digits.Length <= 2
        && byte.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    private static int? NumberIn(ReadOnlySpan<char> content) =>
        content switch
        {
            ['0', 'x' or 'X', .. var digits] => HexIn(digits),
            ['$' or 'x', _, _] => HexIn(content[1..]),
            [_, _, 'h' or 'H'] => HexIn(content[..^1]),
            _ => HexIn(content),
        };

    private static int? NameIn(ReadOnlySpan<char> content)
    {
        var name = content.ToString().ToUpperInvariant();
        return Array.IndexOf(Names, name) is var index and >= 0 ? index : null;
    }
}
