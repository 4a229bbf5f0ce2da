namespace TlsPcLink.Core.Protocol;

/// <summary>The speed of the printer's serial port.</summary>
internal static class PortSpeed
{
    public const int Baud = 9600;

    // With 8N1 a byte has a start bit, eight data bits and a stop bit.
    public const int BytesPerSecond = Baud / 10;

    public static TimeSpan TimeFor(long bytes) => TimeSpan.FromSeconds((double)bytes / BytesPerSecond);
}
