using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// A virtual COM port: one pseudo-terminal behind a link. A thread reads it eagerly, since bytes that are still in the
/// terminal can be lost to a host's flush.
/// </summary>
internal sealed class VirtualPort : IPort
{
    // Cleaning up after a host can swallow the change that the next host makes. So the terminal is also read this
    // often with no change.
    private static readonly TimeSpan IdleInterval = TimeSpan.FromMilliseconds(500);

    // While there is no room, the terminal is not read, and so gives no new change to wait for.
    private static readonly TimeSpan FullInterval = TimeSpan.FromMilliseconds(10);

    private readonly Lock gate = new();
    private readonly List<(PtyTransport Transport, Task Served)> sessions = [];
    private readonly IPrinterEnd printer;
    private readonly bool isRaw;
    private readonly bool keepsSlaveOpen;
    private readonly StableLink link;
    private readonly ChangeWatch changes;
    private readonly FirstUse firstUse = new();
    private readonly FlushWatch flushes;
    private PseudoTerminal terminal;
    private ModemService? modem;
    private PortSettingsCheck settings;
    private bool hasNotedLoss;
    private bool isWatching;
    private bool isDisposed;

    public VirtualPort(string path, IPrinterEnd printer, bool isRaw = true, bool? keepsSlaveOpen = null)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SetupException(
                "Windows has no pseudo-terminals; use --rfc2217 with a COM redirector, "
                    + "or create a com0com pair and give one end of it to --serial."
            );
        }

        this.printer = printer;
        this.isRaw = isRaw;
        this.keepsSlaveOpen = keepsSlaveOpen ?? OperatingSystem.IsMacOS();
        link = new StableLink(path);
        flushes = new FlushWatch(Path, TimeProvider.System);
        settings = new PortSettingsCheck(Path, printer);
        changes = new ChangeWatch();
        terminal = OpenTerminal(settingsOf: null);
        StartSession();
        firstUse.Await(changes, StartWatching);
    }

    public string Path => link.Path;

    /// <summary>It wraps, as a driver's counter does.</summary>
    public int BytesFromHosts { get; private set; }

    /// <inheritdoc cref="BytesFromHosts"/>
    public int BytesToHosts { get; private set; }

    private PtyTransport Current => sessions[^1].Transport;

    private int UnreadBytes => sessions.Sum(session => session.Transport.UnreadBytes);

    private bool HasRoom => !printer.HoldsHostsBack && UnreadBytes < Limits.SerialReadAheadBytes;

    // A close is found only behind the last byte, so what a host left is read even without room. The bound is for an
    // endless row of such hosts.
    private bool MustReadToClose => !terminal.HasHost && UnreadBytes < 2 * Limits.SerialReadAheadBytes;

    public static string TemporaryPath() =>
        System.IO.Path.Join(System.IO.Path.GetTempPath(), $"tlspclink-{Guid.NewGuid():N}");

    public async Task DrainAsync(CancellationToken cancellation)
    {
        await ReadAllAsync(cancellation).ConfigureAwait(false);
        Task all;
        lock (gate)
        {
            // No close can be seen then, so a host is done once all that it wrote is here.
            if (keepsSlaveOpen && Current.HasSpoken && !isDisposed)
            {
                Current.Close();
                StartSession();
            }

            all = Task.WhenAll(
                sessions.Where(session => session.Transport.HasSpoken).Select(session => session.Served)
            );
        }

        await all.WaitAsync(cancellation).ConfigureAwait(false);
    }

    public Task CatchUpAsync(CancellationToken cancellation)
    {
        TryReadAll();
        return Task.CompletedTask;
    }

    /// <summary>Gives how many of the bytes are dealt with. With no host to read them, they are dropped.</summary>
    public int Write(PtyTransport transport, ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            if (isDisposed || transport.IsGone || !terminal.HasHost)
            {
                return bytes.Length;
            }

            flushes.NoteAllArrived();
            var written = terminal.Write(bytes);
            BytesToHosts += written;
            return written;
        }
    }

    /// <summary>
    /// Does to a host what unplugging a USB adapter does: its open port fails, and the same path then opens a new one.
    /// </summary>
    public void Unplug(PtyTransport transport)
    {
        lock (gate)
        {
            if (!isDisposed && transport == Current)
            {
                transport.Close();
                ReplaceTerminal("the virtual COM port cannot be unplugged");
                StartSession();
            }

            // What it had sent and the printer had not taken must not count as waiting.
            sessions.RemoveAll(session => session.Transport == transport && !isDisposed);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!isDisposed)
            {
                isDisposed = true;
                link.Remove();
                modem?.Dispose();
                terminal.Dispose();
                Current.Close();
                firstUse.Dispose();
                if (!isWatching)
                {
                    changes.Dispose();
                }
            }
        }
    }

    private PseudoTerminal OpenTerminal(PseudoTerminal? settingsOf)
    {
        var opened = PseudoTerminal.Open(isRaw, keepsSlaveOpen);
        try
        {
            if (settingsOf is not null)
            {
                Termios.Copy(settingsOf.Master, opened.Master);
            }

            modem?.Dispose();
            modem = ModemService.TryStart(opened.Name, printer, this, out var isNameTaken);
            if (isNameTaken)
            {
                // The socket of an ended port can outlive its terminal. While this one is open, the next gets another
                // name.
                using (opened)
                {
                    return OpenTerminal(settingsOf);
                }
            }

            // A new terminal counts as changed. That is taken before any host can find it.
            changes.Watch(opened.Master);
            changes.Wait(TimeSpan.Zero);
            link.PointAt(opened.Name);
            return opened;
        }
        catch (SetupException)
        {
            modem?.Dispose();
            opened.Dispose();
            throw;
        }
    }

    private void StartSession()
    {
        sessions.RemoveAll(session => session.Served.IsCompleted);
        settings = new PortSettingsCheck(Path, printer);
        hasNotedLoss = false;
        var transport = new PtyTransport(Path, this);
        sessions.Add((transport, printer.ServeAsync(transport)));
    }

    private void StartWatching()
    {
        lock (gate)
        {
            if (!isWatching && !isDisposed)
            {
                isWatching = true;
                new Thread(Watch) { IsBackground = true, Name = "virtual COM port" }.UnsafeStart();
            }
        }
    }

    private void Watch()
    {
        using (changes)
        {
            while (!Volatile.Read(ref isDisposed))
            {
                changes.Wait(TryReadAll() ? IdleInterval : FullInterval);
            }
        }
    }

    /// <summary>Ends once all that hosts have written so far is here, which is what a host's drain waits for.</summary>
    public async Task ReadAllAsync(CancellationToken cancellation)
    {
        while (!TryReadAll())
        {
            await Task.Delay(FullInterval, cancellation).ConfigureAwait(false);
        }

        lock (gate)
        {
            flushes.NoteAllArrived();
        }
    }

    /// <summary>How much of what hosts have written is still in the terminal, once all that has room is here.</summary>
    public int CountUnread()
    {
        lock (gate)
        {
            if (!TryReadAll())
            {
                return terminal.CountUnread();
            }

            flushes.NoteAllArrived();
            return 0;
        }
    }

    // Bytes that come straight after a flush look like its remains. The host waits for this read, so what it writes
    // next is not mistaken for them.
    public void NoteFlush() => TryReadAll();

    /// <summary>A host has looked at the modem lines, after all that it has written so far.</summary>
    public void NoteSignalsRead()
    {
        lock (gate)
        {
            TryReadAll();
            Current.NoteSignalsRead();
        }
    }

    /// <summary>False if it had to stop for lack of room.</summary>
    private bool TryReadAll()
    {
        lock (gate)
        {
            while (!isDisposed && (HasRoom || MustReadToClose))
            {
                var found = terminal.Read(out var bytes);
                Handle(found, bytes);
                if (found == PtyEvent.Nothing || (found == PtyEvent.Closed && FinishClosing()))
                {
                    return true;
                }
            }

            return isDisposed;
        }
    }

    private void Handle(PtyEvent found, ReadOnlySpan<byte> bytes)
    {
        switch (found)
        {
            case PtyEvent.Data:
                Accept(bytes);
                break;
            case PtyEvent.Flush:
                flushes.NoteFlush();
                break;
            default:
                ReportLoss(isClosed: found == PtyEvent.Closed);
                break;
        }
    }

    private void Accept(ReadOnlySpan<byte> bytes)
    {
        BytesFromHosts += bytes.Length;
        var present = modem?.WithFraming(terminal.Settings) ?? terminal.Settings;
        if (!settings.Admits(present, bytes))
        {
            return;
        }

        if (!Current.HasSpoken)
        {
            printer.AskForTurn(Current);
        }

        if (hasNotedLoss)
        {
            hasNotedLoss = false;
            printer.Post(new Message.NoteLoss(Current, null));
        }

        flushes.NoteData(bytes.Length);
        Current.Add(bytes, present.HasRtsCts);
    }

    private void ReportLoss(bool isClosed)
    {
        if (flushes.TakeVerdict(isClosed, modem?.HasLibrary == true) is { } loss)
        {
            hasNotedLoss = true;
            printer.Post(new Message.NoteLoss(Current, loss));
        }
    }

    /// <summary>The last host has closed the port. False if another has come meanwhile, and must be read.</summary>
    private bool FinishClosing()
    {
        flushes.NoteAllArrived();
        if (!terminal.HasHost)
        {
            modem?.NoteClosed();
            terminal.ForgetLocalMode();
        }

        if (Current.HasSpoken && sessions.Count(session => !session.Served.IsCompleted) < Limits.VirtualPortConnections)
        {
            Current.Close();
            StartSession();
        }

        if (!terminal.TryFinishClosing())
        {
            // A host died in exclusive mode, which only root can end. Nobody has the terminal open, so nobody notices
            // a new one.
            ReplaceTerminal("the virtual COM port is still locked by a host that has ended");
        }

        // The wait below could swallow the change that a new host makes, and the port's thread would then never
        // start. So it is started now.
        StartWatching();

        // The cleaning itself leaves a change to wait for and an event to read. Both are taken here, or they would
        // start the next cleaning.
        changes.Wait(TimeSpan.Zero);
        var next = terminal.Read(out var bytes);
        Handle(next, bytes);
        return next is PtyEvent.Closed or PtyEvent.Nothing;
    }

    private void ReplaceTerminal(string effectOfFailure)
    {
        var old = terminal;
        try
        {
            terminal = OpenTerminal(settingsOf: old);
            old.Dispose();
        }
        catch (SetupException failure)
        {
            printer.Warn(new Problem(DiagnosticCodes.LineLost, effectOfFailure, failure.Message));
        }
    }
}
