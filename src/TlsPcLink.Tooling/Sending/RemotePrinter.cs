using System.IO.Ports;
using System.Net.Sockets;
using System.Threading.Channels;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// A host's end of the line to an emulator or a real printer. It reads all the time, so that replies can never block a job.
/// </summary>
internal sealed class RemotePrinter(string address) : IDisposable
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(10);

    // After the expected replies: long enough for one more to cross a 9600-baud line and a USB adapter.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(150);

    // A serial device's path may hold colons too.
    private readonly (string Host, int Port)? tcp = address.Contains('/', StringComparison.Ordinal)
        ? null
        : Addresses.Split(address);
    private readonly Channel<byte[]> received = Channel.CreateUnbounded<byte[]>();
    private Socket? socket;
    private SerialPort? port;
    private Stream? stream;
    private Task reading = Task.CompletedTask;

    public async Task SendAsync(ReadOnlyMemory<byte> bytes, TimeSpan patience, CancellationToken cancellation)
    {
        await OpenAsync(cancellation).ConfigureAwait(false);
        try
        {
            await stream!
                .WriteAsync(bytes, cancellation)
                .AsTask()
                .WaitAsync(Capped(patience), cancellation)
                .ConfigureAwait(false);
        }
        catch (Exception failure) when (SerialLine.IsAboutPort(failure))
        {
            throw new SetupException(
                $"The printer at {address} stopped taking data; check that it is on and not paused, and that the cable carries RTS and CTS.",
                failure
            );
        }
    }

    /// <summary>Adds what arrives to <paramref name="bytes"/> until that is enough, the line closes, or patience runs out.</summary>
    public async Task CollectAsync(
        List<byte> bytes,
        Func<List<byte>, bool> isEnough,
        TimeSpan patience,
        bool waitForMore,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var isClosed = reading.IsCompleted;
            while (received.Reader.TryRead(out var part))
            {
                bytes.AddRange(part);
            }

            var isDone = isEnough(bytes);
            if (isClosed || (isDone && !waitForMore) || bytes.Count > Core.Limits.JobFileBytes)
            {
                return;
            }

            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            silence.CancelAfter(isDone ? Quiet : Capped(patience));
            var first = await Task.WhenAny(received.Reader.WaitToReadAsync(silence.Token).AsTask(), reading)
                .ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            if (first.IsCanceled)
            {
                return;
            }
        }
    }

    /// <summary>
    /// On TCP, closes the sending side and reads to the end. A serial line has only <paramref name="silence"/> to say the same.
    /// </summary>
    public async Task HangUpAsync(TimeSpan silence, TimeSpan patience, CancellationToken cancellation)
    {
        if (socket is null)
        {
            await Task.Delay(tcp is null ? silence : TimeSpan.Zero, cancellation).ConfigureAwait(false);
            return;
        }

        try
        {
            socket.Shutdown(SocketShutdown.Send);
            await reading.WaitAsync(Capped(patience), cancellation).ConfigureAwait(false);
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
            SerialLine.Close(port);
        }

        (socket, port, stream) = (null, null, null);
    }

    /// <summary>Waits until the system has put all that was written on the cable, since closing the port would discard the rest.</summary>
    public async Task FlushAsync(TimeSpan patience, CancellationToken cancellation)
    {
        for (
            var waited = TimeSpan.Zero;
            port is { IsOpen: true, BytesToWrite: > 0 } && waited < patience;
            waited += Quiet
        )
        {
            await Task.Delay(Quiet, cancellation).ConfigureAwait(false);
        }
    }

    private static TimeSpan Capped(TimeSpan patience) =>
        patience < TimeSpan.FromDays(7) ? patience : TimeSpan.FromDays(7);

    private async Task OpenAsync(CancellationToken cancellation)
    {
        if (stream is not null)
        {
            return;
        }

        if (tcp is var (host, number))
        {
            socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            try
            {
                await socket
                    .ConnectAsync(host, number, cancellation)
                    .AsTask()
                    .WaitAsync(ConnectPatience, cancellation)
                    .ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
            {
                throw new SetupException(
                    $"Cannot connect to {address} ({failure.Message.TrimEnd('.')}); start the printer with tlspclink serve, or check the address.",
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
            stream = (port = SerialLine.Open(address)).BaseStream;
        }

        reading = ReadAsync(stream);
    }

    private async Task ReadAsync(Stream from)
    {
        var buffer = new byte[16 << 10];
        try
        {
            for (int length; (length = await from.ReadAsync(buffer).ConfigureAwait(false)) > 0; )
            {
                received.Writer.TryWrite(buffer[..length]);
            }
        }
        catch (Exception failure) when (SerialLine.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            // The line is closed, which the missing replies will show.
        }
    }
}
