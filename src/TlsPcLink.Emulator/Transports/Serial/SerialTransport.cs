using System.IO.Ports;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>The printer's end of a null-modem cable.</summary>
internal interface ISerialCable
{
    Stream Stream { get; }

    /// <summary>The host's RTS and DTR, which arrive here as CTS and DSR.</summary>
    (bool Rts, bool Dtr) HostSignals { get; }

    /// <summary>The system still has replies to send.</summary>
    bool IsSending { get; }

    void DiscardUnsent();

    /// <summary>A printer that is off holds its RTS and DTR low.</summary>
    void SetPower(bool isOn);
}

internal sealed class SerialCable(SerialPort port) : ISerialCable
{
    // A pseudo-terminal has no modem lines, and always takes replies.
    private readonly bool hasModemSignals = SerialPorts.HasModemSignals(port);

    public Stream Stream { get; } = port.BaseStream;

    public (bool Rts, bool Dtr) HostSignals => hasModemSignals ? (port.CtsHolding, port.DsrHolding) : (true, true);

    public bool IsSending => port.BytesToWrite > 0;

    public void DiscardUnsent() => port.DiscardOutBuffer();

    public void SetPower(bool isOn)
    {
        if (!hasModemSignals)
        {
            return;
        }

        // RTS can be set only while the system's flow control does not drive it.
        port.Handshake = Handshake.None;
        port.RtsEnable = isOn;
        port.DtrEnable = isOn;
        if (isOn)
        {
            port.Handshake = Handshake.RequestToSend;
        }
    }
}

/// <summary>
/// Whoever is at the other end of a serial cable. Replies wait while that host's RTS is low. Once its DTR is low too,
/// it has closed its port, and they are dropped rather than left for the next host.
/// </summary>
internal sealed class SerialTransport(string name, ISerialCable cable, IPrinterEnd printer) : ITransport
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);

    private readonly byte[] buffer = new byte[4 << 10];
    private readonly TaskCompletionSource gone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool hasWarned;
    private Task? watching;

    public TransportRules Rules { get; } =
        new(name)
        {
            IsSerial = true,
            IsPermanent = true,
            CanBeCut = false,
        };

    public bool IsGone => Gone.IsCompleted;

    /// <summary>Ends when the port has disappeared. Its input may wait for the printer much longer.</summary>
    public Task Gone => gone.Task;

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        watching ??= WatchPowerAsync(cancellation);
        var length = 0;
        try
        {
            length = await cable.Stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            // Windows reports an unplugged adapter as a cancelled read.
        }

        if (length == 0)
        {
            gone.TrySetResult();
        }

        return buffer.AsMemory(0, length);
    }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            if (!await WaitForHostAsync(() => cable.HostSignals.Rts, cancellation).ConfigureAwait(false))
            {
                return;
            }

            hasWarned = false;
            var writing = cable.Stream.WriteAsync(bytes, cancellation).AsTask();
            if (
                !await WaitForHostAsync(() => writing.IsCompleted && !cable.IsSending, cancellation)
                    .ConfigureAwait(false)
            )
            {
                cable.DiscardUnsent();
                await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return;
            }

            await writing.ConfigureAwait(false);
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            gone.TrySetResult();
        }
    }

    private async Task WatchPowerAsync(CancellationToken cancellation)
    {
        try
        {
            for (var isOff = true; ; isOff = !isOff)
            {
                await printer.UntilSignalsAsync(signals => signals.Dsr != isOff, cancellation).ConfigureAwait(false);
                cable.SetPower(!isOff);
            }
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            // The port is gone, which its next read shows, or the printer has stopped.
        }
    }

    /// <summary>False if the host closed its port first.</summary>
    private async Task<bool> WaitForHostAsync(Func<bool> isDone, CancellationToken cancellation)
    {
        while (!isDone())
        {
            var (rts, dtr) = cable.HostSignals;
            if (!rts)
            {
                WarnOnce(dtr);
            }

            if (!rts && !dtr)
            {
                return false;
            }

            await Task.Delay(PollInterval, cancellation).ConfigureAwait(false);
        }

        return true;
    }

    private void WarnOnce(bool isHostThere)
    {
        if (!hasWarned)
        {
            hasWarned = true;
            var cause = isHostThere
                ? "are held, because the host's RTS is low"
                : "are dropped, because the host's RTS and DTR are low, as when its port is closed";
            printer.Warn(
                new Problem(
                    DiagnosticCodes.RepliesHeld,
                    $"replies on {name} {cause}",
                    "turn on RTS/CTS flow control in the host, or raise its RTS, and check that the cable carries it"
                )
            );
        }
    }
}
