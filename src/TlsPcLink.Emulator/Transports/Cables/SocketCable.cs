using System.Net.Sockets;
using TlsPcLink.Emulator.Linking;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>A serial server's raw port, or another emulator.</summary>
internal sealed class SocketCable(Socket socket, SystemClock clock) : ICable
{
    private const int LinuxCountUnsent = 0x894B; // SIOCOUTQNSD
    private const int LinuxCountUnacknowledged = 0x5411; // SIOCOUTQ

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    private readonly StreamPump pump = new(new NetworkStream(socket), clock);
    private bool hasEndedSending;

    public int Room => pump.Unwritten == 0 ? int.MaxValue : 0;

    public long Unsent => pump.Unwritten + CountQueued();

    public bool IsNetwork => true;

    /// <summary>A server that vanishes without a word is noticed after about ten seconds of silence.</summary>
    /// <exception cref="SetupException">Nothing listens there.</exception>
    public static async Task<Socket> ConnectAsync(PrinterAddress address, CancellationToken cancellation)
    {
        var (machine, port) = address.EndPoint!.Value;
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket
                .ConnectAsync(machine, port, cancellation)
                .AsTask()
                .WaitAsync(ConnectTimeout, cancellation)
                .ConfigureAwait(false);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 4);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
            return socket;
        }
        catch (SocketException failure)
            when (socket.Connected
                && failure.SocketErrorCode is SocketError.ProtocolOption or SocketError.InvalidArgument
            )
        {
            // This system keeps its own times for the keepalive.
            return socket;
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
        {
            socket.Dispose();
            throw new SetupException(
                $"Cannot connect to {address.Text} ({failure.Message.TrimEnd('.')}); "
                    + "start the printer with tlspclink serve, or check the address.",
                failure
            );
        }
    }

    public void Write(ReadOnlyMemory<byte> bytes) => pump.Write(bytes);

    public byte[]? Read() => pump.Read();

    public bool TryEndSending()
    {
        try
        {
            socket.Shutdown(SocketShutdown.Send);
            hasEndedSending = true;
        }
        catch (SocketException)
        {
            // The connection has ended already, and the next read tells how.
        }

        return true;
    }

    public void Dispose()
    {
        socket.Dispose();
        pump.Stop();
    }

    // Only Linux tells. An acknowledgement can take 40 ms, so it is waited for only at the end.
    private int CountQueued()
    {
        Span<byte> count = stackalloc byte[sizeof(int)];
        var request = hasEndedSending ? LinuxCountUnacknowledged : LinuxCountUnsent;
        var isKnown =
            OperatingSystem.IsLinux() && Unix.Libc.ControlOnLinux(socket.SafeHandle, (nuint)request, count) == 0;

        // The end of the stream counts as a byte.
        var end = hasEndedSending ? 1 : 0;
        return isKnown ? Math.Max(BitConverter.ToInt32(count) - end, 0) : 0;
    }
}
