using System.Net;
using System.Net.Sockets;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Printers;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web;

/// <summary>
/// The API on a free port of this machine. The port listens at once, but the server starts only when a client comes:
/// most hosts under test never use it, and starting takes longer than their whole run.
/// </summary>
internal sealed class DeferredWebServer : IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly PrinterPool printers;
    private readonly Socket listener;
    private Task<WebServer>? starting;
    private bool isDisposed;

    public DeferredWebServer(PrinterPool printers)
    {
        this.printers = printers;
        listener = WebServer.Listen(printers, new ListenAddress(new IPEndPoint(IPAddress.Loopback, 0), "--http"))[0];
        new Thread(AwaitClient) { IsBackground = true, Name = "first HTTP client" }.UnsafeStart();
    }

    public async ValueTask DisposeAsync()
    {
        lock (gate)
        {
            isDisposed = true;
        }

        if (starting is not null)
        {
            await (await starting).DisposeAsync();
        }

        listener.Dispose();
    }

    private void AwaitClient()
    {
        try
        {
            // Polling leaves the connection in the backlog, where the server finds it.
            while (!listener.Poll(LookEvery, SelectMode.SelectRead)) { }
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            return;
        }

        lock (gate)
        {
            if (!isDisposed)
            {
                starting = WebServer.StartAsync(
                    printers,
                    [listener],
                    new Guard((IPEndPoint)listener.LocalEndPoint!, token: null)
                );
            }
        }
    }
}
