using System.Runtime.InteropServices;
using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// Pairs a real printer's bytes with the emulator's answers, and warns of each that differs. The emulator prints in no
/// time, so a real reply to an immediate command may come before replies that the emulator gave first.
/// </summary>
internal sealed class ReplyCheck(PrinterModel model, UnconfirmedLabels labels, IEventSink events)
{
    // The flags for a batch in progress and for moving media, which depend on the moment.
    private const int BatchFlag = 3;
    private const int BusyFlag = 4;
    private const int PauseFlag = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Forecast forecast = new(model);
    private readonly List<byte> received = [];
    private Command lastCommand = Command.Panel;
    private TimeSpan now;
    private TimeSpan activeUntil;

    /// <summary>When the replies that are due count as missing. Null if none is.</summary>
    public TimeSpan? Deadline =>
        Due.Count + received.Count == 0 ? null : Later(activeUntil, labels.BusyUntil) + Patience;

    private List<Answer> Due => forecast.Answers;

    private ReadOnlySpan<byte> Received => CollectionsMarshal.AsSpan(received);

    public void Note(PrinterEvent happened)
    {
        switch (happened)
        {
            case ClockMoved(var clock):
                now = clock;
                break;
            case InputArrived(var bytes):
                activeUntil = Later(activeUntil, now) + PortSpeed.TimeFor(bytes.Length);
                break;
            case CommandRead(var command, _):
                lastCommand = command;
                break;

            // That is the version line of a restart that the emulator has only copied.
            case Replied { Cause.Verb: Verb.Panel }:
                return;
        }

        forecast.Emit(happened);
    }

    public void Add(byte[] bytes, Action onRestart)
    {
        received.AddRange(bytes);
        activeUntil = Later(activeUntil, now);
        while (received.Count > 0 && TakeNext(onRestart) is var length and > 0)
        {
            received.RemoveRange(0, length);
        }
    }

    public void GiveUpIfLate()
    {
        if (!(Deadline <= now))
        {
            return;
        }

        if (Due is [var first, ..])
        {
            Differ(first.Cause, first.Spelling, [.. received], first.ToBytes());
            labels.DoubtAll("the printer did not answer as it should");
        }
        else
        {
            TakeStray(received.Count);
        }

        Forget();
    }

    public void Forget()
    {
        forecast.Forget();
        received.Clear();
    }

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private static bool MayOvertake(Answer answer) => answer.Cause.Verb is Verb.SendStatus or Verb.SendBatchQuantity;

    private static string Describe(Verb verb, byte[] reply)
    {
        var words = reply is [var feedback] ? ReplyWords.OfFeedback(feedback) : ReplyWords.OfData(verb, reply);
        var bytes = reply.Length == 0 ? "nothing" : Notation.Shorten(reply, 80);
        return words is null || reply.Length == 0 ? bytes : $"{bytes} ({words})";
    }

    /// <summary>Whether the bytes so far could be the start of the line that answers an immediate command.</summary>
    private bool Begins(Answer immediate)
    {
        var letters = immediate.Cause.Verb == Verb.SendStatus ? "YN"u8 : "0123456789"u8;
        var length = immediate.Data.Length - 1;
        return !Received[..Math.Min(length, received.Count)].ContainsAnyExcept(letters)
            && (received.Count <= length || received[length] == Octet.Cr);
    }

    /// <summary>Gives how many bytes it has taken. With 0, more must come first.</summary>
    private int TakeNext(Action onRestart)
    {
        var answer = Due.Find(MayOvertake) is { } immediate && Begins(immediate) ? immediate : Due.FirstOrDefault();
        if (Reply.BeginsRestart(answer, Received))
        {
            return TakeRestart(onRestart);
        }

        if (answer is null)
        {
            return TakeStray(Received.IndexOf((byte)'V') is var line and > 0 ? line : received.Count);
        }

        var isListLater = Due.Count(due => due.Cause.Verb == Verb.ListImages) > 1;
        var reply = Reply.Read(answer, Received, isListLater);
        if (!reply.IsComplete)
        {
            return 0;
        }

        Due.Remove(answer);
        Judge(answer, reply);
        return reply.Bytes.Length;
    }

