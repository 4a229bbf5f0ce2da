using System.Net.Sockets;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>An accepted socket. It tells its line when the host first sends, and turns an HTTP request away.</summary>
internal sealed class PeerSocket(Socket socket, TcpPort port) : IDisposable
{
    private const int ReadBytes = 16 << 10;
    private const int LinuxQuickAck = 12;

    // How long a few bytes that could start an HTTP request wait for more.
    private static readonly TimeSpan RestOfOpening = TimeSpan.FromMilliseconds(100);

    // How long a refused client may go on sending. Closing with its request unread would reset the connection.
    private static readonly TimeSpan RestOfRequest = TimeSpan.FromSeconds(2);

    private byte[]? buffer;
    private volatile bool hasHungUp;

    public Socket Socket { get; } = socket;

    public bool IsGone { get; private set; }

    /// <summary>The end of the host's bytes has been read.</summary>
    public bool HasHungUp => hasHungUp;

    /// <summary>Bytes or a hang-up wait in the system.</summary>
    public bool HasUnread
    {
        get
        {
            try
            {
                return !hasHungUp && Socket.Poll(0, SelectMode.SelectRead);
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                return false;
            }
        }
    }

    /// <summary>Whether the last read filled the buffer, as reads of a large job do.</summary>
    public bool WasReadFull { get; private set; }

    /// <summary>What the bytes that wait in the system look like. Null if none wait.</summary>
    public Opening? PeekOpening()
    {
        try
        {
            Span<byte> first = stackalloc byte[32];
            return Socket.Available == 0
                ? null
                : HttpRequests.Classify(first[..Socket.Receive(first, SocketFlags.Peek)]);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            return null;
        }
    }

    /// <summary>The bytes are valid until the next call. No bytes means that the host has finished sending.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        try
        {
            var length = buffer is null
                ? await ReceiveFirstAsync(cancellation).ConfigureAwait(false)
                : await Socket.ReceiveAsync(buffer, cancellation).ConfigureAwait(false);
            WasReadFull = length == ReadBytes;
            hasHungUp = length == 0;
            return buffer.AsMemory(0, length);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            IsGone = true;
            hasHungUp = true;
            return default;
        }
    }

    /// <summary>If the host is gone, the bytes are lost.</summary>
    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            await Socket.SendAsync(bytes, cancellation).ConfigureAwait(false);
        }
        catch (Exception failure)
            when (failure is SocketException or OperationCanceledException or ObjectDisposedException)
        {
            IsGone = true;
        }
    }

    /// <summary>
    /// After a reply, Linux delays its acknowledgements. A host holds small writes until earlier ones are acknowledged,
    /// and would lose them if it closed meanwhile.
    /// </summary>
    public void AcknowledgeAtOnce()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                Socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, LinuxQuickAck, [1, 0, 0, 0]);
            }
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            // The connection has ended, which its next read shows.
        }
    }

    /// <summary>Ends the connection in good order. A read that is waiting then finds no bytes.</summary>
    public void HangUp()
    {
        try
        {
            Socket.Shutdown(SocketShutdown.Both);
        }
        catch (SocketException)
        {
            // The host has reset it already.
        }
    }

    /// <summary>
    /// Ends the connection with an error, so that the host cannot take it for the end of the replies.
    /// </summary>
    public void Reset() => Socket.Close(timeout: 0);

    public void Dispose() => Socket.Dispose();

    private async ValueTask<int> ReceiveFirstAsync(CancellationToken cancellation)
    {
        // A read of no bytes waits for some, and leaves them in the system. A silent connection thus has no buffer.
        await Socket.ReceiveAsync(Memory<byte>.Empty, cancellation).ConfigureAwait(false);
        port.NoteFirstBytes(this);
        buffer = new byte[ReadBytes];
        var length = await Socket.ReceiveAsync(buffer, cancellation).ConfigureAwait(false);
        var more = length;
        while (more > 0 && HttpRequests.Classify(buffer.AsSpan(0, length)) == Opening.TooShortToTell)
        {
            more = await ReceiveWithinAsync(RestOfOpening, buffer.AsMemory(length), cancellation).ConfigureAwait(false);
            length += more;
        }

        if (HttpRequests.Classify(buffer.AsSpan(0, length)) != Opening.HttpRequest)
        {
            return length;
        }

        await RefuseHttpAsync(cancellation).ConfigureAwait(false);
        return 0;
    }

    private async Task RefuseHttpAsync(CancellationToken cancellation)
    {
        IsGone = true;
        await Socket.SendAsync(port.RefuseHttp(), cancellation).ConfigureAwait(false);
        Socket.Shutdown(SocketShutdown.Send);
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(RestOfRequest);
        while (await ReceiveWithinAsync(RestOfRequest, buffer, limited.Token).ConfigureAwait(false) > 0) { }
    }

    /// <summary>0 if nothing came in time.</summary>
    private async ValueTask<int> ReceiveWithinAsync(
        TimeSpan timeout,
        Memory<byte> target,
        CancellationToken cancellation
    )
    {
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(timeout);
        try
        {
            return await Socket.ReceiveAsync(target, limited.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
    }
}
