using System.Runtime.InteropServices;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Linking;

/// <summary>
/// Pairs a printer's bytes with the commands that were sent, and so with the hosts that sent them. Nothing tells how
/// earlier hosts have left the printer, so it follows each <see cref="Hypothesis"/>. It hands on a pair only when all
/// that are still possible agree on it.
/// </summary>
internal sealed class Pairing
{
    /// <summary>
    /// For a cable, an adapter and a busy machine. A reply that is later speaks against its hypothesis.
    /// </summary>
    public static readonly TimeSpan Jitter = TimeSpan.FromSeconds(0.5);

    private const string FeedbackOn = "\u0002a";
    private const string ImmediateOn = "\u0002H";
    private const string OpenFormat = "\u0002L";

    // Beyond these, the first hypothesis is taken, and its first reply is given up.
    private const int MostUndecidedReplies = 100_000;
    private const int MostBytesOfReply = 1 << 20;

    private static readonly TimeSpan OverdueAfter = TimeSpan.FromSeconds(3);

    private readonly PrinterSetup setup;
    private readonly List<Hypothesis> hypotheses;
    private readonly List<byte> received = [];
    private BytesSent turn = new(Position.Panel, default, 0, TimeSpan.Zero);
    private long sentBytes;

    // How many of the received bytes are paired, and how many have gone to a host.
    private int pairedBytes;
    private int routedBytes;

    // Null unless the last reply answered an overdue print.
    private (ExpectedReply Print, TimeSpan At, TimeSpan LateBy)? lateReply;
    private TimeSpan overdueSince;

    private Pairing(PrinterSetup setup, string[] states)
    {
        this.setup = new PrinterSetup
        {
            Model = setup.Model,
            Stock = setup.Stock,
            Firmware = setup.Firmware,
        };
        hypotheses = [.. states.Select(state => new Hypothesis(this.setup, state))];
    }

    /// <summary>The reply that is due next, by the likeliest hypothesis.</summary>
    public ExpectedReply? Awaited => Likeliest.Paired.FirstOrDefault()?.Expected ?? Likeliest.Awaited;

    /// <summary>Bytes that have come, and are not paired yet.</summary>
    public ReadOnlySpan<byte> Unpaired => CollectionsMarshal.AsSpan(received)[pairedBytes..];

    /// <summary>By some hypothesis, every reply has come.</summary>
    public bool IsAnswered => hypotheses.Exists(IsComplete);

    /// <summary>The replies fit only a printer that was inside a label format.</summary>
    public bool FitsOnlyOpenFormat => Likeliest.StartsInFormat;

    /// <inheritdoc cref="Hypothesis.IsMidCommand"/>
    public bool IsMidCommand => Likeliest.IsMidCommand;

    /// <inheritdoc cref="Hypothesis.HeldPrint"/>
    public Command? HeldPrint => Likeliest.HeldPrint;

    /// <inheritdoc cref="Hypothesis.TimesOutAt"/>
    public TimeSpan? TimesOutAt => Likeliest.TimesOutAt;

    /// <summary>A working printer has answered or finished by then, whichever hypothesis holds.</summary>
    public TimeSpan ExpectedBy => hypotheses.Max(one => one.ExpectedBy);

    /// <summary>Another <see cref="Update"/> would get further, with no new bytes.</summary>
    public bool HasWork => hypotheses.Exists(one => one.HasWork);

    /// <summary>Only new bytes can change anything.</summary>
    public bool IsSettled => Likeliest is { IsAnswered: true, IsMidCommand: false } && Unpaired.IsEmpty;

    private Hypothesis Likeliest => hypotheses[0];

    public static Pairing FromPowerUp(PrinterSetup setup) => new(setup, [""]);

    public static Pairing FromAnyState(PrinterSetup setup) =>
        new(setup, ["", FeedbackOn, FeedbackOn + ImmediateOn, ImmediateOn]);

    /// <summary>For one job, which may also meet a format that was left open.</summary>
    public static Pairing ForJob(ReadOnlySpan<byte> job)
    {
        string[] immediateOn = job.Contains(Octet.Soh) ? [FeedbackOn + ImmediateOn, ImmediateOn] : [];
        return new(PrinterSetup.Default, ["", FeedbackOn, .. immediateOn, FeedbackOn + OpenFormat]);
    }

