using System.Buffers.Text;
using System.Text.Unicode;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// Looks into the lines of labels.jsonl without building their labels, which a million lines leave no time for.
/// </summary>
internal static class ManifestSearch
{
    /// <summary>Null if the line is not a label's.</summary>
    public static int? NumberOf(ReadOnlySpan<byte> line)
    {
        var start = "{\"number\":"u8;
        var isAsWritten = line.StartsWith(start) && line.TrimEnd((byte)'\r').EndsWith("]}"u8);
        return isAsWritten && Utf8Parser.TryParse(line[start.Length..], out int number, out _)
            ? number
            : EarlierLabel.TryRead(line)?.Number;
    }

    /// <summary>Whether a field's data contains the text, in any letter case.</summary>
    public static bool Shows(ReadOnlySpan<byte> line, string text)
    {
        // Data with no escape in it can be searched where it stands.
        var key = "\"data\":\""u8;
        if (line.Contains((byte)'\\') || line.IndexOf(key) < 0)
        {
            return EarlierLabel
                    .TryRead(line)
                    ?.Fields.Any(field => field.Data.Contains(text, StringComparison.OrdinalIgnoreCase)) == true;
        }

        Span<char> data = stackalloc char[Limits.FieldDataBytes];
        while (line.IndexOf(key) is var at and >= 0)
        {
            line = line[(at + key.Length)..];
            Utf8.ToUtf16(line[..Math.Max(line.IndexOf((byte)'"'), 0)], data, out _, out var length);
            if (((ReadOnlySpan<char>)data[..length]).Contains(text, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
