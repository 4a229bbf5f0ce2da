using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Linking;

/// <summary>
/// One state that the printer may have been in when the link began. An emulator that starts in that state is given the
/// same bytes, and so tells which replies are owed, and by when.
/// </summary>
internal sealed class Hypothesis
{
    // An immediate command can overtake only what a printer's buffer holds. So a long job takes no more memory than
    // this.
    private const int LookaheadBytes = 64 << 10;

    // A slice is one label at the most. The link must get back to its cable in between.
    private const int SlicesAtOnce = 500;

    private readonly Queue<BytesSent> unplayed = new();
    private readonly DueReplies due = new();
    private readonly Forecast forecast;
    private readonly VirtualPrinter printer;
    private readonly TimeSpan serialTimeout;
    private Due playing;
    private bool isInSlice;
    private int collected;
    private TimeSpan cableFreeAt;
    private TimeSpan printingTime;
    private TimeSpan printingTimeAtReply;
    private (TimeSpan At, TimeSpan DoneBy) lastReply;
    private bool mayDropPolls;

    /// <summary>An earlier host has sent <paramref name="earlier"/>, and left the printer in that state.</summary>
    public Hypothesis(PrinterSetup setup, string earlier)
    {
        serialTimeout = setup.Model.SerialTimeout;
        forecast = new Forecast(setup.Model);
        printer = new VirtualPrinter(setup, outputFolder: null, forecast);
        printer.Send(Encoding.ASCII.GetBytes(earlier));
        printer.Wait(TimeSpan.Zero);
        forecast.Forget();
        StartsInFormat = printer.State.IsInFormat;
    }

    public bool StartsInFormat { get; }

    /// <summary>Replies that it has paired, and that the other hypotheses have yet to agree to.</summary>
    public Queue<ActualReply> Paired { get; } = new();

    public int PairedBytes { get; private set; }

    /// <summary>One of those cannot be the reply to its command.</summary>
    public bool HasMisfit { get; private set; }

    /// <summary>One of those has come after its time.</summary>
    public bool WasLate { get; private set; }

    /// <summary>One of those is a version line that may have taken in the feedback character before it.</summary>
    public bool HasOddVersionLine { get; private set; }

    public ExpectedReply? Awaited => due.First;

    /// <summary>It has bytes to play, and could play them now.</summary>
    public bool HasWork =>
        isInSlice || (unplayed.Count > 0 && !(playing.Offset - Awaited?.Due.Offset > LookaheadBytes));

    /// <summary>The printer waits for the rest of a command.</summary>
    public bool IsMidCommand => IsPlayedOut && printer.NextDeadline is not null;

    /// <summary>Every reply that must come has come.</summary>
    public bool IsAnswered =>
        IsPlayedOut && Awaited is null or { IsOptional: true } && !(IsMidCommand && printer.State.IsFeedbackOn);

    /// <summary>The print that the bytes leave paused.</summary>
    public Command? HeldPrint => IsAnswered ? printer.Working : null;

    /// <summary>The offset of the oldest bytes that may still be answered. Null if there are none.</summary>
    public long? OldestOpen =>
        Paired.FirstOrDefault()?.Expected?.Due.Offset ?? Awaited?.Due.Offset ?? (IsAnswered ? null : playing.Offset);

    /// <summary>
    /// When the awaited reply should have come. With none, it is when the printer should be done. The time counts from
    /// the last reply, so that a quick or a slow start does not carry over.
    /// </summary>
    public TimeSpan ExpectedBy
    {
        get
        {
            var (_, sentAt, doneBy) = Awaited?.Due ?? playing;
            var done = Times.Max(lastReply.At, sentAt) + doneBy - Times.Max(lastReply.DoneBy, sentAt);
            return Awaited is null && IsMidCommand ? done + serialTimeout : done;
        }
    }

    /// <summary>With feedback on, the printer itself tells of its timeout, and is given longer to do so.</summary>
    public TimeSpan? TimesOutAt => Awaited is null && IsMidCommand ? ExpectedBy + TimeToReportTimeout : null;

    private TimeSpan TimeToReportTimeout => printer.State.IsFeedbackOn ? serialTimeout : TimeSpan.Zero;

    private bool IsPlayedOut => !isInSlice && unplayed.Count == 0;

    public void Add(BytesSent sent) => unplayed.Enqueue(sent);

    /// <summary>Whether both will expect the same replies from now on, as far as their form goes.</summary>
    public bool HasBecome(Hypothesis other) =>
        (playing.Offset, unplayed.Count, due.Count, Paired.Count, PairedBytes)
            == (other.playing.Offset, other.unplayed.Count, other.due.Count, other.Paired.Count, other.PairedBytes)
        && !(isInSlice || other.isInSlice)
        && Paired.Count == 0
        && Modes() == other.Modes()
        && due.IsLike(other.due);

