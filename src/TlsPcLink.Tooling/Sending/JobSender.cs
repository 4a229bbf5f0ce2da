using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>Why the rest of a printer's bytes is not paired with commands.</summary>
/// <param name="Awaited">The reply that was due. Null if none was.</param>
/// <param name="Rest">The first of the bytes that came instead, which may be none.</param>
/// <param name="FitsOpenFormat">The bytes are those of a printer that was inside a label format.</param>
internal sealed record Mismatch(ExpectedReply? Awaited, byte[] Rest, bool FitsOpenFormat);

/// <summary>How sending a job ended. The link tells whether all of it was delivered.</summary>
/// <param name="Mismatch">Null if every reply came, and none too many.</param>
/// <param name="HasTimedOut">The time limit ended it.</param>
/// <param name="HeldPrint">The print that the job has left paused, and so unanswered.</param>
internal sealed record SendResult(Mismatch? Mismatch, bool HasTimedOut, Command? HeldPrint)
{
    public bool HasFailed => Mismatch is not null || HasTimedOut || HeldPrint is not null;
}

/// <summary>Sends a job unchanged, and hands on each reply as soon as it is known which command it answers.</summary>
internal sealed class JobSender(Link link, Action<ActualReply> onReply)
{
    private const int KeptBytes = 4 << 10;

    // Longer than a real printer needs for a usual label.
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(5);

    // After a mismatch, the rest of the replies is only shown. A printer that never falls quiet must not keep the
    // command.
    private static readonly TimeSpan TimeForRest = TimeSpan.FromSeconds(1);

    private readonly List<byte> rest = [];
    private Mismatch? mismatch;
    private TimeSpan lastReplyAt;
    private TimeSpan? toldOfSilenceSince;

    /// <summary>Told once in each long silence. The link and its pairing show what is awaited.</summary>
    public Action OnLongSilence { get; init; } = () => { };

    private Pairing Pairing => link.Pairing;

    private TimeSpan SilentSince => Times.Max(lastReplyAt, link.LastProgress);

    /// <summary>When <paramref name="timeLimit"/> is cancelled, it gives up with the replies that it has.</summary>
    public async Task<SendResult> SendAsync(ReadOnlyMemory<byte> job, CancellationToken timeLimit = default)
    {
        var hasTimedOut = false;
        link.Listener = new Listener(Note);
        link.Send(job);
        try
        {
            if (await link.WaitAsync(HasAllReplies, Deadline, timeLimit))
            {
                // The emulator closes the connection once it has finished, so this is where a job with no replies
                // waits.
                var afterMismatch = link.Now + PortSpeed.TimeFor(job.Length) + TimeForRest;
                await link.CloseAsync(() => mismatch is null ? Deadline() : afterMismatch, timeLimit);
            }
        }
        catch (OperationCanceledException) when (timeLimit.IsCancellationRequested)
        {
            hasTimedOut = true;
        }

        link.Dispose();
        Pairing.Finish(link.Now, link.Listener);
        if (!Pairing.IsAnswered)
        {
            mismatch ??= new Mismatch(Pairing.Awaited, [], Pairing.FitsOnlyOpenFormat);
            Keep(Pairing.Unpaired);
        }

        return new SendResult(
            mismatch is null ? null : mismatch with { Rest = [.. rest] },
            hasTimedOut,
            Pairing.HeldPrint
        );
    }

    private bool HasAllReplies()
    {
        var isAnswered = Pairing.IsAnswered || mismatch is { FitsOpenFormat: false };
        return link.Waiting == 0
            && isAnswered
            && (link.IsQuiet || (mismatch is not null && link.Now > SilentSince + TimeForRest));
    }

    // The link asks for it after each step, so this is also where a silence is noticed.
    private TimeSpan Deadline()
    {
        if (link.Now - SilentSince >= LongSilence && toldOfSilenceSince != SilentSince)
        {
            toldOfSilenceSince = SilentSince;
            OnLongSilence();
        }

        return link.Deadline;
    }

    private void Note(PrinterEvent happened)
    {
        if (happened is not ReplyPaired(var reply))
        {
            return;
        }

        // In an open format the replies must also be free of errors, as they are when the job starts with X.
        var showsOpenFormat = Pairing.FitsOnlyOpenFormat && reply.Expected?.Error is not null;
        if (mismatch is null && reply.IsPossible && !showsOpenFormat)
        {
            lastReplyAt = link.Now;
            onReply(reply);
            return;
        }

        mismatch ??= new Mismatch(reply.Expected, [], showsOpenFormat && reply.IsPossible);
        Keep(reply.Bytes);
    }

    private void Keep(ReadOnlySpan<byte> bytes) =>
        rest.AddRange(bytes[..Math.Min(bytes.Length, KeptBytes - rest.Count)]);
}
