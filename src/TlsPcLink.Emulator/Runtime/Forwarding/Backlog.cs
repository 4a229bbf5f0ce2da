using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Loop;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>The emulator is so far behind that it is not told of what comes next.</summary>
internal sealed record FollowerSkips : PrinterEvent;

/// <summary>
/// Carries the relay's events to the <see cref="Follower"/>, on the printer's loop. It is bounded, since the relay
/// never waits.
/// </summary>
internal sealed class Backlog(PrinterLoop loop, Follower follower, ILinkClock clock) : IEventSink
{
    private const int BytesPerEvent = 100;

    private long bytes;
    private bool isSkipping;

    public void Emit(PrinterEvent happened)
    {
        var weight = happened switch
        {
            BytesSent sent => BytesPerEvent + sent.Bytes.Length,
            ReplyPaired(var reply) => BytesPerEvent + reply.Bytes.Length,
            RepliesUnread => BytesPerEvent,
            _ => 0,
        };
        var wasSkipping = isSkipping;
        isSkipping = Volatile.Read(ref bytes) > (wasSkipping ? 0 : Limits.UnfollowedBytes);
        if (isSkipping && !wasSkipping)
        {
            Post(new FollowerSkips(), 0);
        }

        if (!isSkipping || weight == 0)
        {
            Post(happened, weight);
        }
    }

    /// <summary>Ends when the emulator has followed all that has happened so far.</summary>
    public Task CatchUpAsync()
    {
        var caughtUp = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        loop.Post(new Step(_ => caughtUp.SetResult()));
        return caughtUp.Task;
    }

    private void Post(PrinterEvent happened, int weight)
    {
        var at = clock.Now;
        Interlocked.Add(ref bytes, weight);
        loop.Post(
            new Step(engine =>
            {
                Interlocked.Add(ref bytes, -weight);
                follower.Follow(happened, at, engine);
            })
        );
    }
}
