using System.Net.Sockets;
using System.Runtime.InteropServices;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Gives a pseudo-terminal the modem lines, the drain and the framing that it lacks. It answers the preloaded library
/// in a host, over a socket that is named after the terminal. Preload/modem.c is the other end, and describes the
/// requests.
/// </summary>
internal sealed class ModemService : IDisposable
{
    // The bits of TIOCMGET. A wait for the lines has its mask shifted, to fit a byte.
    private const int Dtr = 0x002;
    private const int Rts = 0x004;
    private const int Cts = 0x020;
    private const int Carrier = 0x040;
    private const int Dsr = 0x100;
    private const int WaitMaskShift = 5;

    // CSIZE and PARENB, shifted to fit a byte.
    private const int DataBitsOverFive = 0x03;
    private const int Parity = 0x10;
    private const int NoFraming = -1;

    private readonly Socket listener;
    private readonly IPrinterEnd printer;
    private readonly VirtualPort port;
    private readonly Lock gate = new();

    // Opening a real port raises both.
    private int hostSignals = Dtr | Rts;
    private volatile int framing = NoFraming;
    private volatile bool hasLibrary;
    private ModemSignals? counted;
    private int ctsChanges;
    private int dsrChanges;

    private ModemService(Socket listener, IPrinterEnd printer, VirtualPort port)
    {
        this.listener = listener;
        this.printer = printer;
        this.port = port;
        _ = AcceptAsync();
    }

    /// <summary>A host has used the preloaded library since the port was last closed.</summary>
    public bool HasLibrary => hasLibrary;

    /// <summary>
    /// Null if another socket has this terminal's name, and where there are no such sockets. In the latter case the
    /// port works without modem lines.
    /// </summary>
    public static ModemService? TryStart(string terminal, IPrinterEnd printer, VirtualPort port, out bool isNameTaken)
    {
        isNameTaken = false;
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        // A name that starts with NUL has no file, and goes with this process.
        var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            listener.Bind(new UnixDomainSocketEndPoint($"\0tlspclink:{terminal}"));
            listener.Listen();
            return new ModemService(listener, printer, port);
        }
        catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            listener.Dispose();
            isNameTaken = true;
            return null;
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            printer.Warn(
                new Problem(
                    DiagnosticCodes.LineLost,
                    $"the virtual COM port has no modem lines ({failure.Message})",
                    "use --rfc2217 if the host needs them"
                )
            );
            return null;
        }
    }

    /// <summary>
    /// Adds the data bits and the parity that the host has asked for, which the terminal does not keep.
    /// </summary>
    public PortSettings WithFraming(PortSettings settings) =>
        framing is var bits and not NoFraming
            ? settings with
            {
                DataBits = 5 + (bits & DataBitsOverFive),
                HasParity = (bits & Parity) != 0,
            }
            : settings;

    public void NoteClosed()
    {
        Volatile.Write(ref hostSignals, Dtr | Rts);
        framing = NoFraming;
        hasLibrary = false;
    }

    public void Dispose() => listener.Dispose();

    private static int BitsOf(ModemSignals signals) =>
        (signals.Cts ? Cts : 0) | (signals.Dsr ? Dsr : 0) | (signals.Carrier ? Carrier : 0);

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = AnswerAsync(await listener.AcceptAsync(printer.Stopping).ConfigureAwait(false));
            }
        }
        catch (Exception failure)
            when (failure is SocketException or ObjectDisposedException or OperationCanceledException)
        {
            // With the socket gone, hosts get the terminal's own answers rather than wait for ever.
            listener.Dispose();
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        using var stream = new NetworkStream(socket, ownsSocket: true);
        try
        {
            var request = new byte[2];
            await stream.ReadExactlyAsync(request, printer.Stopping).ConfigureAwait(false);
            hasLibrary = true;
            await CarryOutAsync((char)request[0], request[1], stream).ConfigureAwait(false);
            var queued = request[0] == 'Q' ? port.CountUnread() : 0;
            CountChanges();

            // Only a host that looks at the lines has been told of a fault by them.
            var signals = request[0] is (byte)'G' or (byte)'W' ? printer.ReadSignals() : printer.PeekSignals();
            var lines = BitsOf(signals) | Volatile.Read(ref hostSignals);
            int[] answer = [lines, queued, ctsChanges, dsrChanges, port.BytesFromHosts, port.BytesToHosts];
            await stream
                .WriteAsync(MemoryMarshal.AsBytes(answer.AsSpan()).ToArray(), printer.Stopping)
                .ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The host or the printer has ended.
        }
    }

    private Task CarryOutAsync(char request, int bits, Stream host)
    {
        switch (request)
        {
            case 'S':
                Volatile.Write(ref hostSignals, bits & (Dtr | Rts));
                break;
            case 'R':
                Interlocked.Or(ref hostSignals, bits & (Dtr | Rts));
                break;
            case 'L':
                Interlocked.And(ref hostSignals, ~bits);
                break;
            case 'P':
                framing = bits;
                break;
            case 'F':
                port.NoteFlush();
                break;
            case 'D':
                return port.ReadAllAsync(printer.Stopping);
            case 'G':
                port.NoteSignalsRead();
                break;
            case 'W':
                port.NoteSignalsRead();
                return WaitForChangeAsync(bits << WaitMaskShift, host);
        }

        return Task.CompletedTask;
    }

    /// <summary>It also ends when the host gives up, which closes its connection.</summary>
    private async Task WaitForChangeAsync(int mask, Stream host)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(printer.Stopping);
        var before = BitsOf(CountChanges());
        var changed = printer.UntilSignalsAsync(now => ((BitsOf(now) ^ before) & mask) != 0, ended.Token);
        await Task.WhenAny(changed, host.ReadAsync(new byte[1], ended.Token).AsTask()).ConfigureAwait(false);
        await ended.CancelAsync().ConfigureAwait(false);
    }

    /// <summary>Gives the lines as they are now. Their changes are counted from the first request on.</summary>
    private ModemSignals CountChanges()
    {
        lock (gate)
        {
            var now = printer.PeekSignals();
            var before = counted;
            counted = now;
            if (before is { } earlier)
            {
                ctsChanges += now.Cts == earlier.Cts ? 0 : 1;
                dsrChanges += now.Dsr == earlier.Dsr ? 0 : 1;
            }
            else
            {
                _ = KeepCountingAsync(now);
            }

            return now;
        }
    }

    private async Task KeepCountingAsync(ModemSignals known)
    {
        while (!printer.Stopping.IsCancellationRequested)
        {
            Task changed = printer.UntilSignalsAsync(now => now != known, printer.Stopping);
            await changed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            known = CountChanges();
        }
    }
}
