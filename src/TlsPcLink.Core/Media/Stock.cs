using System.Buffers.Binary;

namespace TlsPcLink.Core.Media;

/// <summary>A kind of media, as its 32-byte touch cell describes it.</summary>
internal sealed class Stock(string name, byte[] cell)
{
    public const int CellBytes = 32;
    public const int CountAt = 1;
    public const string DefaultName = "PTL-32-423";

    // Offsets in the cell
    private const int KindAt = 5;
    private const int WidthAt = 10;
    private const int LengthAt = 12;

    private const byte ContinuousKind = 0x1A;

    /// <summary>The one roll whose cell the guide shows. Other rolls borrow its undocumented bytes.</summary>
    public static Stock Default { get; } =
        new(DefaultName, Convert.FromHexString("01007800001B00000000012B012B11C6320002000101000002940000000000F1"));

    /// <summary>As given to <c>--media</c>.</summary>
    public string Name { get; } = name;

    public int Count => Read(CountAt);

    public bool IsContinuous => (cell[KindAt] & 1) == 0;

    public int Width { get; } = BinaryPrimitives.ReadUInt16BigEndian(cell.AsSpan(WidthAt));

    public int Length => Read(LengthAt);

    /// <summary>Stock with no known cell. It is continuous if it has no length.</summary>
    public static Stock OfSize(string name, int width, int? length)
    {
        var cell = Default.CellWith(Default.Count);
        if (length is null)
        {
            cell[KindAt] = ContinuousKind;
        }

        BinaryPrimitives.WriteUInt16BigEndian(cell.AsSpan(WidthAt), (ushort)width);
        BinaryPrimitives.WriteUInt16BigEndian(cell.AsSpan(LengthAt), (ushort)(length ?? 0));
        return new Stock(name, cell);
    }

    public byte[] CellWith(int labelsLeft)
    {
        byte[] copy = [.. cell];
        BinaryPrimitives.WriteUInt16BigEndian(copy.AsSpan(CountAt), (ushort)labelsLeft);
        return copy;
    }

    private int Read(int offset) => BinaryPrimitives.ReadUInt16BigEndian(cell.AsSpan(offset));
}
