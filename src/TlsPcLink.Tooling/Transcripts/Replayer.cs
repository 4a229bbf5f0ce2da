using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Tooling.Replies;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>A reply that is not the recorded one. <paramref name="Line"/> is that of the command which caused it.</summary>
internal sealed record Difference(int Line, string? Rule, Reply Expected, Reply Actual);

/// <summary>
/// Plays a transcript's host side. The emulator always follows along in virtual time: with no <paramref name="remote"/>
/// its replies are the ones compared, and with one it tells which command each reply belongs to.
/// </summary>
internal sealed class Replayer(
    Transcript transcript,
    RemotePrinter? remote,
    Action<Entry> onRemark,
    Action<Difference> onDifference
)
{
    // Time for a line's delays and a real mechanism's unknowns, on top of what the model says.
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(4);

    private readonly Forecast emulator = new(transcript.Setup);
    private readonly List<(Position Start, int Line)> sent = [];
    private readonly Queue<Entry> midBatch = new(transcript.Entries.Where(entry => entry.AtLabel is not null));
    private readonly List<byte> expected = [];
    private readonly List<byte> actual = [];
    private long bytesSinceCheck;
    private TimeSpan printingTimeAtCheck;
    private string? rule;

    /// <summary>How many replies were compared.</summary>
    public int Compared { get; private set; }

    private IReadOnlyList<Entry> Entries => transcript.Entries;

    public async Task RunAsync(CancellationToken cancellation)
    {
        emulator.BetweenLabels = labels => OperateMidBatch(entry => entry.AtLabel <= labels);
        for (var i = 0; i < Entries.Count; i++)
        {
            // Host lines with no time between them were one write, so the printer does not run in between.
            var entry = Entries[i];
            var pause = entry.Mark == Mark.Host && entry.Delay == TimeSpan.Zero ? TimeSpan.Zero : PassTime(entry.Delay);
            if (entry.IsReply)
            {
                expected.AddRange(entry.Bytes);
                continue;
            }

            // A host is taken to have waited for the replies above its next line. One that hangs up has not.
            if (entry.Mark == Mark.Rule || (expected.Count > 0 && entry is not { Mark: Mark.Event, Action: null }))
            {
                await CheckAsync(i, cancellation).ConfigureAwait(false);
            }

            await Task.Delay(remote is null ? TimeSpan.Zero : pause, cancellation).ConfigureAwait(false);
            await PlayAsync(entry, cancellation).ConfigureAwait(false);
        }

        await CheckAsync(Entries.Count, cancellation).ConfigureAwait(false);
    }

    /// <summary>Lets the time pass for the emulator, and gives as much of it as can matter to a printer.</summary>
    private TimeSpan PassTime(TimeSpan delay)
    {
        emulator.Wait(TimeSpan.Zero);
        var wasSettled = emulator.Printer.IsSettled;
        emulator.Wait(delay);
        return wasSettled
            ? TimeSpan.Zero
            : TimeSpan.FromTicks(Math.Min(delay.Ticks, (emulator.PrintingTime + Patience()).Ticks));
    }

    private void OperateMidBatch(Func<Entry, bool> isDue)
    {
        while (midBatch.TryPeek(out var next) && isDue(next))
        {
            emulator.Printer.Operate(midBatch.Dequeue().Action!);
        }
    }

    private async Task PlayAsync(Entry entry, CancellationToken cancellation)
    {
        if (entry.Mark == Mark.Host)
        {
            sent.Add((emulator.Next, entry.Line));
            bytesSinceCheck += entry.Bytes.Length;
            emulator.Send(entry.Bytes);
            await (remote?.SendAsync(entry.Bytes, Patience(), cancellation) ?? Task.CompletedTask).ConfigureAwait(
                false
            );
        }
        else if (entry is { Mark: Mark.Event, Action: null })
        {
            var silence = emulator.Printer.IsSettled ? TimeSpan.Zero : transcript.Setup.Model.SerialTimeout * 1.25;
            emulator.HangUp();
            await (remote?.HangUpAsync(silence, Patience(), cancellation) ?? Task.CompletedTask).ConfigureAwait(false);
        }
        else
        {
            rule = entry.Mark == Mark.Rule ? entry.Text : rule;
            OperateMidBatch(overdue => overdue.Line <= entry.Line);
            if (entry is { Action: { } action, AtLabel: null })
            {
                emulator.Printer.Operate(action);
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
        emulator.Wait(TimeSpan.Zero);
        while (emulator.Bytes.Count < (isAnyLine ? 1 : expected.Count) && emulator.WaitForNext()) { }

        if (remote is null)
        {
            actual.AddRange(emulator.Bytes[actual.Count..]);
        }
        else
        {
            // An error in place of data is shorter than what was recorded, but it is an answer.
            bool IsEnough(List<byte> bytes) =>
                isAnyLine
                    ? bytes.Contains(Octet.Cr)
                    : bytes.Count >= expected.Count
                        || (
                            expected.Count == emulator.Bytes.Count
                            && Reply.Split(emulator.Answers, [.. bytes]).TrueForAll(reply => reply.IsWellFormed)
                        );
            await remote
                .CollectAsync(actual, IsEnough, Patience(), waitForMore: isLast, cancellation)
                .ConfigureAwait(false);
        }

        if (isAnyLine && actual.Contains(Octet.Cr))
        {
            expected.Clear();
            expected.AddRange(actual.Take(actual.IndexOf(Octet.Cr) + 1));
        }

        // A host that sent on without waiting was recorded ahead of some replies. They are compared along with the later ones.
        if (isLast || Math.Max(actual.Count, emulator.Bytes.Count) <= expected.Count || isAnyLine)
        {
            Compare(index);
        }
    }

    private void Compare(int index)
    {
        var (wanted, got) = (Reply.Split(emulator.Answers, [.. expected]), Reply.Split(emulator.Answers, [.. actual]));
        var nothing = new Reply(null, [], 0);
        for (var i = 0; i < Math.Max(wanted.Count, got.Count); i++)
        {
            var (one, other) = (wanted.ElementAtOrDefault(i) ?? nothing, got.ElementAtOrDefault(i) ?? nothing);
            Compared++;
            if (!one.Bytes.AsSpan().SequenceEqual(other.Bytes))
            {
                onDifference(
                    new Difference(
                        LineOf((one.Forecast ?? other.Forecast)?.Cause.Start) ?? Entries[Math.Max(index - 1, 0)].Line,
                        rule,
                        one,
                        other
                    )
                );
            }
        }

        emulator.Forget();
        expected.Clear();
        actual.Clear();
        (bytesSinceCheck, printingTimeAtCheck) = (0, emulator.PrintingTime);
    }

    private int? LineOf(Position? command)
    {
        if (command is not { Host: > 0 } at)
        {
            return sent.Count > 0 ? sent[^1].Line : null;
        }

        var found = sent.BinarySearch(
            (at, 0),
            Comparer<(Position Start, int)>.Create(
                (a, b) => (a.Start.Host, a.Start.Offset).CompareTo((b.Start.Host, b.Start.Offset))
            )
        );
        return sent[found < 0 ? ~found - 1 : found].Line;
    }

    private TimeSpan Patience() =>
        Slack
        + transcript.Setup.Model.SerialTimeout
        + (2 * (emulator.PrintingTime - printingTimeAtCheck))
        + TimeSpan.FromSeconds(bytesSinceCheck / 960.0);
}