    /// <summary>Pairs as much as it can.</summary>
    /// <param name="bytes">All that has come since the last reply that was agreed on.</param>
    /// <param name="now">By the link's clock.</param>
    /// <param name="isQuiet">Nothing has come for a moment.</param>
    public void Pair(ReadOnlySpan<byte> bytes, TimeSpan now, bool isQuiet)
    {
        Play();
        while (Awaited is not null || IsPlayedOut)
        {
            // The printer's own word counts for more than the link's estimate of its timeout.
            if (Awaited is null && IsMidCommand && bytes[PairedBytes..] is [(byte)Feedback.SerialTimeout, ..])
            {
                TimeOut();
            }

            var expectedBy = ExpectedBy;
            if (due.Take(bytes[PairedBytes..], isQuiet) is not { } reply)
            {
                return;
            }

            Keep(reply, now, expectedBy);
        }
    }

    /// <inheritdoc cref="DueReplies.GiveUp"/>
    public void GiveUp(ReadOnlySpan<byte> bytes) =>
        Keep(due.GiveUp(bytes[PairedBytes..]), ExpectedBy, TimeSpan.MaxValue);

    /// <summary>The connection was lost, so no reply to earlier bytes will come.</summary>
    public void ForgetReplies()
    {
        do
        {
            due.Clear();
            Play();
        } while (!IsPlayedOut);
        TimeOut();
        due.Clear();
        while (Paired.Count > 0)
        {
            TakePaired();
        }
    }

    public ActualReply TakePaired()
    {
        var reply = Paired.Dequeue();
        PairedBytes -= reply.Bytes.Length;
        HasMisfit &= Paired.Count > 0;
        WasLate &= Paired.Count > 0;
        HasOddVersionLine &= Paired.Count > 0;
        return reply;
    }

    private (bool, bool, bool, bool, bool) Modes()
    {
        var state = printer.State;
        return (state.IsFeedbackOn, state.IsImmediateOn, state.IsInFormat, state.Status.IsPaused, state.IsSettled);
    }

    private void Keep(ActualReply reply, TimeSpan at, TimeSpan expectedBy)
    {
        Paired.Enqueue(reply);
        PairedBytes += reply.Bytes.Length;
        HasMisfit |= !reply.IsPossible && !reply.IsRestart;
        HasOddVersionLine |= reply is { Expected.Cause.Verb: Verb.SendVersion, Bytes: [not (byte)'V', ..] };
        if (reply.Expected is { } expected)
        {
            WasLate |= at - Pairing.Jitter > expectedBy;
            mayDropPolls &= !expected.MayOvertake;
            lastReply = expected.MayOvertake && Awaited is not null ? lastReply : (at, expected.Due.DoneBy);
        }

        if (reply.IsRestart)
        {
            printer.Operate(new PanelAction.PowerCycle());
            due.Clear();
        }

        // An error run that goes on after this must not be added to a reply that has come already.
        if (due.Count == 0)
        {
            forecast.Forget();
            collected = 0;
        }
    }

    private void Play()
    {
        for (var slices = 0; slices < SlicesAtOnce && HasWork; slices++)
        {
            if (!isInSlice)
            {
                Begin(unplayed.Dequeue());
            }

            isInSlice = printer.Run();
            Collect();
        }
    }

    private void Begin(BytesSent sent)
    {
        cableFreeAt = Times.Max(cableFreeAt, sent.At) + PortSpeed.TimeFor(sent.Bytes.Length);
        playing = new Due(sent.Offset, sent.At, Times.Max(playing.DoneBy, cableFreeAt));
        if (sent.Bytes.IsEmpty)
        {
            TimeOut();
            return;
        }

        // On a real printer, an <STX>H waits behind a print. A poll that arrives meanwhile is dropped.
        mayDropPolls |= !printer.State.IsImmediateOn && sent.Bytes.Span.Contains(Octet.Soh);
        printer.Send(sent.Start, sent.Bytes);
    }

    private void TimeOut()
    {
        printer.WaitForNext();
        Collect();
    }

    private void Collect()
    {
        foreach (var expected in forecast.Replies.Skip(collected))
        {
            AddPrintingTime(expected.PrintingTime);
            expected.FollowsMove = printingTime > printingTimeAtReply && !expected.MayOvertake;
            printingTimeAtReply = expected.MayOvertake ? printingTimeAtReply : printingTime;
            expected.Due = playing;
            expected.IsOptional = expected.MayOvertake && mayDropPolls && printingTime > TimeSpan.Zero;
            due.Add(expected);
        }

        // The last one may still grow.
        forecast.Replies.RemoveRange(0, Math.Max(forecast.Replies.Count - 1, 0));
        collected = forecast.Replies.Count;
        AddPrintingTime(forecast.PrintingTime);
    }

    private void AddPrintingTime(TimeSpan total)
    {
        playing = playing with { DoneBy = playing.DoneBy + (Forecast.Slowness * (total - printingTime)) };
        printingTime = total;
    }
}
