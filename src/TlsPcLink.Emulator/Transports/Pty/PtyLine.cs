using System.Net.Sockets;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// A virtual COM port. A pseudo-terminal keeps unread replies for whoever opens it next, and that can happen before
/// anyone could clear them. So once a host has spoken, the link moves on to a clean terminal before a single reply is
/// written.
/// </summary>
internal sealed class PtyLine : ILine
{
    // How soon the lock that a crashed host left on a terminal is lifted.
    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly PrinterLoop loop;
    private readonly StableLink link;
    private readonly List<PseudoTerminal> idle = [];
    private readonly List<Task> sessions = [];
    private PseudoTerminal linked;
    private bool isDisposed;

    public PtyLine(string path, PrinterLoop loop)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SetupException(
                "Windows has no pseudo-terminals; create a com0com pair, and give one end of it to --serial."
            );
        }

        this.loop = loop;
        link = new StableLink(path);
        linked = PseudoTerminal.Open();
        idle.Add(linked);
        try
        {
            link.PointAt(linked.Name);
        }
        catch (SetupException)
        {
            linked.Dispose();
            throw;
        }

        new Thread(Watch) { IsBackground = true, Name = "virtual COM port" }.Start();
    }

    public string Path => link.Path;

    public static PtyLine InTemporaryFolder(PrinterLoop loop) =>
        new(System.IO.Path.Join(System.IO.Path.GetTempPath(), $"tlspclink-{Guid.NewGuid():N}"), loop);

    public Task DrainAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            ServeNewHosts();
            return Task.WhenAll(sessions).WaitAsync(cancellation);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            link.Remove();
        }
    }

    private void Watch()
    {
        while (true)
        {
            List<Socket> masters;
            lock (gate)
            {
                if (isDisposed)
                {
                    idle.ForEach(terminal => terminal.Dispose());
                    idle.Clear();
                    return;
                }

                ServeNewHosts();
                masters = idle.ConvertAll(terminal => terminal.Master);
            }

            try
            {
                Socket.Select(masters, null, null, WatchEvery);
            }
            catch (Exception failure) when (failure is ArgumentException or ObjectDisposedException or SocketException)
            {
                // Every terminal has a host, or one was just taken.
                Thread.Sleep(WatchEvery);
            }
        }
    }

    private void ServeNewHosts()
    {
        sessions.RemoveAll(session => session.IsCompleted);
        idle.ForEach(terminal => terminal.Unlock());
        foreach (
            var terminal in idle.FindAll(terminal => !isDisposed && terminal.Master.Poll(0, SelectMode.SelectRead))
        )
        {
            idle.Remove(terminal);
            if (terminal == linked)
            {
                MoveLink();
            }

            terminal.HandOver();
            sessions.Add(ServeAsync(terminal));
        }
    }

    private void MoveLink()
    {
        try
        {
            if (idle.Count == 0 && sessions.Count + 1 < Limits.PseudoTerminals)
            {
                idle.Add(PseudoTerminal.Open());
            }

            if (idle.Count > 0)
            {
                link.PointAt(idle[0].Name);
                linked = idle[0];
            }
        }
        catch (SetupException failure)
        {
            loop.Warn(
                new(
                    DiagnosticCodes.LineLost,
                    "the virtual COM port could not be made ready for the next host",
                    failure.Message
                )
            );
        }
    }

    private async Task ServeAsync(PseudoTerminal terminal)
    {
        Task served = loop.ServeAsync(new Connection(Path, terminal, loop));
        await served.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            if (!isDisposed && !loop.Stopping.IsCancellationRequested && terminal.TryTakeBack())
            {
                idle.Add(terminal);
                return;
            }

            terminal.Dispose();
            if (terminal == linked && !isDisposed)
            {
                MoveLink();
            }
        }
    }

    private sealed class Connection(string name, PseudoTerminal terminal, PrinterLoop loop) : IConnection
    {
        private readonly byte[] buffer = new byte[4 << 10];
        private string? warnedOf;

        public ConnectionRules Rules { get; } = new(name) { IsSerial = true };

        public bool IsGone { get; private set; }

        public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
        {
            var length = 0;
            try
            {
                length = await terminal.Master.ReceiveAsync(buffer, cancellation).ConfigureAwait(false);
            }
            catch (SocketException)
            {
                // EIO: the host has closed the port, or died.
            }

            IsGone |= length == 0;
            if (length > 0 && terminal.WrongSettings() is { } wrong && wrong != warnedOf)
            {
                warnedOf = wrong;
                loop.Warn(
                    new(
                        DiagnosticCodes.LineSettings,
                        $"the host has set {Rules.Name} to {wrong}, which a real printer would not understand",
                        "use 9600 baud, 8N1, in raw mode"
                    )
                );
            }

            return buffer.AsMemory(0, length);
        }

        public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            try
            {
                await terminal.Master.SendAsync(IsGone ? default : bytes, cancellation).ConfigureAwait(false);
            }
            catch (Exception failure)
                when (failure is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                IsGone = true;
            }
        }
    }
}
