namespace TlsPcLink.Core.Protocol;

/// <summary>The printer's character set.</summary>
internal static class Windows1252
{
    // 0x80 to 0x9F; all else is Latin-1. The five unassigned bytes keep their own number, as on Windows.
    private const string Differences = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    public static char ToChar(byte value) => value is >= 0x80 and < 0xA0 ? Differences[value - 0x80] : (char)value;

    public static bool IsControl(byte value) => char.IsControl(ToChar(value));

    public static string Decode(ReadOnlySpan<byte> bytes) => string.Create(bytes.Length, bytes, static (text, source) =>
        {
            for (var i = 0; i < text.Length; i++)
            {
                text[i] = ToChar(source[i]);
            }
        });

    public static bool TryEncode(int codePoint, out byte value)
    {
        var index = codePoint is >= 0x80 and <= char.MaxValue
            ? Differences.IndexOf((char)codePoint, StringComparison.Ordinal)
            : -1;
        value = (byte)(index >= 0 ? 0x80 + index : codePoint);
        return index >= 0 || codePoint is < 0x80 or (>= 0xA0 and <= 0xFF);
    }
}
