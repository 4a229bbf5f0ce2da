using System.Buffers.Binary;
using SkiaSharp;

namespace TlsPcLink.Rendering.Logos;

/// <summary>Skia reads the EXIF orientation of a JPEG or a WebP, but not that in a PNG's eXIf chunk.</summary>
internal static class PngOrientation
{
    private const int SignatureBytes = 8;

    // A chunk has its length and its type before its data, and a checksum after.
    private const int ChunkHead = 8;
    private const int ChunkFrame = 12;

    private const int OrientationTag = 274;
    private const int EntryBytes = 12;

    /// <summary>Null if the file names none that can be read.</summary>
    public static SKEncodedOrigin? Find(ReadOnlySpan<byte> png)
    {
        var rest = png[SignatureBytes..];
        while (rest.Length >= ChunkFrame && BinaryPrimitives.ReadUInt32BigEndian(rest) <= rest.Length - ChunkFrame)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(rest);
            if (rest[4..].StartsWith("eXIf"u8))
            {
                return FindInTiff(rest.Slice(ChunkHead, length));
            }

            rest = rest[(ChunkFrame + length)..];
        }

        return null;
    }

    private static SKEncodedOrigin? FindInTiff(ReadOnlySpan<byte> tiff)
    {
        var directory = Number(tiff, 4, 4);
        for (var index = 0; index < Number(tiff, directory, 2); index++)
        {
            var entry = directory + 2 + (index * EntryBytes);
            if (Number(tiff, entry, 2) == OrientationTag && Number(tiff, entry + 8, 2) is var value and >= 1 and <= 8)
            {
                return (SKEncodedOrigin)value;
            }
        }

        return null;
    }

    /// <summary>In the byte order that the data starts with. 0 beyond its end.</summary>
    private static long Number(ReadOnlySpan<byte> tiff, long at, int bytes)
    {
        if (at + bytes > tiff.Length)
        {
            return 0;
        }

        long number = 0;
        for (var index = 0; index < bytes; index++)
        {
            number = (number << 8) | tiff[(int)at + (tiff[0] == 'M' ? index : bytes - 1 - index)];
        }

        return number;
    }
}
