using System.Buffers.Binary;

namespace TlsPcLink.Core.Images;

/// <summary>
/// Windows and OS/2 bitmaps. The data ends at the file header's size or after the rows, whichever is later.
/// </summary>
internal sealed class BmpReader(ImageFormat format, PrinterModel model) : ImageReader(format, model)
{
    private const int FileHeaderBytes = 14;

    // OS/2 has two headers that end before the compression field. The core header has 16-bit sides.
    private const int CoreHeaderBytes = 12;
    private const int ShortHeaderBytes = 16;

    // Offsets in the file
    private const int FileSizeAt = 2;
    private const int RowsOffsetAt = 10;
    private const int HeaderSizeAt = 14;
    private const int WidthAt = 18;
    private const int HeightAt = 22;
    private const int PlanesAt = 26;
    private const int BitsPerDotAt = 28;
    private const int CompressionAt = 30;
    private const int ColourSpaceAt = 70;
    private const int ProfileOffsetAt = 126;
    private const int ProfileSizeAt = 130;
    private const int CoreHeightAt = 20;
    private const int CorePlanesAt = 22;
    private const int CoreBitsPerDotAt = 24;

    // The header that can name a colour profile.
    private const int Version5HeaderBytes = 124;

    // Some programs round a file's size up to a multiple of four.
    private const int HarmlessExtraBytes = 3;

    // An image uses this much less printer memory than its file's length.
    private const int UncountedBytes = 45;

    private long fileSize;
    private long rowsOffset;
    private long headerSize;

    // Null while it is not known, and for compressed rows.
    private long? rowsEnd;
    private bool isTopDown;

    public override long MemoryUsed => Math.Max(Length - UncountedBytes, 1);

    public override string Advice =>
        "send an uncompressed 1-bit BMP file unchanged, with <SOH>D first if immediate commands are on";

    public override (string Cause, string Fix)? SizeDoubt
    {
        get
        {
            if (
                rowsEnd is not { } end
                || (fileSize >= end && fileSize - HarmlessExtraBytes <= Math.Max(end, ProfileEnd()))
            )
            {
                return null;
            }

            var effect =
                fileSize < end
                    ? "a real printer may stop short"
                    : $"the {fileSize - end} bytes after them are taken as part of it";
            return (
                $"the BMP's size field says {fileSize} bytes, but its rows end at {end}, so {effect}",
                "put the file's true length in its bytes 2 to 5"
            );
        }
    }

    private bool IsCore => headerSize == CoreHeaderBytes;

    private int PaletteEntryBytes => IsCore ? 3 : 4;

    private long PaletteOffset => FileHeaderBytes + headerSize;

    // Rows are padded to a multiple of four bytes.
    private long Stride => ((Width * BitsPerDot) + 31) / 32 * 4;

    // Each part of the header is checked as soon as its last byte arrives.
    protected override string? Read(byte value)
    {
        var error = Length switch
        {
            1 or 2 when value != "BM"u8[(int)Length - 1] => "the data does not start with BM, as a BMP file does",
            HeaderSizeAt + sizeof(int) => ReadSizes(),
            FileHeaderBytes + CoreHeaderBytes when IsCore => ReadDimensions(),
            FileHeaderBytes + ShortHeaderBytes when headerSize == ShortHeaderBytes => ReadDimensions(),
            CompressionAt + sizeof(int) when headerSize > ShortHeaderBytes => ReadDimensions(),
            _ => null,
        };
        IsComplete = error is null && Width > 0 && Length >= Math.Max(fileSize, rowsEnd ?? rowsOffset + 1);
        return error;
    }

    protected override Band[] DecodeBands(byte[] file)
    {
        var palette = file.AsSpan((int)PaletteOffset..(int)rowsOffset);
        var first = EntryBrightness(palette);

        // A picture of one colour may list only that colour. It then prints if it is dark.
        var hasSecond = palette.Length >= 2 * PaletteEntryBytes;
        var second = hasSecond ? EntryBrightness(palette[PaletteEntryBytes..]) : first;
        var midGrey = Brightness(127, 127, 127);
        var zeroPrints = ZeroPrints(first, second == first ? midGrey : second);

        var lastRowFirst = isTopDown == (Format == ImageFormat.BmpUpsideDown);
        return ToBand(file.AsSpan((int)rowsOffset), (int)Stride, lastRowFirst, zeroPrints);
    }

    private static int EntryBrightness(ReadOnlySpan<byte> entry) =>
        Brightness(red: entry[2], green: entry[1], blue: entry[0]);

    private string? ReadSizes()
    {
        fileSize = (uint)Int32At(FileSizeAt);
        rowsOffset = (uint)Int32At(RowsOffsetAt);
        headerSize = (uint)Int32At(HeaderSizeAt);
        if (headerSize is not (CoreHeaderBytes or ShortHeaderBytes or 40 or 52 or 56 or 64 or 108 or 124))
        {
            return $"no BMP version has a header of {headerSize} bytes";
        }

        return rowsOffset < PaletteOffset ? $"the BMP header puts the rows at byte {rowsOffset}, inside itself" : null;
    }

    private string? ReadDimensions()
    {
        long signedHeight = IsCore ? UInt16At(CoreHeightAt) : Int32At(HeightAt);
        isTopDown = signedHeight < 0;
        Height = Math.Abs(signedHeight);
        Width = IsCore ? UInt16At(WidthAt) : Int32At(WidthAt);
        BitsPerDot = UInt16At(IsCore ? CoreBitsPerDotAt : BitsPerDotAt);
        var planes = UInt16At(IsCore ? CorePlanesAt : PlanesAt);
        if (Width <= 0 || Height == 0 || planes != 1 || BitsPerDot is not (1 or 2 or 4 or 8 or 16 or 24 or 32))
        {
            return "the BMP header has an impossible width, height, plane count or depth";
        }

        // Bit fields (3 and 6) only say which bits are which colour.
        var compression = headerSize > ShortHeaderBytes ? Int32At(CompressionAt) : 0;
        if (compression is 0 or 3 or 6)
        {
            rowsEnd = long.CreateSaturating(rowsOffset + ((Int128)Stride * Height));
        }

        // A deeper image is read to its end, and refused then.
        return BitsPerDot == 1 && (compression != 0 || rowsOffset < PaletteOffset + PaletteEntryBytes)
            ? "the 1-bit BMP is compressed or has no palette"
            : null;
    }

    /// <summary>Where the colour profile ends. 0 if there is none.</summary>
    private long ProfileEnd()
    {
        if (headerSize != Version5HeaderBytes || Length < PaletteOffset)
        {
            return 0;
        }

        // MBED or LINK, low byte first.
        var space = File.Slice(ColourSpaceAt, sizeof(int));
        var hasProfile = space.SequenceEqual("DEBM"u8) || space.SequenceEqual("KNIL"u8);
        return hasProfile ? FileHeaderBytes + (long)(uint)Int32At(ProfileOffsetAt) + (uint)Int32At(ProfileSizeAt) : 0;
    }

    private int Int32At(int offset) => BinaryPrimitives.ReadInt32LittleEndian(File[offset..]);
}
