using System.Buffers;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>A way in which a dump writes bytes as numbers.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Decode">Gives one cell's bytes, or null if the cell is not in this code.</param>
/// <param name="NeedsOffsets">Only tools that also write offsets use it.</param>
internal sealed record DumpCode(string Name, Func<string, byte[]?> Decode, bool NeedsOffsets = false)
{
    /// <summary>As <c>od -c</c> writes: each byte in four columns, so that a blank is a cell too.</summary>
    public static DumpCode Characters { get; } = new("a dump of characters", Character, NeedsOffsets: true);

    public static DumpCode Hex { get; } = new("a hex dump", InOrder);

    public static DumpCode Decimal { get; } =
        new("a list of decimal bytes", cell =>
            Signed(cell, digits => digits.Length <= 3 ? Number(digits, 10, 1) : null)
        );

    public static IReadOnlyList<DumpCode> All { get; } =
    [
        Hex,
        new(
            "a hex dump of words, low byte first",
            cell => cell.Length is 2 or 4 or 6 or 8 ? Number(cell, 16, cell.Length / 2) : null,
            true
        ),
        Decimal,
        new("a list of hex and decimal bytes", cell =>
            cell.TrimStart('-') is ['0', 'x' or 'X', ..] ? Signed(cell, InOrder) : Decimal.Decode(cell)
        ),
        new("an octal dump", cell => cell.Length == 3 ? Number(cell, 8, 1) : null, true),
        new("an octal dump of words", cell => cell.Length == 6 ? Number(cell, 8, 2) : null, true),
        Characters,
    ];

    /// <summary>Null unless all of the text is digits of this radix.</summary>
    public static long? Parse(ReadOnlySpan<char> digits, int radix)
    {
        const int MostDigits = 16;
        if (digits.Length is 0 or > MostDigits)
        {
            return null;
        }

        long value = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiHexDigit(digit) || Octet.HexValue(digit) >= radix || value > uint.MaxValue)
            {
                return null;
            }

            value = (value * radix) + Octet.HexValue(digit);
        }

        return value;
    }

    /// <summary>Java's bytes run from -128 to 127.</summary>
    private static byte[]? Signed(string cell, Func<string, byte[]?> decode)
    {
        if (cell is not ['-', .. var digits])
        {
            return decode(cell);
        }

        return decode(digits) is [<= 128 and var size] ? [(byte)-size] : null;
    }

    private static byte[]? InOrder(string cell)
    {
        var digits = cell.AsSpan() switch
        {
            ['0', 'x' or 'X', .. var rest] => rest,
            ['&', 'h' or 'H', .. var rest] => rest,
            ['$', .. var rest] => rest,
            [.. var rest, 'h' or 'H'] => rest,
            var all => all,
        };
        if (digits.Length == 1)
        {
            return Number(digits, 16, 1);
        }

        var bytes = new byte[digits.Length / 2];
        return digits.Length > 0 && Convert.FromHexString(digits, bytes, out _, out _) == OperationStatus.Done
            ? bytes
            : null;
    }

    /// <summary>The number's bytes, the low one first.</summary>
    private static byte[]? Number(ReadOnlySpan<char> digits, int radix, int bytes) =>
        Parse(digits, radix) is { } value && value >> (8 * bytes) == 0
            ? [.. Enumerable.Range(0, bytes).Select(index => (byte)(value >> (8 * index)))]
            : null;

    private static byte[]? Character(string cell) =>
        cell.Trim() switch
        {
            "" => [(byte)' '],
            [var only and <= '~'] => [(byte)only],
            ['\\', _] and var escape when new EscapeSpelling().Read(escape) is { } token => [(byte)token.Value],
            { Length: 3 } digits => Number(digits, 8, 1),
            _ => null,
        };
}
