namespace TlsPcLink.Emulator.Transports;

/// <summary>A way in for hosts: a TCP port, a virtual COM port or a serial port.</summary>
internal interface ILine : IDisposable
{
    /// <summary>Waits until the runtime knows of every host that has sent something on this line so far.</summary>
    Task DrainAsync(CancellationToken cancellation);
}
