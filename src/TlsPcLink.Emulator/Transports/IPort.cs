namespace TlsPcLink.Emulator.Transports;

/// <summary>A way in for hosts: a TCP port, a virtual COM port or a serial port.</summary>
internal interface IPort : IDisposable
{
    /// <summary>Waits until the hosts that have come by this line so far have hung up.</summary>
    Task DrainAsync(CancellationToken cancellation);

    /// <summary>Waits until all that hosts have sent so far has been read, their hang-ups included.</summary>
    Task CatchUpAsync(CancellationToken cancellation);
}
