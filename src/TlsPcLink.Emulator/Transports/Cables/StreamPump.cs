using System.Threading.Channels;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>
/// Reads and writes a stream in the background, so that a link never blocks on it. Nobody waits for those tasks: on
/// Windows a serial port's read ends only when the port is closed.
/// </summary>
internal sealed class StreamPump
{
    // When they are full the stream is not read, so a flood takes no memory.
    private const int KeptReads = 16;

    private readonly Channel<byte[]> reads = Channel.CreateBounded<byte[]>(KeptReads);
    private readonly Stream stream;
    private readonly SystemClock clock;
    private Task writing = Task.CompletedTask;
    private volatile string? failure;
    private volatile bool hasEnded;
    private long unwritten;

    public StreamPump(Stream stream, SystemClock clock, int bytesPerRead = 16 << 10)
    {
        this.stream = stream;
        this.clock = clock;
        _ = ReadAllAsync(new byte[bytesPerRead]);
    }

    /// <summary>How many bytes the system has yet to take.</summary>
    public long Unwritten => Volatile.Read(ref unwritten);

    /// <inheritdoc cref="ICable.Read"/>
    public byte[]? Read()
    {
        var hadEnded = hasEnded;
        if (reads.Reader.TryRead(out var bytes))
        {
            clock.Wake();
            return bytes;
        }

        if (failure is { } reason)
        {
            throw new IOException(reason);
        }

        return hadEnded ? null : [];
    }

    public void Write(ReadOnlyMemory<byte> bytes)
    {
        Interlocked.Add(ref unwritten, bytes.Length);
        writing = WriteAfterAsync(writing, bytes);
    }

    /// <summary>To be called once the stream is closed.</summary>
    public void Stop() => reads.Writer.TryComplete();

    // Windows reports an unplugged adapter as a cancelled read.
    private static bool IsAboutCable(Exception failure) =>
        SerialPorts.IsAboutPort(failure) || failure is OperationCanceledException;

    private async Task WriteAfterAsync(Task earlier, ReadOnlyMemory<byte> bytes)
    {
        try
        {
            await earlier.ConfigureAwait(false);
            await stream.WriteAsync(bytes).ConfigureAwait(false);
            Interlocked.Add(ref unwritten, -bytes.Length);
        }
        catch (Exception problem) when (IsAboutCable(problem))
        {
            failure ??= problem.GetBaseException().Message;
        }

        clock.Wake();
    }

    private async Task ReadAllAsync(byte[] buffer)
    {
        try
        {
            while (await stream.ReadAsync(buffer).ConfigureAwait(false) is var length and > 0)
            {
                await reads.Writer.WriteAsync(buffer[..length]).ConfigureAwait(false);
                clock.Wake();
            }

            hasEnded = true;
        }
        catch (Exception problem) when (IsAboutCable(problem))
        {
            failure ??= problem.GetBaseException().Message;
        }

        clock.Wake();
    }
}
