using System.Buffers;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Memory;

/// <summary>A host that sends one job, hangs up, and keeps the replies.</summary>
internal sealed class JobLink(ReadOnlyMemory<byte> job) : HostLink("the in-memory line")
{
    private readonly ArrayBufferWriter<byte> replies = new();
    private Stage stage;

    private enum Stage
    {
        Waiting,
        Started,
        Withdrawn,
    }

    public ReadOnlySpan<byte> Replies => replies.WrittenSpan;

    public override int ReadAhead => Limits.HttpRequestBytes;

    /// <summary>True if nothing of the job has been sent, and now nothing will be.</summary>
    public bool TryWithdraw() =>
        Interlocked.CompareExchange(ref stage, Stage.Withdrawn, Stage.Waiting) == Stage.Waiting;

    public override ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation)
    {
        if (Interlocked.CompareExchange(ref stage, Stage.Started, Stage.Waiting) == Stage.Withdrawn)
        {
            return default;
        }

        var part = job[..Math.Min(most, job.Length)];
        job = job[part.Length..];
        return new(part);
    }

    public override ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        replies.Write(bytes.Span[..Math.Min(bytes.Length, Limits.UnreadReplyBytes - replies.WrittenCount)]);
        return default;
    }
}
