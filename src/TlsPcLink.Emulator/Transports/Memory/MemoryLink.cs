using System.IO.Pipelines;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Memory;

/// <summary>A host in the same process, behind a stream.</summary>
internal sealed class MemoryLink : HostLink
{
    private static readonly PipeOptions Options = new(useSynchronizationContext: false);

    private readonly Pipe toPrinter = new(Options);
    private readonly Pipe toHost = new(Options);
    private readonly byte[] buffer = new byte[4 << 10];

    private MemoryLink()
        : base("the in-memory line") { }

    public static Stream Connect(Device device)
    {
        var link = new MemoryLink();
        _ = link.ServeAsync(device);
        return new HostEnd(link.toHost.Reader.AsStream(), link.toPrinter.Writer.AsStream());
    }

    public override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation) =>
        buffer.AsMemory(0, await toPrinter.Reader.AsStream().ReadAsync(buffer, cancellation).ConfigureAwait(false));

    public override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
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

    private async Task ServeAsync(Device device)
    {
        await device.ServeAsync(this).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await toHost.Writer.CompleteAsync().ConfigureAwait(false);
        await toPrinter.Reader.CompleteAsync(new IOException("The printer has been disposed.")).ConfigureAwait(false);
    }

    private sealed class HostEnd(Stream replies, Stream commands) : Stream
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
            commands.WriteAsync(buffer, offset, count, cancellationToken);

        public override ValueTask WriteAsync(
            ReadOnlyMemory<byte> buffer,
            CancellationToken cancellationToken = default
        ) => commands.WriteAsync(buffer, cancellationToken);

        // Each write has already reached the printer.
        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            commands.Dispose();
            replies.Dispose();
            base.Dispose(disposing);
        }
    }
}
