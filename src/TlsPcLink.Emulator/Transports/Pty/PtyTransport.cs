using System.Threading.Channels;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Everyone who has the virtual port open, until the last of them closes it. To the printer they are one host.
/// </summary>
internal sealed class PtyTransport(string name, VirtualPort port) : ITransport
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(10);

    private readonly Channel<byte[]> input = Channel.CreateUnbounded<byte[]>();
    private volatile bool isGone;
    private volatile bool ignoresCts;
    private bool hasReadSignals;
    private int unreadBytes;

    public TransportRules Rules { get; } = new(name) { IsSerial = true, IsPermanent = true };

    public bool IsGone => isGone;

    public bool HasHungUp => isGone;

    public bool IgnoresCts => ignoresCts;

    /// <summary>What was taken from the terminal, and not yet by the printer.</summary>
    public int UnreadBytes => Volatile.Read(ref unreadBytes);

    public bool HasSpoken { get; private set; }

    /// <summary>
    /// Serial libraries read the signals when they open a port, so only a look between two writes counts.
    /// </summary>
    public void NoteSignalsRead() => hasReadSignals |= HasSpoken;

    public void Add(ReadOnlySpan<byte> bytes, bool hasRtsCts)
    {
        ignoresCts = !hasRtsCts && !hasReadSignals;
        HasSpoken = true;
        Interlocked.Add(ref unreadBytes, bytes.Length);
        input.Writer.TryWrite(bytes.ToArray());
    }

    public void Close()
    {
        isGone = true;
        input.Writer.TryComplete();
    }

    public void Cut() => port.Unplug(this);

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        // The port ends this wait by closing the connection. An exception would be much of what a printer costs to end.
        await input.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false);
        if (input.Reader.TryRead(out var bytes))
        {
            Interlocked.Add(ref unreadBytes, -bytes.Length);
            return bytes;
        }

        return default;
    }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        bytes = bytes[port.Write(this, bytes.Span)..];
        while (!bytes.IsEmpty && !cancellation.IsCancellationRequested)
        {
            // The host is not reading, and its terminal is full.
            await Task.Delay(RetryInterval, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            bytes = bytes[port.Write(this, bytes.Span)..];
        }
    }
}
