using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>A byte as some spelling writes it.</summary>
/// <param name="Length">In characters.</param>
/// <param name="Value">The byte, or with <paramref name="IsCharacter"/> a code point.</param>
/// <param name="IsCharacter">It still has to be found in the printer's character set.</param>
internal readonly record struct Token(int Length, int Value, bool IsCharacter = false)
{
    public bool StartsCommand => Value is Octet.Stx or Octet.Soh;

    public bool IsLineEnd => Value is Octet.Cr or Octet.Lf;
}

/// <summary>What a token means where any text may stand.</summary>
internal enum InText
{
    Byte,
    Text,
    Either,
}

/// <summary>A way to write control bytes in text, other than the notation.</summary>
internal abstract class Spelling
{
    /// <summary>One of each kind, in its usual form.</summary>
    public static IReadOnlyList<Spelling> All { get; } =
    [
        new EscapeSpelling(),
        new BracketSpelling("square", '[', ']'),
        new BracketSpelling("curly", '{', '}'),
        new BracketSpelling("angle", '<', '>'),
        new CaretSpelling(),
        new ControlPictureSpelling(),
    ];

    public abstract string Name { get; }

    /// <summary>The spelling in which the text starts with a command. Null if there is none.</summary>
    public static Spelling? AtStartOf(ReadOnlySpan<char> text)
    {
        foreach (var kind in All)
        {
            var rest = text;
            while (kind.Read(rest) is { IsLineEnd: true } lineEnd)
            {
                rest = rest[lineEnd.Length..].TrimStart();
            }

            var spelling = kind.InFormOf(rest);
            if (spelling.Read(rest) is { StartsCommand: true } first && spelling.MayFollowStart(rest[first.Length..]))
            {
                return spelling;
            }
        }

        return null;
    }

    /// <summary>The spelling in which the text starts with STX and L. Null if there is none.</summary>
    public static Spelling? WithFormatAtStartOf(ReadOnlySpan<char> text)
    {
        foreach (var kind in All)
        {
            if (kind.Read(text) is { Value: Octet.Stx } token && text[token.Length..] is ['L', ..])
            {
                return kind;
            }
        }

        return null;
    }

    /// <summary>The token that the text starts with, if it starts with one.</summary>
    public abstract Token? Read(ReadOnlySpan<char> text);

    /// <summary>As <see cref="Read"/>, for the 8-bit data of an image.</summary>
    public virtual Token? ReadInImage(ReadOnlySpan<char> text) => Read(text);

    public virtual InText MeaningInText(ReadOnlySpan<char> token, int value) => InText.Byte;

    /// <summary>Another byte that the token could stand for, in words. Null if there is none.</summary>
    public virtual string? OtherValue(ReadOnlySpan<char> token, bool isInImage) => null;

    /// <summary>The same kind, in the form that a job's first token shows.</summary>
    protected virtual Spelling InFormOf(ReadOnlySpan<char> first) => this;

    protected virtual bool MayFollowStart(ReadOnlySpan<char> rest) => true;
}

/// <summary><c>^B</c> and <c>^M</c>, as terminals and <c>cat -v</c> show them.</summary>
internal sealed class CaretSpelling : Spelling
{
    private const int Delete = 0x7F;
    private const int HighBit = 0x80;

    public override string Name => "caret notation";

    public override Token? Read(ReadOnlySpan<char> text) =>
        text switch
        {
            ['^', >= '@' and <= '_', ..] => new Token(2, text[1] - '@'),
            ['^', '?', ..] => new Token(2, Delete),
            _ => null,
        };

    public override Token? ReadInImage(ReadOnlySpan<char> text) =>
        text switch
        {
            ['M', '-', .. var rest] when Read(rest) is { } low => new Token(2 + low.Length, low.Value | HighBit),
            ['M', '-', var low and <= '~', ..] => new Token(3, low | HighBit),
            ['\n', ..] => new Token(1, Octet.Lf),
            _ => Read(text),
        };

    // A label that says A^B means it.
    public override InText MeaningInText(ReadOnlySpan<char> token, int value) =>
        value is Octet.Cr or Octet.Lf ? InText.Byte : InText.Text;

    // Zebra's ZPL has commands such as ^BY and ^A0.
    protected override bool MayFollowStart(ReadOnlySpan<char> rest) =>
        rest is [var next and <= '~', ..]
        && (next is '#' or 'B' or 'D' || Syntax.OfSystemCommand((byte)next) is not null);
}

/// <summary>Unicode's pictures of the control bytes, as editors and serial monitors show them.</summary>
internal sealed class ControlPictureSpelling : Spelling
{
    public override string Name => "control pictures";

    public override Token? Read(ReadOnlySpan<char> text) =>
        text switch
        {
            [>= '\u2400' and <= '\u2420', ..] => new Token(1, text[0] - '\u2400'),
            ['\u2421', ..] => new Token(1, 0x7F),
            ['\u2424', ..] => new Token(1, Octet.Lf),
            _ => null,
        };
}