    private int TakeRestart(Action onRestart)
    {
        // A restart that the host asked for takes the replies before it along.
        if (Due.FindIndex(answer => answer.Cause.Verb == Verb.Reset) is var asked and > 0)
        {
            Due.RemoveRange(0, asked);
            return TakeNext(onRestart);
        }

        var line = Received[..(Received.IndexOf(Octet.Cr) + 1)].ToArray();
        if (line.Length > 0)
        {
            events.Emit(new Replied(Command.Panel, line));
            Warn(
                lastCommand,
                $"the printer has restarted by itself, and sent {Notation.Shorten(line, 80)}",
                "check its power"
            );
            labels.DoubtUnfinished("the printer restarted");
            forecast.Forget();
            onRestart();
        }

        return line.Length;
    }

    private int TakeStray(int length)
    {
        var stray = Received[..length].ToArray();
        Differ(lastCommand, CommandWords.Spell(lastCommand, null), stray, []);
        if (stray.Any(FaultKind.IsReply))
        {
            labels.DoubtAll("the printer reported a fault");
        }

        return length;
    }

    private void Judge(Answer answer, Reply reply)
    {
        var command = answer.Cause;
        var data = reply.Bytes[..reply.DataLength];
        var feedback = reply.Bytes[reply.DataLength..];
        foreach (var part in feedback.Chunk(1).Prepend(data).Where(part => part.Length > 0))
        {
            events.Emit(new Replied(command, part));
        }

        var expected = answer.ToBytes();
        if (command.Verb == Verb.SendStatus && reply.IsWellFormed)
        {
            JudgeStatus(answer, reply.Bytes);
            expected[BatchFlag] = reply.Bytes[BatchFlag];
            expected[BusyFlag] = reply.Bytes[BusyFlag];
        }

        // The roll was in use before the emulator began to follow, so its count is not the emulator's to know.
        if (reply.IsWellFormed && data.Length > 0 && data.Length == answer.Data.Length)
        {
            var count = ReplyShapes.RollCountIn(command.Verb);
            data.AsSpan(count).CopyTo(expected.AsSpan(count));
        }

        // What is left of a batch depends on the moment too, and a full disk is no business of the printer's.
        var isComparable = command.Verb != Verb.SendBatchQuantity && answer.Error?.Code != DiagnosticCodes.NotSaved;
        var differs = isComparable && !expected.SequenceEqual(reply.Bytes);
        if (differs)
        {
            Warn(command, answer.Spelling, reply.Bytes, expected);
        }

        var reason = $"the printer answered {Describe(command.Verb, feedback)}";
        if (command.IsPrint && feedback is [(byte)Feedback.PrintingComplete])
        {
            labels.Confirm(command);
        }
        else if (command.IsPrint)
        {
            labels.DoubtPrint(command, reason);
        }
        else if (differs && data.Length == 0 && !feedback.Any(FaultKind.IsReply))
        {
            labels.DoubtFormat(command, reason);
        }
    }

    private void JudgeStatus(Answer answer, byte[] flags)
    {
        if (flags.Index().Any(flag => flag is (not (BatchFlag or BusyFlag or PauseFlag), (byte)'Y')))
        {
            labels.DoubtAll("the printer's status shows a fault");
        }
        // An idle printer vouches only for what was sent before the question.
        else if (!flags.Contains((byte)'Y') && answer.Cause == lastCommand && Due.Count == 0)
        {
            labels.ConfirmAll();
        }
    }

    private void Differ(Command command, string spelling, byte[] got, byte[] expected)
    {
        foreach (var value in got)
        {
            events.Emit(new Replied(command, [value]));
        }

        Warn(command, spelling, got, expected);
    }

    private void Warn(Command command, string spelling, byte[] got, byte[] expected) =>
        Warn(
            command,
            $"the printer answered {spelling} with {Describe(command.Verb, got)}, "
                + $"where the emulator answers {Describe(command.Verb, expected)}",
            got is [var feedback] && FaultKind.IsReply(feedback)
                ? "look at the printer"
                : "give the printer's options as tlspclink calibrate finds them, "
                    + "and switch it off and on before you begin"
        );

    private void Warn(Command command, string cause, string fix) =>
        events.Report(Severity.Warning, command.Start, new Problem(DiagnosticCodes.PrinterDiffers, cause, fix));
}
