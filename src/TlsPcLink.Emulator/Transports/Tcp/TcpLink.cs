using System.Diagnostics;
using System.Net.Sockets;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>
/// A TCP connection. If a host closes with a reply unread, or gets one after closing, its system resets the connection and
/// throws away what it had still to send. So a large job is gathered at once and read on while it prints, the first feedback
/// waits until the host stops writing, and small writes are acknowledged promptly, since the host holds the next one until then.
/// </summary>
internal sealed class TcpLink(Socket socket, bool mayBlock) : HostLink("TCP")
{
    private const int FirstBuffer = 16 << 10;
    private const int GraceMicroseconds = 5_000;
    private const int LinuxQuickAck = 12;

    // No longer than a real printer's line needs for a short command.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private byte[] buffer = new byte[FirstBuffer];
    private long lastHeard;

    public override int ReadAhead => Limits.TcpReadAheadBytes;

    public override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation)
    {
        var length = 0;
        try
        {
            // Waiting on this thread saves a hand-over between threads, which is a third of a round trip.
            while (mayBlock && !socket.Poll(TimeSpan.FromSeconds(1), SelectMode.SelectRead))
            {
                cancellation.ThrowIfCancellationRequested();
            }

            int read;
            do
            {
                if (length == buffer.Length)
                {
                    Array.Resize(ref buffer, Math.Min(4 * length, most));
                }

                length += read = await socket
                    .ReceiveAsync(buffer.AsMemory(length..Math.Min(buffer.Length, most)), cancellation)
                    .ConfigureAwait(false);
            } while (
                read > 0
                && length >= FirstBuffer
                && length < most
                && socket.Poll(GraceMicroseconds, SelectMode.SelectRead)
            );
        }
        catch (SocketException)
        {
            IsGone = true;
        }

        Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());
        if (length == 0)
        {
            Hurry();
        }

        return buffer.AsMemory(0, length);
    }

    public override void Hurry() => released.TrySetResult();

    public override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            if (!released.Task.IsCompleted)
            {
                await HoldAsync(cancellation).ConfigureAwait(false);
            }

            await socket.SendAsync(bytes, cancellation).ConfigureAwait(false);
            if (OperatingSystem.IsLinux() && bytes.Span[^1] != Octet.Cr)
            {
                socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, LinuxQuickAck, [1, 0, 0, 0]);
            }
        }
        catch (Exception failure)
            when (failure is SocketException or OperationCanceledException or ObjectDisposedException)
        {
            IsGone = true;
        }
    }

    private async Task HoldAsync(CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        while (
            !released.Task.IsCompleted
            && Stopwatch.GetElapsedTime(start) < LongestHold
            && (socket.Available > 0 || Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard)) < Quiet)
        )
        {
            await released
                .Task.WaitAsync(Quiet / 4, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }

        Hurry();
    }
}
