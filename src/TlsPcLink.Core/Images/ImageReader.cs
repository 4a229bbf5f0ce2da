using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace TlsPcLink.Core.Images;

/// <summary>
/// Reads an image file byte by byte to find its end. It keeps only as much as could fit in the printer, and allocates
/// for the bytes that arrive, never for the size that a header claims.
/// </summary>
internal abstract class ImageReader(ImageFormat format, PrinterModel model)
{
    // Headers are always kept, and a file may be a little larger than the memory it uses.
    private const int HeaderBytes = 256;

    private readonly List<byte> kept = [];

    public ImageFormat Format { get; } = format;

    public long Length { get; private set; }

    public bool IsComplete { get; protected set; }

    public long Width { get; protected set; }

    public long Height { get; protected set; }

    public int BitsPerDot { get; protected set; } = 1;

    public abstract long MemoryUsed { get; }

    /// <summary>What to send instead of data that breaks the format.</summary>
    public abstract string Advice { get; }

    /// <summary>Why a real printer might find another end to the file. Null if it would not.</summary>
    public virtual (string Cause, string Fix)? SizeDoubt => null;

    public ReadOnlySpan<byte> File => CollectionsMarshal.AsSpan(kept);

    public static ImageReader For(ImageFormat format, PrinterModel model) =>
        format switch
        {
            ImageFormat.Bmp or ImageFormat.BmpUpsideDown => new BmpReader(format, model),
            ImageFormat.Pcx or ImageFormat.PcxUpsideDown => new PcxReader(format, model),
            _ => new TypeUReader(model),
        };

    /// <summary>Takes the next byte. Returns the error if the byte breaks the format, or else null.</summary>
    public string? Push(byte value)
    {
        Length++;
        if (Length <= model.ImageMemoryBytes + HeaderBytes)
        {
            kept.Add(value);
        }

        return Read(value);
    }

    /// <summary>Decodes a complete 1-bit image that fits the printer.</summary>
    public StoredImage Decode(ReadOnlySpan<byte> name)
    {
        var file = File.ToArray();
        return new StoredImage(
            name.ToArray(),
            Format,
            file,
            (int)Width,
            (int)Height,
            (int)MemoryUsed,
            DecodeBands(file)
        );
    }

    /// <summary>Whether the palette's first colour is the darker. If the two are alike, 0 bits print.</summary>
    protected static bool ZeroPrints(int firstBrightness, int secondBrightness) => firstBrightness <= secondBrightness;

    protected static int Brightness(byte red, byte green, byte blue) => (299 * red) + (587 * green) + (114 * blue);

    protected abstract string? Read(byte value);

    protected abstract Band[] DecodeBands(byte[] file);

    protected int UInt16At(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(File[offset..]);

    /// <summary>
    /// Converts a file's rows to one band: the right way up, ink as set bits, and no bits set beyond the width.
    /// </summary>
    protected Band[] ToBand(ReadOnlySpan<byte> rows, int stride, bool lastRowFirst, bool zeroPrints)
    {
        var rowBytes = (int)(Width + 7) / 8;
        var height = (int)Height;
        var paddingBits = (int)((rowBytes * 8) - Width);
        var bits = new byte[rowBytes * height];
        for (var y = 0; y < height; y++)
        {
            var sourceRow = lastRowFirst ? height - 1 - y : y;
            var source = rows.Slice(sourceRow * stride, rowBytes);
            var row = bits.AsSpan(y * rowBytes, rowBytes);
            for (var i = 0; i < rowBytes; i++)
            {
                row[i] = (byte)(zeroPrints ? ~source[i] : source[i]);
            }

            row[^1] &= (byte)(0xFF << paddingBits);
        }

        return [new Band(0, 0, height, rowBytes, bits)];
    }
}
