using System.Buffers;
using System.Net.Sockets;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>
/// A TCP host. Many hosts write a job and close without reading. A reply then makes their system reset the connection
/// and drop what it had still to send, so the job must get here before the first reply leaves.
/// </summary>
internal sealed class TcpConnection(Socket socket) : IConnection
{
    private const int ReadBytes = 16 << 10;
    private const int LinuxQuickAck = 12;

    private static readonly TimeSpan PauseInLargeJob = TimeSpan.FromMilliseconds(5);

    private readonly FeedbackHold hold = new(socket);
    private readonly byte[] buffer = new byte[ReadBytes];
    private bool hasGathered;

    public ConnectionRules Rules { get; } = new("TCP") { ReadAhead = Limits.TcpReadAheadBytes };

    public bool IsGone { get; private set; }

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        var length = await ReadAsync(cancellation).ConfigureAwait(false);
        if (length == 0)
        {
            hold.Release();
        }

        if (length == ReadBytes && !hasGathered)
        {
            hasGathered = true;
            return await GatherLargeJobAsync(cancellation).ConfigureAwait(false);
        }

        return buffer.AsMemory(0, length);
    }

    public void StopHoldingReplies() => hold.Release();

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            if (!hold.IsReleased)
            {
                await hold.WaitAsync(cancellation).ConfigureAwait(false);
            }

            await socket.SendAsync(bytes, cancellation).ConfigureAwait(false);

            // After a reply, Linux delays its acknowledgements, and a host holds each small write until the last one is
            // acknowledged. A host that polls for a line of data waits for that line anyway.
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

    // The printer could answer the start of a large job while its end is still in the host's system.
    private async ValueTask<ReadOnlyMemory<byte>> GatherLargeJobAsync(CancellationToken cancellation)
    {
        var job = new ArrayBufferWriter<byte>();
        job.Write(buffer);
        var length = ReadBytes;
        while (
            length > 0
            && job.WrittenCount + ReadBytes <= Limits.TcpReadAheadBytes
            && socket.Poll(PauseInLargeJob, SelectMode.SelectRead)
        )
        {
            length = await ReadAsync(cancellation).ConfigureAwait(false);
            job.Write(buffer.AsSpan(0, length));
        }

        return job.WrittenMemory;
    }

    private async ValueTask<int> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            var length = await socket.ReceiveAsync(buffer, cancellation).ConfigureAwait(false);
            hold.NoteInput();
            return length;
        }
        catch (SocketException)
        {
            IsGone = true;
            return 0;
        }
    }
}
