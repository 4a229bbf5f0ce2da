using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.IO.Hashing;

namespace TlsPcLink.Rendering.Png;

/// <summary>
/// Writes opaque 1-bit greyscale PNG with its resolution, neither of which Skia's encoder can do. It reuses its
/// buffers.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A MemoryStream holds only memory.")]
internal sealed class PngWriter(int dotsPerInch)
{
    // Higher levels make a label's file a third smaller, at several times the cost of drawing it.
    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 1 };

    private readonly MemoryStream deflated = new();
    private byte[] rows = [];

    public byte[] Write(Bitmap bitmap)
    {
        // Each row starts with its filter type, which is always 0. The last row is copied in whole words.
        var stride = 1 + ((bitmap.Width + 7) / 8);
        var length = stride * bitmap.Height;
        if (rows.Length < length + sizeof(ulong))
        {
            rows = new byte[length + sizeof(ulong)];
        }

        for (var y = 0; y < bitmap.Height; y++)
        {
            rows[y * stride] = 0;
            bitmap.CopyInverted(y, rows.AsSpan((y * stride) + 1));
        }

        deflated.SetLength(0);
        using (var zlib = new ZLibStream(deflated, Compression, leaveOpen: true))
        {
            zlib.Write(rows, 0, length);
        }

        return Assemble(bitmap, deflated.GetBuffer().AsSpan(0, (int)deflated.Length));
    }

    private byte[] Assemble(Bitmap bitmap, ReadOnlySpan<byte> packed)
    {
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, bitmap.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], bitmap.Height);
        Span<byte> resolution = [0, 0, 0, 0, 0, 0, 0, 0, 1];
        var dotsPerMetre = (int)Math.Round(dotsPerInch / 0.0254);
        BinaryPrimitives.WriteInt32BigEndian(resolution, dotsPerMetre);
        BinaryPrimitives.WriteInt32BigEndian(resolution[4..], dotsPerMetre);

        ReadOnlySpan<byte> signature = [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];
        var png = new byte[signature.Length + (4 * 12) + header.Length + resolution.Length + packed.Length];
        signature.CopyTo(png);
        var rest = png.AsSpan(signature.Length);
        WriteChunk(ref rest, "IHDR"u8, header);
        WriteChunk(ref rest, "pHYs"u8, resolution);
        WriteChunk(ref rest, "IDAT"u8, packed);
        WriteChunk(ref rest, "IEND"u8, []);
        return png;
    }

    private static void WriteChunk(
        ref Span<byte> target,
        scoped ReadOnlySpan<byte> type,
        scoped ReadOnlySpan<byte> data
    )
    {
        BinaryPrimitives.WriteInt32BigEndian(target, data.Length);
        type.CopyTo(target[4..]);
        data.CopyTo(target[8..]);
        BinaryPrimitives.WriteUInt32BigEndian(
            target[(8 + data.Length)..],
            Crc32.HashToUInt32(target.Slice(4, 4 + data.Length))
        );
        target = target[(12 + data.Length)..];
    }
}
