namespace TlsPcLink.Core.Images;

/// <summary>ZSoft PCX. It has no size field: the data ends when its runs have filled every row.</summary>
internal sealed class PcxReader(ImageFormat format, PrinterModel model) : ImageReader(format, model)
{
    private const int HeaderBytes = 128;
    private const byte Signature = 0x0A;

    // Offsets in the header
    private const int SignatureAt = 0;
    private const int VersionAt = 1;
    private const int EncodingAt = 2;
    private const int BitsPerPlaneAt = 3;
    private const int LeftAt = 4;
    private const int TopAt = 6;
    private const int RightAt = 8;
    private const int BottomAt = 10;
    private const int PaletteAt = 16;
    private const int PlanesAt = 65;
    private const int StrideAt = 66;

    private const int PaletteEntryBytes = 3;
    private const int VersionWithoutPalette = 3;

    // An 8-bit file of this version ends in a mark and 256 colours.
    private const int VersionWithTrailingPalette = 5;
    private const byte TrailingPaletteMark = 0x0C;
    private const int TrailingPaletteBytes = 1 + (256 * PaletteEntryBytes);

    // A byte from this value up starts a run. Its low six bits say how often the next byte repeats.
    private const byte RunMark = 0xC0;

    // An image uses this much less printer memory than its file's length.
    private const int UncountedBytes = 111;

    private long rowBytesLeft;
    private int paletteBytesLeft;
    private int? runLength;

    public override long MemoryUsed => Length - UncountedBytes;

    public override string Advice => "send a 1-bit PCX file unchanged, with <SOH>D first if immediate commands are on";

    private int Version => File[VersionAt];

    private bool IsRunLengthEncoded => File[EncodingAt] == 1;

    private int Stride => UInt16At(StrideAt);

    // Each header field is checked as soon as its last byte arrives.
    protected override string? Read(byte value)
    {
        var offset = Length - 1;
        return offset switch
        {
            SignatureAt when value != Signature => "the data does not start with 0x0A, as a PCX file does",
            VersionAt when value is not (0 or 2 or 3 or 4 or 5) => $"there is no PCX version {value}",
            EncodingAt when value > 1 => $"there is no PCX encoding {value}",
            BitsPerPlaneAt when value is not (1 or 2 or 4 or 8) => $"no PCX file has {value} bits to a plane",
            BottomAt + 1 => ReadDimensions(),
            PlanesAt when value is < 1 or > 4 => $"no PCX file has {value} planes",
            StrideAt + 1 => ReadRowLength(),
            < HeaderBytes => null,
            _ => ReadBody(value),
        };
    }

    protected override Band[] DecodeBands(byte[] file)
    {
        var rows = new byte[Stride * Height];
        var from = HeaderBytes;
        var to = 0;
        while (to < rows.Length)
        {
            var count = 1;
            if (StartsRun(file[from]))
            {
                count = file[from] - RunMark;
                from++;
            }

            rows.AsSpan(to, Math.Min(count, rows.Length - to)).Fill(file[from]);
            from++;
            to += count;
        }

        var zeroPrints = Version == VersionWithoutPalette || ZeroPrints(EntryBrightness(0), EntryBrightness(1));
        return ToBand(rows, Stride, lastRowFirst: Format == ImageFormat.PcxUpsideDown, zeroPrints);
    }

    private bool StartsRun(byte value) => IsRunLengthEncoded && value >= RunMark;

    private int EntryBrightness(int index)
    {
        var entry = File[(PaletteAt + (index * PaletteEntryBytes))..];
        return Brightness(red: entry[0], green: entry[1], blue: entry[2]);
    }

    private string? ReadDimensions()
    {
        Width = UInt16At(RightAt) - UInt16At(LeftAt) + 1;
        Height = UInt16At(BottomAt) - UInt16At(TopAt) + 1;
        return Width <= 0 || Height <= 0 ? "the PCX picture ends before it starts" : null;
    }

    private string? ReadRowLength()
    {
        int bitsPerPlane = File[BitsPerPlaneAt];
        int planes = File[PlanesAt];
        BitsPerDot = bitsPerPlane * planes;
        rowBytesLeft = Height * planes * Stride;
        var hasTrailingPalette = Version == VersionWithTrailingPalette && bitsPerPlane == 8 && planes == 1;
        paletteBytesLeft = hasTrailingPalette ? TrailingPaletteBytes : 0;
        return Stride * 8L < Width * bitsPerPlane ? $"the PCX rows of {Stride} bytes cannot hold {Width} dots" : null;
    }

    private string? ReadBody(byte value)
    {
        if (rowBytesLeft <= 0)
        {
            var startsPalette = paletteBytesLeft == TrailingPaletteBytes;
            paletteBytesLeft--;
            if (startsPalette && value != TrailingPaletteMark)
            {
                return "the 8-bit PCX lacks its trailing palette";
            }
        }
        else if (runLength is { } count)
        {
            rowBytesLeft -= count;
            runLength = null;
        }
        else if (StartsRun(value))
        {
            runLength = value - RunMark;
        }
        else
        {
            rowBytesLeft--;
        }

        IsComplete = rowBytesLeft <= 0 && paletteBytesLeft == 0;
        return null;
    }
}
