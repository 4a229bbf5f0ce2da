using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>
/// A reply that differs from the recorded one. <paramref name="Line"/> is the line of the command that caused it.
/// </summary>
internal sealed record Difference(int Line, string? Rule, ActualReply Recorded, ActualReply Actual);

/// <summary>
/// Plays a transcript's host side. The emulator always follows along in virtual time: with no <paramref name="remote"/>
/// its replies are the ones compared, and with one it tells which command each reply belongs to.
/// </summary>
internal sealed class Replayer(
    Transcript transcript,
    Link? remote,
    Action<Entry> onRemark,
    Action<Difference> onDifference
)
{
    // A printer that says more than was recorded is shown only so far.
    private const int MostExtraBytes = 4 << 10;

    private readonly Forecast forecast = new(transcript.Setup.Model);
    private readonly List<(Position Start, int Line)> sent = [];
    private readonly Queue<Entry> midBatch = new(transcript.Entries.Where(entry => entry.AtLabel is not null));
    private readonly List<byte> expected = [];
    private readonly List<byte> actual = [];
    private VirtualPrinter emulator = null!;

    private string? rule;

    /// <summary>A touch cell that differs only in the labels left is no difference.</summary>
    public bool IgnoresRollCount { get; init; }

    /// <summary>How many replies were compared.</summary>
    public int Compared { get; private set; }

    private IReadOnlyList<Entry> Entries => transcript.Entries;

    /// <summary>The emulator saves its labels in <paramref name="outputFolder"/>, if there is one.</summary>
    public async Task RunAsync(string? outputFolder, IEventSink[] sinks, CancellationToken cancellation)
    {
        emulator = new VirtualPrinter(transcript.Setup, outputFolder, [forecast, .. sinks])
        {
            BetweenSlices = () => OperateMidBatch(entry => entry.AtLabel <= forecast.Labels),
        };
        remote?.Listener = new Listener(Receive);
        for (var i = 0; i < Entries.Count && remote?.IsConnected != false; i++)
        {
            // Host lines with no time between them were one write, so the printer does not run in between.
            var entry = Entries[i];
            var pause = entry.Mark == Mark.Host && entry.Delay == TimeSpan.Zero ? TimeSpan.Zero : PassTime(entry.Delay);
            if (entry.IsReply)
            {
                expected.AddRange(entry.Bytes);
                continue;
            }

            // A host is assumed to have waited for the replies above its next line, unless that line is a hang-up.
            if (entry.Mark == Mark.Rule || (expected.Count > 0 && !entry.IsHangUp))
            {
                await CheckAsync(i, cancellation).ConfigureAwait(false);
            }

            await (remote?.PauseAsync(pause, cancellation) ?? Task.CompletedTask).ConfigureAwait(false);
            await PlayAsync(entry, cancellation).ConfigureAwait(false);
        }

        await CheckAsync(Entries.Count, cancellation).ConfigureAwait(false);
        await (remote?.CloseAsync(until: null, cancellation) ?? Task.CompletedTask).ConfigureAwait(false);
        // With real timing and feedback off, the last labels print after the transcript's last line.
        if (remote is null)
        {
            emulator.Finish();
        }
    }

    /// <summary>Advances the emulator by the delay, and returns how much of it a real printer needs to wait.</summary>
    private TimeSpan PassTime(TimeSpan delay)
    {
        emulator.Wait(TimeSpan.Zero);
        var wasSettled = emulator.State.IsSettled;
        emulator.Wait(delay);
        if (wasSettled)
        {
            return TimeSpan.Zero;
        }

        // A longer pause changes nothing, since the printer has finished and timed out by then.
        var longestWait =
            (2 * forecast.PrintingTime)
            + (2 * transcript.Setup.Model.SerialTimeout)
            + PortSpeed.TimeFor(remote?.Sent ?? 0);
        return delay < longestWait ? delay : longestWait;
    }

    private void Receive(PrinterEvent happened)
    {
        if (
            happened is BytesReceived(_, var bytes)
            && actual.Count < Math.Max(expected.Count, forecast.ByteCount) + MostExtraBytes
        )
        {
            actual.AddRange(bytes);
        }
    }

    private void OperateMidBatch(Func<Entry, bool> isDue)
    {
        while (midBatch.TryPeek(out var next) && isDue(next))
        {
            emulator.Operate(midBatch.Dequeue().Action!);
        }
    }

    private async Task PlayAsync(Entry entry, CancellationToken cancellation)
    {
        if (entry.Mark == Mark.Host)
        {
            sent.Add((emulator.Next, entry.Line));
            emulator.Send(entry.Bytes);
            remote?.Send(entry.Bytes);
            await WaitForPrinterAsync(() => remote!.Unwritten == 0, cancellation).ConfigureAwait(false);
        }
        else if (entry.IsHangUp)
        {
            emulator.HangUp();
            emulator.Wait(TimeSpan.Zero);

            // A real printer cannot see a hang-up. It drops an unfinished command at its timeout.
            await WaitForPrinterAsync(() => remote is { Waiting: 0, Pairing.IsMidCommand: false }, cancellation)
                .ConfigureAwait(false);
        }
        else
        {
            if (entry.Mark == Mark.Rule)
            {
                rule = entry.Text;
            }

            OperateMidBatch(overdue => overdue.Line <= entry.Line);
            if (entry is { Action: { } action, AtLabel: null })
            {
                emulator.Operate(action);
            }

            emulator.Wait(TimeSpan.Zero);
            onRemark(entry);
        }
    }

    /// <summary>Compares the replies that stand above entry <paramref name="index"/>.</summary>
    private async Task CheckAsync(int index, CancellationToken cancellation)
    {
        var isAnyLine = index > 0 && Entries[index - 1].Mark == Mark.AnyLine;
        var isLast = index == Entries.Count || Entries[index].Mark == Mark.Rule;
        RunEmulatorUntil(replyBytes: isAnyLine ? 1 : expected.Count);

        if (remote is null)
        {
            actual.AddRange(forecast.ToBytes()[actual.Count..]);
        }
        else
        {
            await WaitForPrinterAsync(() => isAnyLine ? actual.Contains(Octet.Cr) : HasAllReplies(actual), cancellation)
                .ConfigureAwait(false);
            if (isLast)
            {
                await WaitForPrinterAsync(() => remote.Waiting == 0, cancellation).ConfigureAwait(false);
                await remote.PauseAsync(Link.Quiet, cancellation).ConfigureAwait(false);
            }
        }

        if (isAnyLine && actual.Contains(Octet.Cr))
        {
            expected.Clear();
            expected.AddRange(actual.Take(actual.IndexOf(Octet.Cr) + 1));
        }

        // If the host kept sending without waiting, some replies were recorded after its next line. They are compared
        // along with the later ones.
        if (isLast || Math.Max(actual.Count, forecast.ByteCount) <= expected.Count || isAnyLine)
        {
            Compare(index);
        }
    }

    // A printer that takes no more bytes would only make each further line wait too.
    private async Task WaitForPrinterAsync(Func<bool> isDone, CancellationToken cancellation)
    {
        if (
            remote is not null
            && !await remote.WaitAsync(isDone, until: null, cancellation).ConfigureAwait(false)
            && remote.Waiting > 0
        )
        {
            remote.Dispose();
        }
    }

    private void RunEmulatorUntil(int replyBytes)
    {
        emulator.Wait(TimeSpan.Zero);
        while (forecast.ByteCount < replyBytes)
        {
            if (!emulator.WaitForNext())
            {
                return;
            }
        }
    }

    private bool HasAllReplies(List<byte> bytes)
    {
        if (bytes.Count >= expected.Count)
        {
            return true;
        }

        // An error in place of data is shorter than what was recorded, but it is an answer.
        return expected.Count == forecast.ByteCount
            && DueReplies.PairAll(forecast.Replies, [.. bytes]).TrueForAll(reply => reply.IsWellFormed);
    }

    private void Compare(int index)
    {
        var expectedReplies = DueReplies.PairAll(forecast.Replies, [.. expected]);
        var actualReplies = DueReplies.PairAll(forecast.Replies, [.. actual]);
        var nothing = new ActualReply(null, [], 0);
        for (var i = 0; i < Math.Max(expectedReplies.Count, actualReplies.Count); i++)
        {
            var expectedReply = expectedReplies.ElementAtOrDefault(i) ?? nothing;
            var actualReply = actualReplies.ElementAtOrDefault(i) ?? nothing;
            Compared++;
            var isSame = IgnoresRollCount
                ? actualReply.EqualsButForRollCount(expectedReply.Bytes)
                : actualReply.Bytes.SequenceEqual(expectedReply.Bytes);
            if (!isSame)
            {
                var answer = expectedReply.Expected ?? actualReply.Expected;
                var line = LineOf(answer?.Cause.Start) ?? Entries[Math.Max(index - 1, 0)].Line;
                onDifference(new Difference(line, rule, expectedReply, actualReply));
            }
        }

        forecast.Forget();
        expected.Clear();
        actual.Clear();
    }

    private int? LineOf(Position? command)
    {
        if (command is not { Connection: > 0 } at)
        {
            return sent.Count > 0 ? sent[^1].Line : null;
        }

        var byPosition = Comparer<(Position Start, int)>.Create(
            (a, b) => (a.Start.Connection, a.Start.Offset).CompareTo((b.Start.Connection, b.Start.Offset))
        );
        var found = sent.BinarySearch((at, 0), byPosition);
        return sent[found < 0 ? ~found - 1 : found].Line;
    }
}
