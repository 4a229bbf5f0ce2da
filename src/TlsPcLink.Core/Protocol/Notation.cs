using System.Globalization;
using System.Text;

namespace TlsPcLink.Core.Protocol;

/// <summary>
/// The readable form of bytes: <c>&lt;STX&gt;</c>, <c>&lt;CR&gt;</c>, <c>&lt;0x1B&gt;</c>. It is plain ASCII, safe in
/// any log.
/// </summary>
internal static class Notation
{
    public const string FileToken = "<FILE ";

    private const int QuotedBytes = 40;

    private static readonly (string Token, byte Value)[] Names =
    [
        ("<SOH>", Octet.Soh),
        ("<STX>", Octet.Stx),
        ("<CR>", Octet.Cr),
        ("<LF>", Octet.Lf),
    ];

    /// <summary>Writes bytes so that they read back exactly, even after an editor has trimmed the line.</summary>
    public static string Write(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length + 16);
        for (var i = 0; i < bytes.Length; i++)
        {
            var value = bytes[i];
            var isPlain = value switch
            {
                (byte)' ' => i > 0 && i < bytes.Length - 1,
                (byte)'<' => !StartsToken(bytes[i..]),
                _ => value is > 0x20 and < 0x7F,
            };
            if (isPlain)
            {
                text.Append((char)value);
            }
            else
            {
                text.Append(Token(value));
            }
        }

        return text.ToString();
    }

    /// <summary>Host text for a message: quoted, and shortened if it is long.</summary>
    public static string Quote(ReadOnlySpan<byte> bytes) =>
        bytes.Length <= QuotedBytes
            ? Write([(byte)'"', .. bytes, (byte)'"'])
            : Write([(byte)'"', .. bytes[..QuotedBytes], .. "...\""u8]);

    public static string Quote(byte value) => value is >= 0x20 and < 0x7F ? $"'{(char)value}'" : Token(value);

    public static string Shorten(ReadOnlySpan<byte> bytes, int most) =>
        bytes.Length <= most ? Write(bytes) : Write(bytes[..most]) + "...";

    /// <summary>Decoded text for a log line or a report: letters stay, and control characters become tokens.</summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        return string.Concat(text.Select(c => char.IsControl(c) ? Token((byte)c) : c.ToString()));
    }

    /// <summary>Reads the token for one byte, in either letter case, if the text starts with one.</summary>
    public static bool TryReadToken(ReadOnlySpan<char> text, out byte value, out int length)
    {
        if (
            text is ['<', '0', 'x' or 'X', var high, var low, '>', ..]
            && char.IsAsciiHexDigit(high)
            && char.IsAsciiHexDigit(low)
        )
        {
            value = (byte)((Octet.HexValue(high) << 4) | Octet.HexValue(low));
            length = "<0x00>".Length;
            return true;
        }

        if (text is ['<', ..])
        {
            foreach (var name in Names)
            {
                if (text.StartsWith(name.Token, StringComparison.OrdinalIgnoreCase))
                {
                    value = name.Value;
                    length = name.Token.Length;
                    return true;
                }
            }
        }

        value = 0;
        length = 0;
        return false;
    }

    /// <summary>
    /// The reverse of <see cref="Write"/>. Returns the index of a character that the printer lacks, or -1.
    /// </summary>
    public static int Read(ReadOnlySpan<char> text, List<byte> bytes)
    {
        var i = 0;
        while (i < text.Length)
        {
            if (TryReadToken(text[i..], out var value, out var length))
            {
                i += length;
            }
            else if (Windows1252.TryEncode(text[i], out value))
            {
                i++;
            }
            else
            {
                return i;
            }

            bytes.Add(value);
        }

        return -1;
    }

    public static bool StartsToken(ReadOnlySpan<byte> bytes)
    {
        // No token is longer than the start of <FILE name>.
        Span<char> buffer = stackalloc char[FileToken.Length];
        var length = Encoding.Latin1.GetChars(bytes[..Math.Min(bytes.Length, buffer.Length)], buffer);
        var start = buffer[..length];
        return TryReadToken(start, out _, out _) || start.StartsWith(FileToken, StringComparison.OrdinalIgnoreCase);
    }

    public static string Token(byte value)
    {
        foreach (var name in Names)
        {
            if (name.Value == value)
            {
                return name.Token;
            }
        }

        return string.Create(CultureInfo.InvariantCulture, $"<0x{value:X2}>");
    }
}
