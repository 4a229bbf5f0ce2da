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

/// <summary>A record stored in the label format. A change replaces it, so printed labels keep what they had.</summary>
internal sealed record Field(Command Record, RecordHeader Header, Placement Placement)
{
    public ReadOnlyMemory<byte> Data { get; init; } = Record.Data;

    public Counter? Counter { get; init; }

    /// <summary>The <c>&lt;STX&gt;U</c> that the data came from. Null if it is the record's own.</summary>
    public Position? ReplacedAt { get; init; }

    /// <summary>The warnings that hold for this data.</summary>
    public Diagnostic[] Warnings { get; init; } = [];
}
