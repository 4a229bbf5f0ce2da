using System.Buffers;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>
/// Replies on their way to one host. A host that does not read them can neither stall the printer nor fill its memory.
/// </summary>
internal sealed class Outbox(ITransport transport, CancellationToken cancellation)
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ArrayBufferWriter<byte> waiting = new();
    private ArrayBufferWriter<byte> sending = new();
    private bool isSending;

    /// <summary>Ends once all that was flushed has been sent.</summary>
    public Task Sent { get; private set; } = Task.CompletedTask;

    /// <summary>Ends, with the exception, only if the connection throws.</summary>
    public Task Failed => failed.Task;

    public long BytesEver { get; private set; }

    /// <summary>False if the bytes were dropped, because too many are unread.</summary>
    public bool TryAdd(ReadOnlySpan<byte> bytes, bool isFeedback)
    {
        bool fits;
        bool isFillingUp;
        lock (gate)
        {
            BytesEver += bytes.Length;
            fits = waiting.WrittenCount + sending.WrittenCount + bytes.Length <= Limits.UnreadReplyBytes;
            if (fits && !transport.IsGone)
            {
                waiting.Write(bytes);
            }

            isFillingUp = waiting.WrittenCount > Limits.UnreadReplyBytes / 4;
        }

        if (isFillingUp)
        {
            transport.StopHoldingReplies();
        }
        else if (!isFeedback)
        {
            transport.NoteDataReply();
        }

        return fits;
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
        try
        {
            while (TakeWaiting())
            {
                await transport.SendAsync(sending.WrittenMemory, cancellation).ConfigureAwait(false);
            }
        }
        catch (Exception failure)
        {
            failed.SetException(failure);
        }
    }

    private bool TakeWaiting()
    {
        lock (gate)
        {
            var emptied = sending;
            emptied.ResetWrittenCount();
            sending = waiting;
            waiting = emptied;
            isSending = sending.WrittenCount > 0;
            return isSending;
        }
    }
}
