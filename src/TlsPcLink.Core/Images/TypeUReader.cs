namespace TlsPcLink.Core.Images;

/// <summary>
/// The printer's own format: records that draw rows at a cursor. The image reaches from (0, 0) to the last dot sent.
/// </summary>
internal sealed class TypeUReader(PrinterModel model) : ImageReader(ImageFormat.U, model)
{
    // The first byte of each kind of record
    private const byte Row = 0x80; // 80 n data
    private const byte Repeat = 0x00; // 00 00 FF n
    private const byte SetColumn = 0x58; // 58 lo hi
    private const byte SetRow = 0x59; // 59 lo hi
    private const byte End = 0xFF; // FF FF

    // An image uses this much more printer memory than its file's length.
    private const int OverheadBytes = 16;

    private readonly List<(int X, int Y, int Rows, int Offset, int Bytes)> drawn = [];
    private byte recordType;
    private int recordBytesRead;
    private int lowByte;
    private int column;
    private long row;

    // Where the data of the latest row record lies in the file.
    private (long Offset, int Bytes)? lastRow;

    public override long MemoryUsed => Length + OverheadBytes;

    public override string Advice => "send only the records 80 n data, 00 00 FF n, 58 lo hi, 59 lo hi and FF FF";

    protected override string? Read(byte value)
    {
        var index = recordBytesRead;
        recordBytesRead++;
        if (index == 0)
        {
            recordType = value;
        }

        return recordType switch
        {
            Row => ReadRow(index, value),
            Repeat => ReadRepeat(index, value),
            SetColumn or SetRow => ReadCursor(index, value),
            End => ReadEnd(index, value),
            _ => $"0x{value:X2} does not start a type U record",
        };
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

    private string? ReadRow(int index, byte value)
    {
        if (index == 1)
        {
            lastRow = (Offset: Length, Bytes: value);
        }

        if (index > 0 && index - 1 == lastRow!.Value.Bytes)
        {
            Draw(rows: 1);
            EndRecord();
        }

        return null;
    }

    private string? ReadRepeat(int index, byte value)
    {
        switch (index)
        {
            case 0 when lastRow is null:
                return "a repeat record comes before any row";
            case 1 when value != 0x00:
            case 2 when value != 0xFF:
                return WrongByte(value);
            case 3:
                Draw(rows: value);
                EndRecord();
                break;
        }

        return null;
    }

    private string? ReadCursor(int index, byte value)
    {
        switch (index)
        {
            case 1 when recordType == SetColumn && value % 8 != 0:
                return "the cursor's column is not a multiple of 8";
            case 1:
                lowByte = value;
                break;
            case 2 when recordType == SetColumn:
                column = lowByte | (value << 8);
                EndRecord();
                break;
            case 2:
                row = lowByte | (value << 8);
                EndRecord();
                break;
        }

        return null;
    }

    private string? ReadEnd(int index, byte value)
    {
        if (index != 1)
        {
            return null;
        }

        IsComplete = value == End;
        return IsComplete ? null : WrongByte(value);
    }

    private string WrongByte(byte value) =>
        $"0x{value:X2} does not belong in the record that starts with 0x{recordType:X2}";

    private void EndRecord() => recordBytesRead = 0;

    /// <summary>Draws the latest row this many times, and moves the cursor down.</summary>
    private void Draw(int rows)
    {
        if (rows == 0)
        {
            return;
        }

        var (offset, bytes) = lastRow!.Value;
        Width = Math.Max(Width, column + (bytes * 8));
        Height = Math.Max(Height, row + rows);

        // A file that is too long to keep is never decoded, so it needs no more bands.
        if (Length == File.Length)
        {
            drawn.Add((column, (int)row, rows, (int)offset, bytes));
        }

        row += rows;
    }
}