    /// <summary>
    /// Whether bytes before this offset may still be answered, if a reply may be so much later than expected.
    /// </summary>
    public bool Owes(long offset, TimeSpan now, TimeSpan grace) =>
        hypotheses.Exists(one =>
            one.OldestOpen < offset && (one.Paired.Count > 0 || !IsLate(one, now, one == Likeliest ? grace : Jitter))
        );

    public void NoteSent(BytesSent sent)
    {
        turn = sent.Start.Connection == turn.Start.Connection ? turn : sent with { Bytes = default };
        sentBytes = sent.Offset + sent.Bytes.Length;
        hypotheses.ForEach(one => one.Add(sent));
    }

    /// <summary>Takes the bytes that have come, and tells the listener of all that is certain now.</summary>
    public void Update(ReadOnlySpan<byte> bytes, TimeSpan now, bool isQuiet, IEventSink listener)
    {
        received.AddRange(bytes);
        hypotheses.ForEach(one => one.Pair(Unpaired, now, isQuiet));
        if (Likeliest.Paired.Count == 0 && Unpaired.Length > MostBytesOfReply)
        {
            GiveUp();
        }

        do
        {
            HandOnAgreed(now, listener);
        } while (RuleOut(now, isQuiet));

        // While only the latest host can be meant, its bytes need not wait to be paired.
        if (hypotheses.Min(one => one.OldestOpen) >= turn.Offset)
        {
            Route(turn.Start.Connection, received.Count, listener);
        }

        received.RemoveRange(0, pairedBytes);
        routedBytes -= pairedBytes;
        pairedBytes = 0;
    }

    /// <summary>No more will come. If a hypothesis has all its replies, it is taken.</summary>
    public void Finish(TimeSpan now, IEventSink listener)
    {
        Update([], now, isQuiet: true, listener);
        KeepOnly(IsComplete);
        KeepOnly(one => one == Likeliest || !IsAnswered);
        HandOnAgreed(now, listener);
    }

    /// <summary>
    /// For a link that goes on after a missing reply. The reply to a print is still awaited, or the next host could get
    /// it. Any other is given up, or it would take the next host's reply.
    /// </summary>
    public void ExpireOverdue(TimeSpan now, IEventSink listener)
    {
        while (Likeliest.Awaited is { } awaited && IsLate(Likeliest, now, OverdueAfter))
        {
            if (KeepOnly(one => !IsLate(one, now, OverdueAfter)))
            {
                continue;
            }

            if (
                awaited.WaitsForMedia
                && !MayHaveCome(awaited, now)
                && sentBytes - awaited.Due.Offset < Limits.UnfollowedBytes
            )
            {
                NoteOverdue(awaited, listener);
                break;
            }

            GiveUp();
            HandOnAgreed(now, listener);
        }

        // A hypothesis that waits in vain must not keep all later bytes.
        KeepOnly(one =>
            one == Likeliest || !(sentBytes - one.OldestOpen > Limits.UnfollowedBytes && IsLate(one, now, OverdueAfter))
        );
    }

    /// <summary>The connection was lost. When it is back, the printer may have been switched off and on.</summary>
    public void NoteDisconnected()
    {
        hypotheses.ForEach(one => one.ForgetReplies());
        hypotheses.Add(new Hypothesis(setup, ""));
        received.Clear();
        pairedBytes = 0;
        routedBytes = 0;
    }

    private static bool IsLate(Hypothesis one, TimeSpan now, TimeSpan grace) =>
        !one.IsAnswered && !one.HasWork && now > one.ExpectedBy + grace;

    private static bool AreAlike(ActualReply one, ActualReply other) =>
        one.Expected?.Cause.Start == other.Expected?.Cause.Start && one.Bytes.Length == other.Bytes.Length;

    private bool IsComplete(Hypothesis one) =>
        one is { IsAnswered: true, HasMisfit: false } && one.PairedBytes == Unpaired.Length;

