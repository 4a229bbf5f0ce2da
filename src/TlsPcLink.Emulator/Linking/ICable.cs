using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Linking;

/// <summary>
/// A host's end of an open connection to a printer. No member blocks. When bytes arrive or a write ends, it wakes the
/// link's clock.
/// </summary>
internal interface ICable : IDisposable
{
    /// <summary>How many bytes <see cref="Write"/> takes now.</summary>
    int Room { get; }

    /// <summary>How many of the written bytes are still in this machine, as in a driver's queue.</summary>
    long Unsent { get; }

    /// <summary>Null where there are none, as over plain TCP.</summary>
    ModemSignals? Signals => null;

    /// <summary>It may lead to a serial server, which may have something to say before the printer does.</summary>
    bool IsNetwork => false;

    void Write(ReadOnlyMemory<byte> bytes);

    /// <summary>
    /// Gives some of what has arrived, or no bytes. Null once the other end has closed in good order.
    /// </summary>
    /// <exception cref="IOException">The cable has failed. Any other member may throw this too.</exception>
    byte[]? Read();

    /// <summary>Tells the other end that no more will come. False if the cable has no way to say so.</summary>
    bool TryEndSending() => false;
}

/// <summary>Time as a link sees it.</summary>
internal interface ILinkClock
{
    TimeSpan Now { get; }

    /// <summary>It ends sooner if something has happened on the cable since the last wait.</summary>
    Task WaitAsync(TimeSpan timeout, CancellationToken cancellation);
}
