using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>A record's second byte.</summary>
internal enum FieldType
{
    Text = '9',
    Code39 = 'a',
    Code39WithCheck = 'b',
    Code128 = 'c',
    Image = 'Y',
}

/// <summary>
/// The 15 bytes that start a record: <c>a b c d eee ffff gggg</c>. Size is a font number or a barcode's height.
/// </summary>
internal readonly record struct RecordHeader(
    Rotation Rotation,
    FieldType Type,
    bool SetsUnusedBytes,
    int Size,
    int Row,
    int Column
)
{
    public const int Length = 15;

    public bool IsBarcode => Type is not (FieldType.Text or FieldType.Image);

    public string TypeName =>
        Type switch
        {
            FieldType.Text => "text",
            FieldType.Code39 => "Code 39",
            FieldType.Code39WithCheck => "Code 39 with check character",
            FieldType.Code128 => "Code 128",
            _ => "image",
        };

    public static RecordHeader Read(ReadOnlySpan<byte> record) =>
        new(
            (Rotation)(record[0] - '1'),
            (FieldType)record[1],
            record[2] != '0' || record[3] != '0',
            Octet.Number(record[4..7]),
            Octet.Number(record[7..11]),
            Octet.Number(record[11..Length])
        );
}