    // One reply has come for two hosts' prints, and the earlier host was given it. If that host's own was lost, each
    // later host would wait for the next one's reply.
    private bool MayHaveCome(ExpectedReply awaited, TimeSpan now) =>
        lateReply is var (print, at, lateBy)
        && print.Cause.Start.Connection != awaited.Cause.Start.Connection
        && print.ToBytes().SequenceEqual(awaited.ToBytes())
        && awaited.Due.SentAt < at
        && IsLate(Likeliest, now, OverdueAfter + (2 * Times.Min(lateBy, at - awaited.Due.SentAt)));

    private void NoteOverdue(ExpectedReply awaited, IEventSink listener)
    {
        if (!awaited.IsOverdue)
        {
            overdueSince = Likeliest.ExpectedBy;
            foreach (var expected in hypotheses.Select(one => one.Awaited).OfType<ExpectedReply>())
            {
                expected.IsOverdue = true;
            }

            listener.Emit(new ReplyOverdue(awaited));
        }
    }

    private void GiveUp()
    {
        KeepOnly(one =>
            one == Likeliest
            || (
                one.Paired.Count + Likeliest.Paired.Count == 0
                && one.Awaited?.Cause.Start == Likeliest.Awaited?.Cause.Start
            )
        );
        hypotheses.ForEach(one => one.GiveUp(Unpaired));
    }

    private void HandOnAgreed(TimeSpan now, IEventSink listener)
    {
        while (
            Likeliest.Paired.TryPeek(out var reply)
            && hypotheses.TrueForAll(one => one.Paired.TryPeek(out var own) && AreAlike(own, reply))
        )
        {
            hypotheses.ForEach(one => one.TakePaired());
            pairedBytes += reply.Bytes.Length;
            var latePrint = reply is { Expected.IsOverdue: true, Bytes.Length: > 0 } ? reply.Expected : null;
            lateReply = latePrint is null ? null : (latePrint, now, now - overdueSince);

            var isForAll = reply.IsRestart && routedBytes <= pairedBytes - reply.Bytes.Length;
            Route(
                isForAll ? null : reply.Expected?.Cause.Start.Connection ?? turn.Start.Connection,
                pairedBytes,
                listener
            );
            listener.Emit(new ReplyPaired(reply));
        }
    }

    private void Route(int? connection, int end, IEventSink listener)
    {
        if (end > routedBytes)
        {
            listener.Emit(new BytesReceived(connection, [.. CollectionsMarshal.AsSpan(received)[routedBytes..end]]));
            routedBytes = end;
        }
    }

    /// <summary>
    /// Drops the hypotheses that the replies speak against, by the strongest evidence. True if it dropped any.
    /// </summary>
    private bool RuleOut(TimeSpan now, bool isQuiet)
    {
        if (hypotheses.Count == 1)
        {
            return false;
        }

        if (!hypotheses.Exists(one => one.Paired.Count > 0))
        {
            return KeepOnly(one => !hypotheses.TakeWhile(earlier => earlier != one).Any(one.HasBecome));
        }

        var furthest = hypotheses.MaxBy(one =>
            one.HasMisfit ? one.Paired.TakeWhile(reply => reply.IsPossible).Count() : -1
        )!;
        var cannotTell =
            (isQuiet && hypotheses.TrueForAll(IsComplete)) || Likeliest.Paired.Count >= MostUndecidedReplies;
        return KeepOnly(one => !one.HasMisfit)
            || KeepOnly(one => one == furthest || !one.HasMisfit)
            || KeepOnly(one => !IsLate(one, now, Jitter))
            || KeepOnly(one => !one.WasLate)
            || KeepOnly(one => !one.HasOddVersionLine)
            || KeepOnly(one => one == Likeliest || !cannotTell);
    }

    /// <summary>It never drops them all. True if it dropped any.</summary>
    private bool KeepOnly(Predicate<Hypothesis> isKept)
    {
        var kept = hypotheses.FindAll(isKept);
        return kept.Count > 0 && hypotheses.RemoveAll(one => !kept.Contains(one)) > 0;
    }
}
