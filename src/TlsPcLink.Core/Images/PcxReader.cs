namespace TlsPcLink.Core.Images;

/// <summary>ZSoft PCX. It has no size field: the data ends when its runs have filled every row.</summary>
internal sealed class PcxReader(ImageFormat format, PrinterModel model) : ImageReader(format, model)
{
    private const int HeaderBytes = 128;
    private const int TrailingPaletteBytes = 769;
    private const byte RunMark = 0xC0;

    private long unfilled;
    private int paletteLeft;
    private int runLength = -1;

    public override long MemoryUsed => Length - 111;

    public override string Advice => "send a 1-bit PCX file unchanged, with <SOH>D first if immediate commands are on";

    private int Version => File[1];

    private bool IsRunLengthEncoded => File[2] == 1;

    private int Stride => UInt16At(66);

    protected override string? Read(byte value) =>
        Length switch
        {
            1 when value != 0x0A => "the data does not start with 0x0A, as a PCX file does",
            2 when value is not (0 or 2 or 3 or 4 or 5) => $"there is no PCX version {value}",
            3 when value > 1 => $"there is no PCX encoding {value}",
            4 when value is not (1 or 2 or 4 or 8) => $"no PCX file has {value} bits to a plane",
            12 => ReadWindow(),
            66 when value is < 1 or > 4 => $"no PCX file has {value} planes",
            68 => ReadRowLength(),
            <= HeaderBytes => null,
            _ => ReadBody(value),
        };

    protected override Band[] DecodeBands(byte[] file)
    {
        var rows = new byte[Stride * Height];
        for (int from = HeaderBytes, to = 0; to < rows.Length; from++)
        {
            var count = IsRunLengthEncoded && file[from] >= RunMark ? file[from++] - RunMark : 1;
            rows.AsSpan(to, Math.Min(count, rows.Length - to)).Fill(file[from]);
            to += count;
        }

        // Version 3 means "without palette", whatever those bytes hold.
        var zeroPrints =
            Version == 3
            || ZeroPrints(Brightness(file[16], file[17], file[18]), Brightness(file[19], file[20], file[21]));
        return ToBand(rows, Stride, Format == ImageFormat.PcxUpsideDown, zeroPrints);
    }

    private string? ReadWindow()
    {
        (Width, Height) = (UInt16At(8) - UInt16At(4) + 1, UInt16At(10) - UInt16At(6) + 1);
        return Width <= 0 || Height <= 0 ? "the PCX picture ends before it starts" : null;
    }

    private string? ReadRowLength()
    {
        int depth = File[3],
            planes = File[65];
        BitsPerDot = depth * planes;
        unfilled = Height * planes * Stride;
        paletteLeft = Version == 5 && depth == 8 && planes == 1 ? TrailingPaletteBytes : 0;
        return Stride * 8L < Width * depth ? $"the PCX rows of {Stride} bytes cannot hold {Width} dots" : null;
    }

    private string? ReadBody(byte value)
    {
        if (unfilled <= 0)
        {
            if (paletteLeft-- == TrailingPaletteBytes && value != 0x0C)
            {
                return "the 8-bit PCX lacks its trailing palette";
            }
        }
        else if (runLength >= 0)
        {
            (unfilled, runLength) = (unfilled - runLength, -1);
        }
        else if (IsRunLengthEncoded && value >= RunMark)
        {
            runLength = value - RunMark;
        }
        else
        {
            unfilled--;
        }

        IsComplete = unfilled <= 0 && paletteLeft == 0;
        return null;
    }
}
