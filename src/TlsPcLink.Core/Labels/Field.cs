using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>How a field combines with what is under it: the digit of <c>An</c>.</summary>
internal enum FieldAttribute
{
    Xor = 1,
    Or = 2,
    Opaque = 3,
    Inverse = 5,
}

/// <summary>What <c>A</c>, <c>C</c> and <c>R</c> had set when a record arrived, in the unit of that moment.</summary>
internal readonly record struct Placement(Unit Unit, FieldAttribute Attribute, int Right, int Up);

/// <summary>A record stored in the label format.</summary>
internal sealed class Field(Command record, RecordHeader header, Placement placement)
{
    public Command Record { get; } = record;

    public RecordHeader Header { get; } = header;

    public Placement Placement { get; } = placement;

    /// <summary>Replaced, never changed in place: labels already printed keep the old bytes.</summary>
    public ReadOnlyMemory<byte> Data { get; set; } = record.Data;

    public Counter? Counter { get; set; }

    /// <summary>The warnings that hold for the present data.</summary>
    public Diagnostic[] Warnings { get; set; } = [];
}
