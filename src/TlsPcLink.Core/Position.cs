namespace TlsPcLink.Core;

/// <summary>Which host sent a byte, and how many it had sent before. Replies are routed by it.</summary>
internal readonly record struct Position(int Host, long Offset)
{
    /// <summary>The front panel, or the emulator itself.</summary>
    public static Position Panel => default;

    public Position Plus(long bytes) => new(Host, Offset + bytes);
}
