using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>
/// A TCP port. Hosts beyond the next in turn wait in the system's backlog, so a flood of them costs nothing here.
/// </summary>
internal sealed class TcpLine : ILine
{
    private readonly ConcurrentDictionary<EndPoint, Socket> markers = new();
    private readonly Socket listener;
    private readonly PrinterLoop loop;

    /// <summary>
    /// A message about an address that cannot be used names the <paramref name="option"/> that sets it.
    /// </summary>
    public TcpLine(IPEndPoint address, string option, PrinterLoop loop)
    {
        this.loop = loop;
        listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(address);
            listener.Listen();
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw Addresses.CannotListen("TCP", address, option, failure);
        }

        EndPoint = (IPEndPoint)listener.LocalEndPoint!;
        _ = AcceptAsync();
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>
    /// The backlog cannot be looked into, so a marker connection queues up behind it. The marker is closed when it is
    /// accepted, and never reaches the printer.
    /// </summary>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        var address = Addresses.Reachable(EndPoint);
        using var marker = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        marker.Bind(new IPEndPoint(address.Address, 0));
        markers[marker.LocalEndPoint!] = marker;
        try
        {
            await marker.ConnectAsync(address, cancellation).ConfigureAwait(false);
            await marker.ReceiveAsync(new byte[1], cancellation).ConfigureAwait(false);
        }
        catch (SocketException) when (loop.Stopping.IsCancellationRequested)
        {
            throw new OperationCanceledException(loop.Stopping);
        }
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        var served = Task.CompletedTask;
        while (!loop.Stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptAsync(loop.Stopping).ConfigureAwait(false);
                if (markers.TryRemove(socket.RemoteEndPoint!, out _))
                {
                    socket.Dispose();
                    continue;
                }

                var next = ServeAsync(socket);
                await served.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                served = next;
            }
            catch (Exception failure) when (failure is OperationCanceledException or ObjectDisposedException)
            {
                return;
            }
            catch (SocketException)
            {
                // The host reset before it was accepted, or the process is out of handles for now.
                await Task.Delay(10, loop.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        using (socket)
        {
            socket.NoDelay = true;
            await loop.ServeAsync(new TcpConnection(socket)).ConfigureAwait(false);
        }
    }
}
