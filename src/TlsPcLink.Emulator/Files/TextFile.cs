using System.Buffers;
using System.Text;
using System.Text.Unicode;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Files;

/// <summary>
/// Reads files as editors save them: Windows-1252, UTF-8 or UTF-16, with or without a byte-order mark.
/// </summary>
internal static class TextFile
{
    private static UTF32Encoding BigEndianUtf32 => new(bigEndian: true, byteOrderMark: false);

    public static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    public static byte[] ReadBytes(string path, string what) =>
        FileErrors.Guard($"read the {what} '{path}'", "check the path", () =>
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return ReadBytes(file, path);
        });

    public static byte[] ReadBytes(Stream stream, string name)
    {
        // A buffer that grows by doubling would leave twice the file's size behind as garbage.
        var expectedLength = stream.CanSeek ? (int)Math.Min(stream.Length, Limits.JobFileBytes) : 0;
        using var bytes = new MemoryStream(expectedLength);
        Span<byte> buffer = stackalloc byte[16 << 10];
        while (true)
        {
            var read = stream.Read(buffer);
            if (read == 0)
            {
                return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
            }

            if (bytes.Length + read > Limits.JobFileBytes)
            {
                throw new SetupException(
                    $"'{name}' is over {Limits.JobFileBytes >> 20} MiB; check that it is the right file, or split it."
                );
            }

            bytes.Write(buffer[..read]);
        }
    }

    public static string Decode(ReadOnlySpan<byte> file)
    {
        if (DecodeWide(file) is { } wide)
        {
            return wide;
        }

        if (file.StartsWith(Utf8Mark))
        {
            return Encoding.UTF8.GetString(file[Utf8Mark.Length..]);
        }

        return Utf8.IsValid(file) ? Encoding.UTF8.GetString(file) : Windows1252.Decode(file);
    }

    /// <summary>Null unless the file is UTF-16 or UTF-32.</summary>
    public static string? DecodeWide(ReadOnlySpan<byte> file) =>
        file switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(file[4..]),
            [0, 0, 0xFE, 0xFF, ..] => BigEndianUtf32.GetString(file[4..]),
            [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32.GetString(file),
            [0, 0, 0, not 0, 0, 0, 0, not 0, ..] => BigEndianUtf32.GetString(file),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(file[2..]),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(file[2..]),
            _ when LooksLikeUtf16(file, highByteAt: 1) => Encoding.Unicode.GetString(file),
            _ when LooksLikeUtf16(file, highByteAt: 0) => Encoding.BigEndianUnicode.GetString(file),
            _ => null,
        };

    /// <summary>
    /// Whether the bytes hold a UTF-8 sequence for a character that the printer has. Such sequences rarely occur by
    /// chance in Windows-1252 text.
    /// </summary>
    public static bool HasUtf8(ReadOnlySpan<byte> bytes)
    {
        while (true)
        {
            // The UTF-8 forms of all Windows-1252 characters beyond ASCII start with a byte in this range.
            var at = bytes.IndexOfAnyInRange((byte)0xC2, (byte)0xE2);
            if (at < 0)
            {
                return false;
            }

            var isUtf8 = Rune.DecodeFromUtf8(bytes[at..], out var rune, out _) == OperationStatus.Done;
            if (isUtf8 && Windows1252.TryEncode(rune.Value, out _))
            {
                return true;
            }

            bytes = bytes[(at + 1)..];
        }
    }

    /// <summary>
    /// A few pairs of Windows-1252 characters, such as É®, are valid UTF-8 too. This is true if nothing in the file
    /// rules that reading out.
    /// </summary>
    public static bool MayBe1252(ReadOnlySpan<byte> file) =>
        !file.StartsWith(Utf8Mark) && !HasUtf8(file) && DecodeWide(file) is null;

    // Without a mark, UTF-16 is recognized by its zero bytes. An image has zeros too, but in both halves of a pair, and
    // never at the very start.
    private static bool LooksLikeUtf16(ReadOnlySpan<byte> file, int highByteAt)
    {
        const int SampledPairs = 256;
        var pairs = Math.Min(file.Length / 2, SampledPairs);
        if (pairs < 2 || file.Length % 2 != 0 || !StartsWithLatin1Pair(file, highByteAt))
        {
            return false;
        }

        var latin1Pairs = 0;
        for (var i = 0; i < pairs; i++)
        {
            if (StartsWithLatin1Pair(file[(2 * i)..], highByteAt))
            {
                latin1Pairs++;
            }
        }

        var secondHighByte = file[2 + highByteAt];
        return 2 * latin1Pairs > pairs || secondHighByte == 0;
    }

    private static bool StartsWithLatin1Pair(ReadOnlySpan<byte> bytes, int highByteAt) =>
        bytes[highByteAt] == 0 && bytes[1 - highByteAt] != 0;
}
