using System.Text;
using System.Text.Unicode;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Files;

/// <summary>Reads files as editors save them: Windows-1252, UTF-8 or UTF-16, with or without a byte-order mark.</summary>
internal static class TextFile
{
    public static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    public static byte[] ReadBytes(string path, string what) =>
        FileErrors.Guard($"read the {what} '{path}'", "check the path", () =>
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return ReadBytes(file, path);
        });

    public static byte[] ReadBytes(Stream stream, string name)
    {
        using var bytes = new MemoryStream();
        Span<byte> buffer = stackalloc byte[16 << 10];
        for (int read; (read = stream.Read(buffer)) > 0; bytes.Write(buffer[..read]))
        {
            if (bytes.Length + read > Limits.JobFileBytes)
            {
                throw new SetupException(
                    $"'{name}' is over {Limits.JobFileBytes >> 20} MiB; check that it is the right file, or split it."
                );
            }
        }

        return bytes.ToArray();
    }

    public static string Decode(ReadOnlySpan<byte> file) =>
        DecodeWide(file)
        ?? (
            file.StartsWith(Utf8Mark) ? Encoding.UTF8.GetString(file[3..])
            : Utf8.IsValid(file) ? Encoding.UTF8.GetString(file)
            : Windows1252.Decode(file)
        );

    /// <summary>Null unless the file is UTF-16 or UTF-32.</summary>
    public static string? DecodeWide(ReadOnlySpan<byte> file) =>
        file switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(file[4..]),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(file[4..]),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(file[2..]),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(file[2..]),
            _ when IsMostlyAscii(file, highByteAt: 1) => Encoding.Unicode.GetString(file),
            _ when IsMostlyAscii(file, highByteAt: 0) => Encoding.BigEndianUnicode.GetString(file),
            _ => null,
        };

    /// <summary>
    /// Whether the bytes hold a UTF-8 sequence for a character of the printer's. Chance makes few of those in Windows-1252 text.
    /// </summary>
    public static bool HasUtf8(ReadOnlySpan<byte> bytes)
    {
        for (int at; (at = bytes.IndexOfAnyInRange((byte)0xC2, (byte)0xE2)) >= 0; bytes = bytes[(at + 1)..])
        {
            if (
                Rune.DecodeFromUtf8(bytes[at..], out var rune, out _) == System.Buffers.OperationStatus.Done
                && Windows1252.TryEncode(rune.Value, out _)
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A few pairs of Windows-1252 characters, such as É®, are valid UTF-8 too. This is true if nothing in the file rules that
    /// reading out.
    /// </summary>
    public static bool MayBe1252(ReadOnlySpan<byte> file) =>
        !file.StartsWith(Utf8Mark) && !HasUtf8(file) && DecodeWide(file) is null;

    // Without a mark, UTF-16 shows by its zero bytes. An image has zeros too, but in both halves of a pair, and never at the very start.
    private static bool IsMostlyAscii(ReadOnlySpan<byte> file, int highByteAt)
    {
        var (pairs, ascii) = (Math.Min(file.Length / 2, 256), 0);
        for (var i = 0; i < pairs; i++)
        {
            ascii += file[(2 * i) + highByteAt] == 0 && file[(2 * i) + 1 - highByteAt] != 0 ? 1 : 0;
        }

        return pairs >= 2
            && file.Length % 2 == 0
            && file[highByteAt] == 0
            && file[1 - highByteAt] != 0
            && (2 * ascii > pairs || file[2 + highByteAt] == 0);
    }
}
