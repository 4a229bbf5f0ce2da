namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>
/// How far into a host's stream its session may read. The loop moves the limit on as the printer takes input. A session
/// that stops reading holds its host back, so this is the flow control, and it also bounds the loop's inbox.
/// </summary>
internal sealed class ReadWindow(long limit)
{
    private readonly Lock gate = new();
    private TaskCompletionSource? opened;
    private long waitingAt;
    private long leastLimit;

    /// <summary>Ends once there is room after so many bytes.</summary>
    public Task WaitForRoomAsync(long bytesRead, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (bytesRead < limit)
            {
                return Task.CompletedTask;
            }

            waitingAt = bytesRead;
            opened = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return opened.Task.WaitAsync(cancellation);
        }
    }

    /// <summary>Opens the window this far for good, whatever limit is set later.</summary>
    public void Widen(long bytes)
    {
        leastLimit = bytes;
        SetLimit(limit);
    }

    public void SetLimit(long bytes)
    {
        lock (gate)
        {
            limit = Math.Max(bytes, leastLimit);
            if (waitingAt < limit)
            {
                opened?.SetResult();
                opened = null;
            }
        }
    }
}
