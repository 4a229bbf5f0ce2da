using System.Diagnostics;
using System.IO.Ports;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// A host's end of the connection to an emulator or a real printer. It reads all the time, so that replies can never
/// block a job.
/// </summary>
internal sealed class RemotePrinter(string address) : IDisposable
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    // After the expected replies: long enough for one more to cross a 9600-baud line and a USB adapter.
    public static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(150);

    // A serial device's path may hold colons too.
    private readonly (string Machine, int Port)? tcp = address.Contains('/', StringComparison.Ordinal)
        ? null
        : Addresses.Split(address);
    private readonly Channel<byte[]> received = Channel.CreateUnbounded<byte[]>();
    private Socket? socket;
    private SerialPort? port;
    private Stream? stream;

    private bool hasReceived;
    private Task reading = Task.CompletedTask;

    /// <summary>The other end has closed the connection, or it was never opened.</summary>
    public bool IsClosed => reading.IsCompleted;

    /// <summary>The timeout is asked for again when it has run out, since it may have grown.</summary>
    public async Task SendAsync(ReadOnlyMemory<byte> bytes, Func<TimeSpan> timeout, CancellationToken cancellation)
    {
        await OpenAsync(cancellation);
        try
        {
            var writing = stream!.WriteAsync(bytes, cancellation).AsTask();
            var start = Stopwatch.GetTimestamp();
            while (!writing.IsCompleted && Stopwatch.GetElapsedTime(start) < timeout())
            {
                await writing.WaitAsync(Quiet, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancellation.ThrowIfCancellationRequested();
            }

            await writing.WaitAsync(TimeSpan.Zero, cancellation);
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure))
        {
            throw new SetupException(
                $"The printer at {address} stopped taking data; "
                    + "check that it is on and not paused, and that the cable carries RTS and CTS.",
                failure
            );
        }
    }

    /// <summary>
    /// Adds what arrives to <paramref name="bytes"/> until that is enough, the connection closes, or the timeout
    /// passes in silence.
    /// </summary>
    public async Task CollectAsync(
        List<byte> bytes,
        Func<List<byte>, bool> isEnough,
        TimeSpan timeout,
        bool waitForMore,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var wasClosed = IsClosed;
            bytes.AddRange(TakeReceived());
            var isDone = isEnough(bytes);
            if (wasClosed || (isDone && !waitForMore))
            {
                return;
            }

            if (!await WaitForBytesAsync(isDone ? Quiet : timeout, cancellation))
            {
                return;
            }
        }
    }

    /// <summary>Waits until bytes have come or the connection has closed. False if neither happened in time.</summary>
    public async Task<bool> WaitForBytesAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(Capped(timeout));
        var first = await Task.WhenAny(received.Reader.WaitToReadAsync(silence.Token).AsTask(), reading);
        cancellation.ThrowIfCancellationRequested();
        return !first.IsCanceled;
    }

    /// <summary>What has come since the last call.</summary>
    public byte[] TakeReceived()
    {
        var bytes = new List<byte>();
        while (received.Reader.TryRead(out var part))
        {
            bytes.AddRange(part);
        }

        if (!hasReceived && CollectionsMarshal.AsSpan(bytes).StartsWith("HTTP/1."u8))
        {
            throw new SetupException(
                $"{address} is an HTTP port, such as the front panel's; "
                    + "give the printer's TCP port, which is 9100 unless serve has --tcp."
            );
        }

        hasReceived |= bytes.Count > 0;
        return [.. bytes];
    }

    /// <summary>
    /// On TCP, closes the sending side and reads to the end. A serial port has only <paramref name="silence"/> to say
    /// the same.
    /// </summary>
    public async Task HangUpAsync(TimeSpan silence, TimeSpan timeout, CancellationToken cancellation)
    {
        if (socket is null)
        {
            await Task.Delay(tcp is null ? silence : TimeSpan.Zero, cancellation);
            return;
        }

        try
        {
            socket.Shutdown(SocketShutdown.Send);
            await reading.WaitAsync(Capped(timeout), cancellation);
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException)
        {
            // The other end closed first, or is a serial server that never does.
        }

        Dispose();
    }

    public void Dispose()
    {
        socket?.Dispose();
        if (port is not null)
        {
            SerialPorts.Close(port);
        }

        socket = null;
        port = null;
        stream = null;
    }

    /// <summary>
    /// Waits until the system has put all that was written on the cable, since closing the port would discard the rest.
    /// </summary>
    public async Task FlushAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        for (
            var waited = TimeSpan.Zero;
            port is { IsOpen: true, BytesToWrite: > 0 } && waited < timeout;
            waited += Quiet
        )
        {
            await Task.Delay(Quiet, cancellation);
        }
    }

    private static TimeSpan Capped(TimeSpan timeout) => timeout < TimeSpan.FromDays(7) ? timeout : TimeSpan.FromDays(7);

    public async Task OpenAsync(CancellationToken cancellation)
    {
        if (stream is not null)
        {
            return;
        }

        if (tcp is var (machine, number))
        {
            socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            try
            {
                await socket
                    .ConnectAsync(machine, number, cancellation)
                    .AsTask()
                    .WaitAsync(ConnectTimeout, cancellation);
            }
            catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
            {
                throw new SetupException(
                    $"Cannot connect to {address} ({failure.Message.TrimEnd('.')}); "
                        + "start the printer with tlspclink serve, or check the address.",
                    failure
                );
            }

            stream = new NetworkStream(socket);
        }
        else if (
            address.Contains("://", StringComparison.Ordinal)
            || address == "localhost"
            || System.Net.IPAddress.TryParse(address, out _)
        )
        {
            throw new SetupException(
                $"'{address}' is neither a TCP address nor a serial port; write it as HOST:PORT, like 127.0.0.1:9100."
            );
        }
        else
        {
            port = SerialPorts.Open(address);
            stream = port.BaseStream;
        }

        reading = ReadAsync(stream);
    }

    private async Task ReadAsync(Stream from)
    {
        var buffer = new byte[16 << 10];
        long receivedBytes = 0;
        try
        {
            // Something that talks without end is not a printer, and must not fill the memory.
            while (receivedBytes <= Limits.JobFileBytes && await from.ReadAsync(buffer) is var length and > 0)
            {
                receivedBytes += length;
                received.Writer.TryWrite(buffer[..length]);
            }
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            // The connection is closed, which the missing replies will show.
        }
    }
}
