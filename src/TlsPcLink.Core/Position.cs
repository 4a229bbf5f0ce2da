namespace TlsPcLink.Core;

/// <summary>Which connection a byte came by, and how many came before it. Replies are routed by it.</summary>
internal readonly record struct Position(int Connection, long Offset)
{
    /// <summary>The front panel, or the emulator itself.</summary>
    public static Position Panel => default;

    public Position Plus(long bytes) => new(Connection, Offset + bytes);

    /// <summary>Connections are numbered as they come. A serial one may still get its turn after a later one.</summary>
    public bool IsBefore(Position other) => (Connection, Offset).CompareTo((other.Connection, other.Offset)) < 0;
}
