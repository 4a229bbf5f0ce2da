using System.Text;

namespace TlsPcLink.Core.Protocol;

/// <summary>The printer's character set. The five unassigned bytes keep their own numbers, as on Windows.</summary>
internal static class Windows1252
{
    // The code pages are a large assembly, so ASCII is handled without loading it.
    private static readonly Lazy<string> UpperHalf = new(() =>
        Decode([.. Enumerable.Range(0x80, 0x80).Select(code => (byte)code)])
    );

    public static char ToChar(byte value) => value < 0x80 ? (char)value : UpperHalf.Value[value - 0x80];

    public static bool IsControl(byte value) => char.IsControl(ToChar(value));

    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Ascii.IsValid(bytes) ? Encoding.ASCII.GetString(bytes) : DecodeWithCodePage(bytes);

    /// <summary>False if the set lacks the character. It is never replaced by a similar one.</summary>
    public static bool TryEncode(int codePoint, out byte value)
    {
        if (codePoint < 0x80)
        {
            value = (byte)codePoint;
            return true;
        }

        var index = codePoint > char.MaxValue ? -1 : UpperHalf.Value.IndexOf((char)codePoint, StringComparison.Ordinal);
        value = (byte)(0x80 + index);
        return index >= 0;
    }

    private static string DecodeWithCodePage(ReadOnlySpan<byte> bytes) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);

    /// <summary>A character that the printer lacks becomes a question mark.</summary>
    public static byte[] Encode(string text) =>
        [.. text.Select(letter => TryEncode(letter, out var value) ? value : (byte)'?')];
}
