using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>The escapes of strings in C, Python, C# and the shell.</summary>
/// <param name="hexDigits">The most after <c>\x</c>. C# may write four.</param>
/// <param name="octalDigits">The most after the backslash. The shell's echo writes a 0 and three more.</param>
internal sealed class EscapeSpelling(int hexDigits = 2, int octalDigits = 3) : Spelling
{
    private const string Letters = "abefnrtv\\'\"?";
    private const string Meanings = "\a\b\e\f\n\r\t\v\\'\"?";

    public override string Name => "string escapes";

    /// <summary>Whether C or C# would take the character after this token as one more of its digits.</summary>
    public bool RunsOnInC(ReadOnlySpan<char> text, Token token) =>
        hexDigits == 2 && text[1] == 'x' && text[token.Length..] is [var next, ..] && char.IsAsciiHexDigit(next);

    public override Token? Read(ReadOnlySpan<char> text) =>
        text switch
        {
            ['\\', 'x', ..] => ReadNumber(text, start: 2, radix: 16, least: 1, hexDigits),
            ['\\', 'u', '{', ..] => ReadInBraces(text),
            ['\\', 'u', ..] => AsCharacter(ReadNumber(text, start: 2, radix: 16, least: 4, most: 4)),
            ['\\', 'U', ..] => AsCharacter(ReadNumber(text, start: 2, radix: 16, least: 8, most: 8)),
            ['\\', >= '0' and <= '7', ..] => ReadNumber(text, start: 1, radix: 8, least: 1, octalDigits),
            ['\\', var letter, ..] when Letters.IndexOf(letter, StringComparison.Ordinal) is var index and >= 0 =>
                new Token(2, Meanings[index]),
            _ => null,
        };

    protected override Spelling InFormOf(ReadOnlySpan<char> first) =>
        first switch
        {
            ['\\', 'x', '0', '0', '0', ..] => new EscapeSpelling(hexDigits: 4),
            ['\\', '0', '0', '0', ..] => new EscapeSpelling(octalDigits: 4),
            _ => this,
        };

    private static Token? AsCharacter(Token? token) => token is { } found ? found with { IsCharacter = true } : null;

    private static Token? ReadInBraces(ReadOnlySpan<char> text) =>
        ReadNumber(text, start: 3, radix: 16, least: 1, most: 6) is { } number && text[number.Length..] is ['}', ..]
            ? new Token(number.Length + 1, number.Value, IsCharacter: true)
            : null;

    private static Token? ReadNumber(ReadOnlySpan<char> text, int start, int radix, int least, int most)
    {
        var end = start;
        long value = 0;
        while (
            end < text.Length
            && end - start < most
            && char.IsAsciiHexDigit(text[end])
            && Octet.HexValue(text[end]) < radix
        )
        {
            value = (value * radix) + Octet.HexValue(text[end]);
            end++;
        }

        return end - start >= least && value <= int.MaxValue
            ? new Token(end, (int)value, IsCharacter: value > byte.MaxValue)
            : null;
    }
}
