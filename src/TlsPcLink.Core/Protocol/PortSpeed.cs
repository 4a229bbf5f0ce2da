namespace TlsPcLink.Core.Protocol;

/// <summary>The speed of the printer's serial port.</summary>
internal static class PortSpeed
{
    public const int Baud = 9600;

    // With 8N1 a byte has a start bit, eight data bits and a stop bit.
    public const int BytesPerSecond = Baud / 10;

    /// <summary>Rounded up to a whole tick.</summary>
    public static readonly TimeSpan ByteTime = TimeSpan.FromTicks(
        (TimeSpan.TicksPerSecond + BytesPerSecond - 1) / BytesPerSecond
    );

    public static TimeSpan TimeFor(long bytes) => TimeSpan.FromSeconds((double)bytes / BytesPerSecond);
}
