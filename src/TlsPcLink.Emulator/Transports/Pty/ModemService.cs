using System.Net.Sockets;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Loop;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Gives a pseudo-terminal the modem lines and the drain that it lacks. It answers the preloaded library in a host,
/// over a socket that is named after the terminal. Preload/modem.c is the other end, and describes the requests.
/// </summary>
internal sealed class ModemService : IDisposable
{
    // The bits of TIOCMGET.
    private const int Dtr = 0x002;
    private const int Rts = 0x004;
    private const int Cts = 0x020;
    private const int DsrAndCarrier = 0x100 | 0x040;

    private readonly Socket listener;
    private readonly PrinterLoop loop;
    private readonly Func<CancellationToken, Task> drain;
    private readonly Action noteFlush;

    // Opening a real port raises both.
    private int hostSignals = Dtr | Rts;

    private ModemService(Socket listener, PrinterLoop loop, Func<CancellationToken, Task> drain, Action noteFlush)
    {
        this.listener = listener;
        this.loop = loop;
        this.drain = drain;
        this.noteFlush = noteFlush;
        _ = AcceptAsync();
    }

    /// <summary>Null where there are no such sockets. The port then works without modem lines.</summary>
    public static ModemService? TryStart(
        string terminal,
        PrinterLoop loop,
        Func<CancellationToken, Task> drain,
        Action noteFlush
    )
    {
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
            return new ModemService(listener, loop, drain, noteFlush);
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            loop.Warn(
                new Problem(
                    DiagnosticCodes.LineLost,
                    $"the virtual COM port has no modem lines ({failure.Message})",
                    "use --rfc2217 if the host needs them"
                )
            );
            return null;
        }
    }

    public void NoteClosed() => Volatile.Write(ref hostSignals, Dtr | Rts);

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = AnswerAsync(await listener.AcceptAsync(loop.Stopping).ConfigureAwait(false));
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
            await stream.ReadExactlyAsync(request, loop.Stopping).ConfigureAwait(false);
            await CarryOutAsync((char)request[0], request[1] & (Dtr | Rts)).ConfigureAwait(false);
            var printer = loop.ReadSignals();
            var signals = Volatile.Read(ref hostSignals) | (printer.Cts ? Cts : 0) | (printer.Dsr ? DsrAndCarrier : 0);
            await stream.WriteAsync(BitConverter.GetBytes(signals), loop.Stopping).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The host or the printer has ended.
        }
    }

    private Task CarryOutAsync(char request, int bits)
    {
        switch (request)
        {
            case 'S':
                Volatile.Write(ref hostSignals, bits);
                break;
            case 'R':
                Interlocked.Or(ref hostSignals, bits);
                break;
            case 'L':
                Interlocked.And(ref hostSignals, ~bits);
                break;
            case 'F':
                noteFlush();
                break;
            case 'D':
                return drain(loop.Stopping);
        }

        return Task.CompletedTask;
    }
}
