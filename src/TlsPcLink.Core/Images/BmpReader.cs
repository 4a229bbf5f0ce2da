using System.Buffers.Binary;

namespace TlsPcLink.Core.Images;

/// <summary>Windows and OS/2 bitmaps. The size in the file header says where the data ends.</summary>
internal sealed class BmpReader(ImageFormat format, PrinterModel model) : ImageReader(format, model)
{
    private const int FileHeaderBytes = 14;
    private const int CoreHeaderBytes = 12;

    private long fileSize;
    private long rowsOffset;
    private long headerSize;
    private bool isTopDown;

    public override long MemoryUsed => Math.Max(Length - 45, 1);

    public override string Advice =>
        "send an uncompressed 1-bit BMP file unchanged, with <SOH>D first if immediate commands are on";

    private bool IsCore => headerSize == CoreHeaderBytes;

    private int PaletteEntryBytes => IsCore ? 3 : 4;

    private long Stride => ((Width * BitsPerDot) + 31) / 32 * 4;

    protected override string? Read(byte value)
    {
        var breach = Length switch
        {
            1 or 2 when value != "BM"u8[(int)Length - 1] => "the data does not start with BM, as a BMP file does",
            18 => ReadSizes(),
            26 when IsCore => ReadShape(UInt16At(18), UInt16At(20), planesAt: 22, compression: 0),
            30 when headerSize == 16 => ReadShape(Int32At(18), Int32At(22), planesAt: 26, compression: 0),
            34 when headerSize > 16 => ReadShape(Int32At(18), Int32At(22), planesAt: 26, Int32At(30)),
            _ => null,
        };
        IsComplete = breach is null && Length == fileSize;
        return breach;
    }

    protected override Band[] DecodeBands(byte[] file)
    {
        var palette = file.AsSpan((int)(FileHeaderBytes + headerSize)..(int)rowsOffset);
        var first = Brightness(palette[2], palette[1], palette[0]);

        // A picture of one colour may list only that colour.
        var second =
            palette.Length >= 2 * PaletteEntryBytes
                ? Brightness(palette[PaletteEntryBytes + 2], palette[PaletteEntryBytes + 1], palette[PaletteEntryBytes])
                : first;
        var zeroPrints = ZeroPrints(first, second == first ? Brightness(127, 127, 127) : second);
        return ToBand(
            file.AsSpan((int)rowsOffset),
            (int)Stride,
            isTopDown == (Format == ImageFormat.BmpUpsideDown),
            zeroPrints
        );
    }

    private string? ReadSizes()
    {
        (fileSize, rowsOffset, headerSize) = ((uint)Int32At(2), (uint)Int32At(10), (uint)Int32At(14));
        if (headerSize is not (CoreHeaderBytes or 16 or 40 or 52 or 56 or 64 or 108 or 124))
        {
            return $"no BMP version has a header of {headerSize} bytes";
        }

        return rowsOffset < FileHeaderBytes + headerSize || rowsOffset >= fileSize
            ? $"the BMP header puts the rows at byte {rowsOffset} of a file of {fileSize} bytes"
            : null;
    }

    private string? ReadShape(long width, long height, int planesAt, int compression)
    {
        (Width, Height, isTopDown, BitsPerDot) = (width, Math.Abs(height), height < 0, UInt16At(planesAt + 2));
        if (
            Width <= 0
            || Height == 0
            || UInt16At(planesAt) != 1
            || BitsPerDot is not (1 or 2 or 4 or 8 or 16 or 24 or 32)
        )
        {
            return "the BMP header has an impossible width, height, plane count or depth";
        }

        if (BitsPerDot > 1)
        {
            return null;
        }

        if (compression != 0 || rowsOffset < FileHeaderBytes + headerSize + PaletteEntryBytes)
        {
            return "the 1-bit BMP is compressed or has no palette";
        }

        return rowsOffset + (Stride * Height) > fileSize
            ? $"the BMP header announces {Width} x {Height} dots, which do not fit its file of {fileSize} bytes"
            : null;
    }

    private int Int32At(int offset) => BinaryPrimitives.ReadInt32LittleEndian(File[offset..]);
}
