namespace TlsPcLink.Core.Protocol;

/// <summary>The control bytes of the protocol, and digits as bytes.</summary>
internal static class Octet
{
    public const byte Soh = 0x01;
    public const byte Stx = 0x02;
    public const byte Lf = 0x0A;
    public const byte Cr = 0x0D;

    public static bool IsLineEnd(int value) => value is Cr or Lf;

    public static bool IsDigit(int value) => value is >= '0' and <= '9';

    /// <summary>The value of digits that the parser has already checked.</summary>
    public static int Number(ReadOnlySpan<byte> digits)
    {
        var number = 0;
        foreach (var digit in digits)
        {
            number = (number * 10) + digit - '0';
        }

        return number;
    }

    /// <summary>The value of a hex digit in either case, or -1.</summary>
    public static int HexValue(int digit) =>
        digit switch
        {
            >= '0' and <= '9' => digit - '0',
            >= 'A' and <= 'F' => digit - 'A' + 10,
            >= 'a' and <= 'f' => digit - 'a' + 10,
            _ => -1,
        };
}
