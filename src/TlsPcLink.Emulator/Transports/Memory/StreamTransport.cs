using System.Buffers;
using System.IO.Pipelines;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Memory;

/// <summary>A host in the same process, behind a stream.</summary>
internal sealed class StreamTransport : ITransport
{
    public const string PortName = "the in-memory line";

    private const int ReadAhead = 64 << 10;

    // A write ends only when its bytes are consumed, which is after they were posted to the loop. So they are on their
    // way before the host can move a fake clock. Posting is quick, so it may run on the host's thread.
    private readonly Pipe toPrinter = new(
        new PipeOptions(
            readerScheduler: PipeScheduler.Inline,
            pauseWriterThreshold: 1,
            resumeWriterThreshold: 1,
            useSynchronizationContext: false
        )
    );
    private readonly Pipe toHost = new(new PipeOptions(useSynchronizationContext: false));

    private SequencePosition? endOfLastRead;

    private StreamTransport() { }

    public TransportRules Rules { get; } =
        new(PortName)
        {
            AsksAtOnce = true,
            ReadAhead = ReadAhead,
            ReadAheadWhileHeld = ReadAhead,
        };

    public bool IsGone { get; private set; }

    public bool HasHungUp { get; private set; }

    public static Stream Open(IPrinterEnd printer)
    {
        var transport = new StreamTransport();
        _ = transport.ServeAsync(printer);
        return new HostEnd(transport.toHost.Reader.AsStream(), transport.toPrinter.Writer.AsStream(), () =>
            transport.HasHungUp = true
        );
    }

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        ReadResult read;
        do
        {
            if (endOfLastRead is { } consumed)
            {
                toPrinter.Reader.AdvanceTo(consumed);
            }

            read = await toPrinter.Reader.ReadAsync(cancellation).ConfigureAwait(false);
            endOfLastRead = read.Buffer.End;
        } while (read.Buffer.IsEmpty && !read.IsCompleted);

        return read.Buffer.ToArray();
    }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            IsGone = (await toHost.Writer.WriteAsync(bytes, cancellation).ConfigureAwait(false)).IsCompleted;
        }
        catch (Exception failure) when (failure is OperationCanceledException or InvalidOperationException)
        {
            IsGone = true;
        }
    }

    private async Task ServeAsync(IPrinterEnd printer)
    {
        Task served = printer.ServeAsync(this);
        await served.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await toHost.Writer.CompleteAsync().ConfigureAwait(false);
        await toPrinter
            .Reader.CompleteAsync(new IOException("The printer has been disposed, or has dropped this host."))
            .ConfigureAwait(false);
    }

    private sealed class HostEnd(Stream replies, Stream commands, Action onClosing) : Stream
    {
        public override bool CanRead => true;
        public override bool CanWrite => true;
        public override bool CanSeek => false;
        public override long Length => throw new NotSupportedException();
        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => replies.Read(buffer, offset, count);

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => replies.ReadAsync(buffer, offset, count, cancellationToken);

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            replies.ReadAsync(buffer, cancellationToken);

        public override void Write(byte[] buffer, int offset, int count) => commands.Write(buffer, offset, count);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        // Under a test framework's context the reader would go on later, on another thread. A test that has not awaited
        // the write could then move its clock first.
        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var context = SynchronizationContext.Current;
            SynchronizationContext.SetSynchronizationContext(null);
            try
            {
                return commands.WriteAsync(buffer, cancellationToken);
            }
            finally
            {
                SynchronizationContext.SetSynchronizationContext(context);
            }
        }

        // Nothing is buffered here.
        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            onClosing();
            commands.Dispose();
            replies.Dispose();
            base.Dispose(disposing);
        }
    }
}
