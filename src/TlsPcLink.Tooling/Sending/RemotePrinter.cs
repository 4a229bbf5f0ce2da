using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// A host's end of the connection to an emulator or a real printer. It reads all the time, so that replies can never
/// block a job.
/// </summary>
internal sealed class RemotePrinter(string address) : IDisposable
{
    // After the expected replies: long enough for one more to cross a 9600-baud line and a USB adapter.
    public static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(150);

    private readonly bool isTcp = PrinterCable.Parse(address) is not null;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock taping = new();
    private readonly Channel<byte[]> received = Channel.CreateUnbounded<byte[]>();
    private PrinterCable? cable;

    private bool hasReceived;
    private Task reading = Task.CompletedTask;

    /// <summary>The other end has closed the connection, or it was never opened.</summary>
    public bool IsClosed => reading.IsCompleted;

    /// <summary>Told of all that goes either way, as a recorder expects it.</summary>
    public IEventSink? Tape { get; init; }

    public TimeSpan Now => Stopwatch.GetElapsedTime(start);

    /// <summary>The timeout is asked for again when it has run out, since it may have grown.</summary>
    public async Task SendAsync(ReadOnlyMemory<byte> bytes, Func<TimeSpan> timeout, CancellationToken cancellation)
    {
        await OpenAsync(cancellation);
        try
        {
            Record(new InputArrived(bytes));
            var writing = cable!.Stream.WriteAsync(bytes, cancellation).AsTask();
            var begun = Now;
            while (!writing.IsCompleted && Now - begun < timeout())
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
        Record(new InputEnded(default, WasBrokenOff: false));
        if (cable?.Socket is not { } socket)
        {
            await Task.Delay(isTcp ? TimeSpan.Zero : silence, cancellation);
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
        cable?.Dispose();
        cable = null;
    }

    /// <summary>
    /// Waits until the system has put all that was written on the cable, since closing the port would discard the rest.
    /// </summary>
    public async Task FlushAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        for (var waited = TimeSpan.Zero; cable is { IsSending: true } && waited < timeout; waited += Quiet)
        {
            await Task.Delay(Quiet, cancellation);
        }
    }

    private static TimeSpan Capped(TimeSpan timeout) => timeout < TimeSpan.FromDays(7) ? timeout : TimeSpan.FromDays(7);

    public async Task OpenAsync(CancellationToken cancellation)
    {
        if (cable is null)
        {
            cable = await PrinterCable.OpenAsync(address, cancellation);
            reading = ReadAsync(cable.Stream);
        }
    }

    private void Record(PrinterEvent happened)
    {
        lock (taping)
        {
            Tape?.Emit(new ClockMoved(Now));
            Tape?.Emit(happened);
        }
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
                Record(new Replied(Command.Panel, buffer[..length]));
                received.Writer.TryWrite(buffer[..length]);
            }
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException)
        {
            // The connection is closed, which the missing replies will show.
        }
    }
}
