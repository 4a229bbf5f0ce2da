using System.Net.Sockets;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Lines;

/// <summary>
/// A TCP connection. A reply to a host that has already closed resets the connection, and its system then throws away what it
/// had still to send. So a large job is gathered before the first reply goes out, and read on while it prints.
/// </summary>
internal sealed class TcpLink(Socket socket) : HostLink("TCP")
{
    private const int FirstBuffer = 16 << 10;
    private const int GraceMicroseconds = 5_000;

    private byte[] buffer = new byte[FirstBuffer];

    public override int ReadAhead => Limits.TcpReadAheadBytes;

    public override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation)
    {
        var length = 0;
        try
        {
            int read;
            do
            {
                if (length == buffer.Length)
                {
                    Array.Resize(ref buffer, Math.Min(4 * length, most));
                }

                length += read = await socket.ReceiveAsync(buffer.AsMemory(length..Math.Min(buffer.Length, most)), cancellation).ConfigureAwait(false);
            }
            while (read > 0 && length >= FirstBuffer && length < most && socket.Poll(GraceMicroseconds, SelectMode.SelectRead));
        }
        catch (SocketException)
        {
            IsGone = true;
        }

        return buffer.AsMemory(0, length);
    }

    public override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            await socket.SendAsync(bytes, cancellation).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException or ObjectDisposedException)
        {
            IsGone = true;
        }
    }
}
