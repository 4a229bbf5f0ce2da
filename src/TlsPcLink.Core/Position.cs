namespace TlsPcLink.Core;

/// <summary>Which connection a byte came by, and how many came before it. Replies are routed by it.</summary>
internal readonly record struct Position(int Connection, long Offset)
{
    /// <summary>The front panel, or the emulator itself.</summary>
    public static Position Panel => default;

    public Position Plus(long bytes) => new(Connection, Offset + bytes);
}
