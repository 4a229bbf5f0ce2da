namespace TlsPcLink.Core.Images;

/// <summary>The printer's own format: records that draw rows at a cursor. The image reaches from (0, 0) to the last dot sent.</summary>
internal sealed class TypeUReader(PrinterModel model) : ImageReader(ImageFormat.U, model)
{
    private const byte Row = 0x80,
        Repeat = 0x00,
        SetColumn = 0x58,
        SetRow = 0x59,
        End = 0xFF;

    private readonly List<(int X, int Y, int Rows, int Offset, int Bytes)> drawn = [];
    private byte record;
    private int index;
    private int low;
    private int column;
    private long row;
    private (long Offset, int Bytes)? lastRow;

    public override long MemoryUsed => Length + 16;

    public override string Advice => "send only the records 80 n data, 00 00 FF n, 58 lo hi, 59 lo hi and FF FF";

    protected override string? Read(byte value)
    {
        var place = index++;
        record = place == 0 ? value : record;
        switch (record, place)
        {
            case (not (Row or Repeat or SetColumn or SetRow or End), _):
                return $"0x{value:X2} does not start a type U record";
            case (Repeat, 0) when lastRow is null:
                return "a repeat record comes before any row";
            case (Repeat, 1) when value != 0x00:
            case (Repeat, 2) or (End, 1) when value != 0xFF:
                return $"0x{value:X2} does not belong in the record that starts with 0x{record:X2}";
            case (SetColumn, 1) when value % 8 != 0:
                return "the cursor's column is not a multiple of 8";
            case (SetColumn or SetRow, 1):
                low = value;
                break;
            case (SetColumn, 2):
                (column, index) = (low | (value << 8), 0);
                break;
            case (SetRow, 2):
                (row, index) = (low | (value << 8), 0);
                break;
            case (Repeat, 3):
                Draw(value);
                break;
            case (End, 1):
                IsComplete = true;
                break;
            case (Row, > 0):
                lastRow = place == 1 ? (Length, value) : lastRow;
                if (place - 1 == lastRow!.Value.Bytes)
                {
                    Draw(1);
                }

                break;
        }

        return null;
    }

    protected override Band[] DecodeBands(byte[] file) =>
        [
            .. drawn.Select(band => new Band(
                band.X,
                band.Y,
                band.Rows,
                band.Bytes,
                file.AsMemory(band.Offset, band.Bytes)
            )),
        ];

    private void Draw(int rows)
    {
        var (offset, bytes) = lastRow!.Value;
        if (rows > 0)
        {
            (Width, Height) = (Math.Max(Width, column + (bytes * 8)), Math.Max(Height, row + rows));
            if (Length == File.Length)
            {
                drawn.Add((column, (int)row, rows, (int)offset, bytes));
            }
        }

        (row, index) = (row + rows, 0);
    }
}
