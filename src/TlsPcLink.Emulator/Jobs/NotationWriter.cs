using System.Globalization;
using System.Text;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Writes a job in the notation, a command to a line. It reads back as the same bytes, unless they end in mid-command.
/// </summary>
internal static class NotationWriter
{
    private const int ImageLineLength = 72;

    public static string Write(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        var follower = new JobBuilder("", _ => default);
        var lineStart = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            var value = bytes[i];
            var isPlain = value switch
            {
                // An editor may drop a blank at the end of a line, and a reader cannot see it.
                (byte)' ' when bytes[i..] is [_, Octet.Cr, ..] => false,
                (byte)' ' or (byte)';' => follower.TakesAnyText,
                (byte)'<' => !Notation.StartsToken(bytes[i..]),
                _ => value is > 0x20 and < 0x7F,
            };
            if (follower.Expecting == Expecting.BinaryImage)
            {
                text.Append(CultureInfo.InvariantCulture, $"<0x{value:X2}>");
            }
            else if (isPlain)
            {
                text.Append((char)value);
            }
            else
            {
                text.Append(Notation.Token(value));
            }

            follower.Add(value, i);
            var endsLine = follower.Expecting switch
            {
                Expecting.Command => i + 1 == bytes.Length || !(Octet.IsLineEnd(bytes[i + 1]) || value == Octet.Soh),
                Expecting.HexImage or Expecting.BinaryImage => follower.ImageJustBegun is not null
                    || text.Length - lineStart >= ImageLineLength,
                _ => false,
            };
            if (endsLine)
            {
                text.Append('\n');
                lineStart = text.Length;
            }
        }

        return text.ToString();
    }
}
