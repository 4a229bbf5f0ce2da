namespace TlsPcLink.Emulator.Transports;

/// <summary>A way in for hosts: a TCP port, a virtual COM port or a serial port.</summary>
internal interface ILine : IDisposable
{
    /// <summary>Waits until the hosts that have come by this line so far have hung up.</summary>
    Task DrainAsync(CancellationToken cancellation);
}
