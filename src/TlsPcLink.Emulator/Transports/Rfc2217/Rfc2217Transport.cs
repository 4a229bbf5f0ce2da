using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink.Emulator.Transports.Rfc2217;

/// <summary>
/// A host whose serial port is carried over TCP. A redirector stays connected, so it takes turns as a serial host.
/// </summary>
internal sealed class Rfc2217Transport(PeerSocket peer, IPrinterEnd printer) : ITransport
{
    private const string Name = "RFC 2217";

    // More replies than this wait in the outbox while the client has suspended the flow, where they are bounded.
    private const int HeldReplyBytes = 64 << 10;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly Lock gate = new();
    private readonly Rfc2217Server server = new();
    private readonly FeedbackHold hold = new(peer.Socket);
    private readonly PortSettingsCheck settings = new($"the {Name} port", printer);
    private Task sending = Task.CompletedTask;
    private Task? watching;
    private volatile bool hasHungUp;
    private volatile bool ignoresCts;

    public TransportRules Rules { get; } =
        new(Name)
        {
            IsSerial = true,
            ReadAhead = Limits.SerialReadAheadBytes,
            ReadAheadWhileHeld = Limits.SerialReadAheadBytes,
        };

    public bool IsGone => peer.IsGone;

    public bool HasHungUp => peer.HasHungUp;

    public bool IgnoresCts => ignoresCts;

    private bool IsHoldingTooMuch
    {
        get
        {
            lock (gate)
            {
                return server.HeldBytes >= HeldReplyBytes && !hasHungUp;
            }
        }
    }

    public static TcpProtocol Protocol(IPrinterEnd printer) =>
        new(Name, peer => new Rfc2217Transport(peer, printer), IsPlain: false);

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        watching ??= WatchModemSignalsAsync(cancellation);
        while (await peer.ReceiveAsync(cancellation).ConfigureAwait(false) is { IsEmpty: false } bytes)
        {
            peer.AcknowledgeAtOnce();
            byte[] data;
            lock (gate)
            {
                data = server.Receive(bytes.Span);
                if (data.Length > 0)
                {
                    hold.NoteInput();
                    ignoresCts = !server.Settings.HasRtsCts && !server.HasAskedForSignals;
                    data = settings.Admits(server.Settings, data) ? data : [];
                }
            }

            // A client that does not read the answers to its commands is not read either, so they cannot pile up.
            await FlushAsync(cancellation).ConfigureAwait(false);
            if (data.Length > 0)
            {
                return data;
            }
        }

        hasHungUp = true;
        hold.Release();
        return default;
    }

    public void StopHoldingReplies() => hold.Release();

    public void Cut() => peer.Reset();

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        if (!await hold.TryWaitAsync(cancellation).ConfigureAwait(false))
        {
            return;
        }

        while (IsHoldingTooMuch && !cancellation.IsCancellationRequested)
        {
            await Task.Delay(PollInterval, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (gate)
        {
            if (!(hasHungUp && server.IsSuspended))
            {
                server.AddReplies(bytes.Span);
            }
        }

        await FlushAsync(cancellation).ConfigureAwait(false);
    }

    // Its first flush is the server's greeting.
    private async Task WatchModemSignalsAsync(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            var signals = printer.ReadSignals();
            lock (gate)
            {
                server.SetModemSignals(signals);
            }

            await FlushAsync(cancellation).ConfigureAwait(false);
            Task changed = printer.UntilSignalsAsync(now => now != signals, cancellation);
            await changed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Sends the server's output after all that was flushed before. It ends at once if there is none.
    /// </summary>
    private Task FlushAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            var bytes = server.TakeOutput();
            if (bytes.Length == 0)
            {
                return Task.CompletedTask;
            }

            sending = SendAfterAsync(sending, bytes, cancellation);
            return sending;
        }
    }

    private async Task SendAfterAsync(Task earlier, byte[] bytes, CancellationToken cancellation)
    {
        await earlier.ConfigureAwait(false);
        await peer.SendAsync(bytes, cancellation).ConfigureAwait(false);
        peer.AcknowledgeAtOnce();
    }
}
