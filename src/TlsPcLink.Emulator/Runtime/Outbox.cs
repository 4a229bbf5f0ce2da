using System.Buffers;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>Replies on their way to one host. A host that does not read them can neither stall the printer nor grow its memory.</summary>
internal sealed class Outbox(HostLink link, CancellationToken cancellation)
{
    private readonly Lock gate = new();
    private ArrayBufferWriter<byte> waiting = new();
    private ArrayBufferWriter<byte> sending = new();
    private bool isSending;

    /// <summary>Done once all that was flushed has been sent.</summary>
    public Task Sent { get; private set; } = Task.CompletedTask;

    public long BytesEver { get; private set; }

    /// <summary>Whether a reply has ever been dropped.</summary>
    public bool HasOverflowed { get; private set; }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            BytesEver += bytes.Length;
            if (waiting.WrittenCount + sending.WrittenCount + bytes.Length > Limits.UnreadReplyBytes)
            {
                HasOverflowed = true;
            }
            else if (!link.IsGone)
            {
                waiting.Write(bytes);
            }

            // A host that asks for data means to read it.
            if (bytes.Length > 1 || waiting.WrittenCount > Limits.UnreadReplyBytes / 4)
            {
                link.Hurry();
            }
        }
    }

    public void Flush()
    {
        lock (gate)
        {
            if (isSending || waiting.WrittenCount == 0)
            {
                return;
            }

            isSending = true;
        }

        Sent = SendAllAsync();
    }

    private async Task SendAllAsync()
    {
        while (TakeWaiting())
        {
            await link.SendAsync(sending.WrittenMemory, cancellation).ConfigureAwait(false);
        }
    }

    private bool TakeWaiting()
    {
        lock (gate)
        {
            sending.ResetWrittenCount();
            (waiting, sending) = (sending, waiting);
            return isSending = sending.WrittenCount > 0;
        }
    }
}
