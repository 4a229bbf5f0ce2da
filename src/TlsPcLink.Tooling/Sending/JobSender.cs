using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>How sending a job ended.</summary>
/// <param name="Mismatch">Null if every reply came, and none too many.</param>
/// <param name="HasTimedOut">The time limit ended it.</param>
/// <param name="HeldPrint">The print that the job has left paused, and so unanswered.</param>
internal sealed record SendResult(Mismatch? Mismatch, bool HasTimedOut, Command? HeldPrint)
{
    public bool HasFailed => Mismatch is not null || HasTimedOut || HeldPrint is not null;
}

/// <summary>Sends a job unchanged, and hands on each reply as soon as it is known which command it answers.</summary>
internal sealed class JobSender(byte[] job, RemotePrinter printer, Action<Reply> onReply)
{
    // Time for a cable's delays and a real mechanism's unknowns, on top of what the model says.
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(6);

    // Longer than a real printer needs for a usual label.
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(5);

    private readonly ReplyMatcher matcher = new(job, onReply);

    /// <summary>Told once in each long silence what is awaited, and which bytes are not paired yet.</summary>
    public Action<Answer?, byte[]>? OnLongSilence { get; init; }

    /// <summary>The longest that a working printer stays silent during this job.</summary>
    private TimeSpan LongestSilence => Margin + (2 * matcher.PrintingTime) + PortSpeed.TimeFor(job.Length);

    /// <summary>When <paramref name="timeLimit"/> is cancelled, it gives up with the replies that it has.</summary>
    public async Task<SendResult> SendAsync(CancellationToken timeLimit = default)
    {
        var hasTimedOut = false;
        try
        {
            await printer.OpenAsync(timeLimit);
            await ReadRepliesAsync(WriteAsync(timeLimit), timeLimit);
            await HangUpAsync(timeLimit);
        }
        catch (OperationCanceledException) when (timeLimit.IsCancellationRequested)
        {
            hasTimedOut = true;
        }

        matcher.Add(printer.TakeReceived());
        return new SendResult(matcher.Finish(), hasTimedOut, matcher.HeldPrint);
    }

    private async Task WriteAsync(CancellationToken cancellation)
    {
        await printer.SendAsync(job, () => LongestSilence, cancellation);
        await printer.FlushAsync(LongestSilence, cancellation);
    }

    // The emulator closes the connection once it has finished, so this is where a job with no replies waits.
    private async Task HangUpAsync(CancellationToken cancellation)
    {
        var hangingUp = printer.HangUpAsync(TimeSpan.Zero, LongestSilence, cancellation);
        await hangingUp.WaitAsync(LongSilence, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!hangingUp.IsCompleted && !cancellation.IsCancellationRequested)
        {
            OnLongSilence?.Invoke(null, []);
        }

        await hangingUp;
    }

    private async Task ReadRepliesAsync(Task writing, CancellationToken cancellation)
    {
        var silence = TimeSpan.Zero;
        while (true)
        {
            await printer.WaitForBytesAsync(RemotePrinter.Quiet, cancellation);
            var isOpen = !printer.IsClosed;
            var bytes = printer.TakeReceived();
            matcher.Add(bytes);
            var before = silence;
            silence = bytes.Length > 0 ? TimeSpan.Zero : silence + RemotePrinter.Quiet;
            var isDone = bytes.Length == 0 && writing.IsCompleted && (matcher.HasEnough || silence > LongestSilence);
            if (isDone || !isOpen || writing.IsFaulted)
            {
                break;
            }

            if (before < LongSilence && silence >= LongSilence)
            {
                OnLongSilence?.Invoke(matcher.Awaited, matcher.Unpaired);
            }
        }

        await writing;
    }
}
