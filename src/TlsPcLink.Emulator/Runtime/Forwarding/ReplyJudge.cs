using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// Warns of each real reply that differs from the emulator's, and draws the conclusions for the labels.
/// </summary>
internal sealed class ReplyJudge(UnconfirmedLabels labels, IEventSink events)
{
    // More stray bytes than this are shown as one piece of data, and not as feedback characters.
    private const int MostStrayFeedback = 16;

    private Command lastCommand = Command.Panel;
    private bool hasToldOfSilence;

    public void Note(PrinterEvent happened) => lastCommand = (happened as CommandRead)?.Command ?? lastCommand;

    public void NoteOverdue(ExpectedReply expected)
    {
        WarnOfSilence(expected);
        labels.DoubtUntilAnswered("the printer has not answered in time");
    }

    public void Judge(ActualReply reply)
    {
        var command = reply is { IsRestart: false, Expected: { } answered } ? answered.Cause : Command.Panel;
        var isNoise = reply is { Expected: null, Bytes.Length: > MostStrayFeedback };
        var parts = isNoise ? [reply.Bytes] : reply.Feedback.Chunk(1).Prepend(reply.Data);
        foreach (var part in parts.Where(part => part.Length > 0))
        {
            events.Emit(new Replied(command, part));
        }

        hasToldOfSilence &= reply.Bytes.Length == 0;
        switch (reply)
        {
            case { IsRestart: true }:
                Warn(
                    reply.Expected?.Cause ?? Command.Panel,
                    $"the printer has restarted by itself, and sent {Notation.Shorten(reply.Bytes, 80)}",
                    "check its power"
                );
                labels.DoubtUnfinished("the printer restarted");
                break;
            case { Expected: null }:
                WarnOfDifference(lastCommand, CommandWords.Spell(lastCommand, null), reply.Bytes, []);
                if (reply.Bytes.Any(FaultKind.IsReply))
                {
                    labels.DoubtAll("the printer reported a fault");
                }

                break;
            case { Bytes: [], Expected: var missing }:
                WarnOfSilence(missing);
                labels.DoubtReply(missing.Cause, "the printer did not answer as it should");
                break;
            default:
                Compare(reply, reply.Expected);
                break;
        }
    }

    private static string Describe(Verb verb, byte[] reply)
    {
        var words = reply is [var feedback] ? ReplyWords.OfFeedback(feedback) : ReplyWords.OfData(verb, reply);
        var bytes = reply.Length == 0 ? "nothing" : Notation.Shorten(reply, 80);
        return words is null || reply.Length == 0 ? bytes : $"{bytes} ({words})";
    }

    private void Compare(ActualReply reply, ExpectedReply expectedReply)
    {
        var command = expectedReply.Cause;
        var expected = expectedReply.ToBytes();
        if (command.Verb == Verb.SendStatus && reply.IsWellFormed)
        {
            JudgeStatus(command, reply.Bytes);

            // These two depend on the moment.
            expected[ReplyShapes.BatchFlag] = reply.Bytes[ReplyShapes.BatchFlag];
            expected[ReplyShapes.BusyFlag] = reply.Bytes[ReplyShapes.BusyFlag];
        }

        // What is left of a batch depends on the moment too. The roll was in use before the emulator began to follow.
        var differs = command.Verb != Verb.SendBatchQuantity && !reply.EqualsButForRollCount(expected);
        if (differs)
        {
            WarnOfDifference(command, expectedReply.Spelling, reply.Bytes, expected);
        }

        var feedback = reply.Feedback;
        if (command.IsPrint && feedback is [(byte)Feedback.PrintingComplete])
        {
            labels.Confirm(command);
        }
        else if (command.IsPrint || (differs && reply.DataLength == 0 && !feedback.Any(FaultKind.IsReply)))
        {
            labels.DoubtReply(command, $"the printer answered {Describe(command.Verb, feedback)}");
        }
    }

    private void JudgeStatus(Command poll, byte[] flags)
    {
        if (
            flags
                .Index()
                .Any(flag =>
                    flag is (not (ReplyShapes.BatchFlag or ReplyShapes.BusyFlag or ReplyShapes.PauseFlag), (byte)'Y')
                )
        )
        {
            labels.DoubtAll("the printer's status shows a fault");
        }
        else if (!flags.Contains((byte)'Y'))
        {
            labels.Confirm(poll);
        }
    }

    // A printer that has fallen silent gets one warning, and not one for each command.
    private void WarnOfSilence(ExpectedReply expected)
    {
        if (!hasToldOfSilence)
        {
            hasToldOfSilence = true;
            WarnOfDifference(expected.Cause, expected.Spelling, [], expected.ToBytes());
        }
    }

    private void WarnOfDifference(Command command, string spelling, byte[] actual, byte[] expected) =>
        Warn(
            command,
            $"the printer answered {spelling} with {Describe(command.Verb, actual)}, "
                + $"where the emulator answers {Describe(command.Verb, expected)}",
            actual.Length == 0
            || command.Verb == Verb.SendStatus
            || (actual is [var feedback] && FaultKind.IsReply(feedback))
                ? "look at the printer"
                : "give the printer's options as tlspclink calibrate finds them, "
                    + "and switch it off and on before you begin"
        );

    private void Warn(Command command, string cause, string fix) =>
        events.Report(Severity.Warning, command.Start, new Problem(DiagnosticCodes.PrinterDiffers, cause, fix));
}
