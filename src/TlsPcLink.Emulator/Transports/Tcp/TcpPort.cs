using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>What is spoken on a TCP port.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Connect">Makes the connection of an accepted socket.</param>
/// <param name="IsPlain">A host's first byte is already for the printer.</param>
internal sealed record TcpProtocol(string Name, Func<PeerSocket, ITransport> Connect, bool IsPlain)
{
    public static TcpProtocol Plain { get; } = new("TCP", peer => new TcpTransport(peer), IsPlain: true);
}

/// <summary>A TCP port. A connection joins the queue with its first byte, so a silent one is in nobody's way.</summary>
internal sealed class TcpPort : IPort
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<EndPoint, Socket> markers = new();
    private readonly List<(PeerSocket Peer, ITransport Transport)> silent = [];
    private readonly List<Task> sessions = [];
    private readonly HashSet<PeerSocket> connected = [];
    private readonly Socket[] listeners;
    private readonly TcpProtocol protocol;
    private readonly IPrinterEnd printer;
    private bool hasWarnedOfSilence;

    public TcpPort(ListenAddress address, TcpProtocol protocol, IPrinterEnd printer)
    {
        this.protocol = protocol;
        this.printer = printer;
        listeners = address.Listen(protocol.Name);
        EndPoints = [.. listeners.Select(listener => (IPEndPoint)listener.LocalEndPoint!)];
        foreach (var listener in listeners)
        {
            _ = AcceptAsync(listener);
        }
    }

    /// <summary>The first is the one to announce.</summary>
    public IReadOnlyList<IPEndPoint> EndPoints { get; }

    /// <summary>Where the front panel is, for those who send it a request here.</summary>
    public Func<string?> PanelUrl { get; init; } = () => null;

    /// <summary>Waits until every host that has connected so far has hung up.</summary>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        await EmptyBacklogsAsync(cancellation).ConfigureAwait(false);
        Task all;
        lock (gate)
        {
            all = Task.WhenAll(sessions);
        }

        await all.WaitAsync(cancellation).ConfigureAwait(false);
    }

    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        await EmptyBacklogsAsync(cancellation).ConfigureAwait(false);
        while (HasUnread())
        {
            await Task.Delay(1, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Called before a host's first bytes are read. Hosts that connect, write and close one after another must print in
    /// that order, whichever is noticed first. So every earlier connection that has bytes joins the queue before this
    /// one.
    /// </summary>
    public void NoteFirstBytes(PeerSocket peer)
    {
        lock (gate)
        {
            var index = silent.FindIndex(entry => entry.Peer == peer);
            foreach (var entry in silent[..(index + 1)])
            {
                var opening = entry.Peer.PeekOpening();
                if (opening is not null || entry.Peer == peer)
                {
                    silent.Remove(entry);
                }

                if (opening == Opening.Job && protocol.IsPlain)
                {
                    printer.AskForTurn(entry.Transport);
                }
            }
        }
    }

    /// <summary>Reports an HTTP request, and gives the response to it.</summary>
    public byte[] RefuseHttp()
    {
        var panel = PanelUrl();
        printer.Warn(HttpRequests.ToProblem(panel));
        return HttpRequests.Response(panel);
    }

    public void Dispose() => Array.ForEach(listeners, listener => listener.Dispose());

    private bool HasUnread()
    {
        lock (gate)
        {
            return connected.Any(peer => peer.HasUnread);
        }
    }

    private async Task EmptyBacklogsAsync(CancellationToken cancellation)
    {
        foreach (var endPoint in EndPoints)
        {
            await EmptyBacklogAsync(Addresses.Reachable(endPoint), cancellation).ConfigureAwait(false);
        }
    }

    // The backlog cannot be looked into, so a marker connection queues up behind it. The marker is closed when it is
    // accepted, and never reaches the printer.
    private async Task EmptyBacklogAsync(IPEndPoint address, CancellationToken cancellation)
    {
        using var marker = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        marker.Bind(new IPEndPoint(address.Address, 0));
        markers[marker.LocalEndPoint!] = marker;
        try
        {
            await marker.ConnectAsync(address, cancellation).ConfigureAwait(false);
            await marker.ReceiveAsync(new byte[1], cancellation).ConfigureAwait(false);
        }
        catch (SocketException) when (printer.Stopping.IsCancellationRequested)
        {
            throw new OperationCanceledException(printer.Stopping);
        }
    }

    private async Task AcceptAsync(Socket listener)
    {
        while (!printer.Stopping.IsCancellationRequested)
        {
            try
            {
                await WaitForRoomAsync().ConfigureAwait(false);
                Admit(await listener.AcceptAsync(printer.Stopping).ConfigureAwait(false));
            }
            catch (Exception failure) when (failure is OperationCanceledException or ObjectDisposedException)
            {
                return;
            }
            catch (SocketException)
            {
                // The host reset before it was accepted, or the process is out of handles for now.
                await Task.Delay(10, printer.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private Task WaitForRoomAsync()
    {
        lock (gate)
        {
            sessions.RemoveAll(session => session.IsCompleted);
            return sessions.Count - silent.Count < Limits.TcpConnections ? Task.CompletedTask : Task.WhenAny(sessions);
        }
    }

    private void Admit(Socket socket)
    {
        if (markers.TryRemove(socket.RemoteEndPoint!, out _))
        {
            socket.Dispose();
            return;
        }

        var peer = new PeerSocket(socket, this);
        var transport = protocol.Connect(peer);
        lock (gate)
        {
            if (silent.Count >= Limits.SilentTcpConnections)
            {
                CloseOldestSilent();
            }

            silent.Add((peer, transport));
            connected.Add(peer);
            sessions.Add(ServeAsync(peer, transport));
        }
    }

    private void CloseOldestSilent()
    {
        // One that has just sent is about to be read, and must not lose its job.
        var index = silent.FindIndex(entry => entry.Peer.PeekOpening() is null);
        if (index < 0)
        {
            return;
        }

        var oldest = silent[index].Peer;
        silent.RemoveAt(index);
        oldest.HangUp();
        if (!hasWarnedOfSilence)
        {
            hasWarnedOfSilence = true;
            printer.Warn(
                new Problem(
                    DiagnosticCodes.ConnectionClosed,
                    $"over {Limits.SilentTcpConnections} connections have sent nothing, so the oldest are closed",
                    "close the connections that the host does not use"
                )
            );
        }
    }

    private async Task ServeAsync(PeerSocket peer, ITransport transport)
    {
        try
        {
            peer.Socket.NoDelay = true;
            await printer.ServeAsync(transport).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is OperationCanceledException or SocketException)
        {
            // The printer has stopped, or the host reset the connection at once.
        }
        finally
        {
            lock (gate)
            {
                silent.RemoveAll(entry => entry.Peer == peer);
                connected.Remove(peer);
            }

            peer.Dispose();
        }
    }
}
