using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>What a port leads to: the emulated printer, or a real one. Any thread may use it.</summary>
internal interface IPrinterEnd
{
    CancellationToken Stopping { get; }

    /// <summary>Flow control has stopped the hosts.</summary>
    bool HoldsHostsBack { get; }

    /// <summary>Serial settings other than the printer's get nothing through.</summary>
    bool NeedsRightSettings { get; }

    /// <summary>
    /// Serves one host until it has hung up and been answered. False if nothing of its input had reached the printer
    /// after
    /// <paramref name="turnTimeout"/>; then nothing of it ever does.
    /// </summary>
    Task<bool> ServeAsync(ITransport transport, TimeSpan? turnTimeout = null, CancellationToken cancellation = default);

    /// <inheritdoc cref="Message.AskForTurn"/>
    void AskForTurn(ITransport transport);

    /// <summary>False if the printer has stopped.</summary>
    bool Post(Message message);

    void Warn(Problem problem);

    /// <summary>The modem signals for a host. They may be how it meets a fault.</summary>
    ModemSignals ReadSignals();

    /// <summary>The same, when no host gets to see them.</summary>
    ModemSignals PeekSignals();

    Task UntilSignalsAsync(Func<ModemSignals, bool> condition, CancellationToken cancellation);
}
