namespace TlsPcLink.Core.Images;

/// <summary>The format letter of <c>&lt;STX&gt;I</c>.</summary>
internal enum ImageFormat
{
    Bmp = 'B',
    BmpUpsideDown = 'b',
    Pcx = 'p',
    PcxUpsideDown = 'P',
    U = 'U',
}

/// <summary>
/// Rows of an image, from the top. A set bit prints, the high bit leftmost. If <paramref name="Bits"/> holds one row,
/// that row is repeated. Type U can span 16 million dots in ten bytes, so images are kept as bands, never unpacked.
/// </summary>
internal readonly record struct Band(int X, int Y, int Rows, int RowBytes, ReadOnlyMemory<byte> Bits)
{
    public ReadOnlySpan<byte> Row(int index) =>
        Bits.Length == RowBytes ? Bits.Span : Bits.Span.Slice(index * RowBytes, RowBytes);
}

/// <summary>An image in the printer's memory, with the file it came from.</summary>
internal sealed class StoredImage(
    byte[] name,
    ImageFormat format,
    byte[] file,
    int width,
    int height,
    int memoryUsed,
    Band[] bands
)
{
    public byte[] Name { get; } = name;
    public ImageFormat Format { get; } = format;
    public byte[] File { get; } = file;
    public int Width { get; } = width;
    public int Height { get; } = height;
    public int MemoryUsed { get; } = memoryUsed;
    public Band[] Bands { get; } = bands;
}
