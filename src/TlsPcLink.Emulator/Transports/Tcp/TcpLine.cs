using System.Net;
using System.Net.Sockets;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>A TCP port. Hosts beyond the next in turn wait in the system's backlog, so a flood of them costs nothing here.</summary>
internal sealed class TcpLine : ILine
{
    private readonly Socket listener;
    private readonly Device device;
    private readonly bool mayBlock;

    /// <summary>
    /// With <paramref name="mayBlock"/>, the host keeps a pool thread. That suits a process with one printer, not a test suite's.
    /// </summary>
    public TcpLine(IPEndPoint address, Device device, bool mayBlock = false)
    {
        (this.device, this.mayBlock) = (device, mayBlock);
        listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(address);
            listener.Listen();
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw Addresses.CannotListen("TCP", address, "--tcp", failure);
        }

        EndPoint = (IPEndPoint)listener.LocalEndPoint!;
        _ = AcceptAsync();
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>Queues up behind every host in the backlog, and is hung up on when its turn comes.</summary>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        using var last = new Socket(EndPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await last.ConnectAsync(Addresses.Reachable(EndPoint), cancellation).ConfigureAwait(false);
            last.Shutdown(SocketShutdown.Send);
            while (await last.ReceiveAsync(new byte[128], cancellation).ConfigureAwait(false) > 0) { }
        }
        catch (SocketException) when (device.Stopping.IsCancellationRequested)
        {
            throw new OperationCanceledException(device.Stopping);
        }
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        var served = Task.CompletedTask;
        while (!device.Stopping.IsCancellationRequested)
        {
            try
            {
                var next = ServeAsync(await listener.AcceptAsync(device.Stopping).ConfigureAwait(false));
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
                await Task.Delay(10, device.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        using (socket)
        {
            socket.NoDelay = true;
            await device.ServeAsync(new TcpLink(socket, mayBlock)).ConfigureAwait(false);
        }
    }
}
