using System.Runtime.InteropServices;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Passes each command to the class that handles it, and refuses input that is not a command.</summary>
internal sealed class Interpreter(
    SystemCommands system,
    FormatCommands formats,
    ImageCommands images,
    ImmediateFilter immediate,
    Responder responder,
    IEventSink events
)
{
    private Command? previous;
    private ErrorRunCollector? errorRun;

    // The bytes after a refused command may name its cause, so its diagnostic can wait for them. Its reply never does.
    private readonly List<byte> sample = [];
    private BadCommand? unexplained;
    private byte lastByte;
    private bool isAfterCr;

    public bool AwaitsCause => unexplained is not null;

    /// <summary>To be called with each byte before the parser gets it.</summary>
    public void NoteByte(byte value)
    {
        isAfterCr = lastByte == Octet.Cr;
        lastByte = value;
        responder.Errors.NoteByte(value);
        if (AwaitsCause)
        {
            sample.Add(value);
            Explain(isLast: false);
        }
    }

    /// <summary>One diagnostic covers an error run, but each of its bytes gets a reply.</summary>
    public void ContinueErrorRun(byte value)
    {
        errorRun!.Add(value);
        responder.AnswerErrorRun(errorRun.Command);
    }

    /// <summary>No more bytes count for the cause of the last refused command.</summary>
    public void StopAwaitingCause() => Explain(isLast: true);

    public void ReportErrorRun()
    {
        responder.SendHeldErrors();
        errorRun?.ReportIfGrown(events);
    }

    public void Execute(Command command)
    {
        StopAwaitingCause();
        ReportErrorRun();
        if (errorRun is not null && errorRun.Command == previous)
        {
            formats.CompleteRefused(errorRun);
        }

        images.SettleDeletion(next: command);
        responder.Announce(command);
        responder.Errors.NoteCommand(command);
        if (command.Warning is { } warning)
        {
            responder.Warn([warning]);
        }

        if (command is BadCommand bad)
        {
            errorRun = new ErrorRunCollector(bad);
            Refuse(bad);
        }
        else if (command.Verb == Verb.EnableImmediate)
        {
            immediate.IsEnabled = true;
            responder.Answer(command, Feedback.ImmediateCommandsEnabled);
        }
        else if (!formats.TryExecute(command) && !images.TryExecute(command) && !system.TryExecute(command))
        {
            WarnOfIgnoredImmediate(command);
        }

        previous = command;
    }

    private void WarnOfIgnoredImmediate(Command command)
    {
        var effect =
            command.Text.Length == 2
                ? $"{Notation.Quote(command.Text)} is dropped"
                : "<SOH> is dropped, and what follows it is read as a command of its own";
        responder.Warn(
            command.Start,
            new(
                DiagnosticCodes.ImmediateDisabled,
                $"immediate commands were off when this arrived, so {effect}",
                "send <STX>H first, outside a format, and let it take effect"
            )
        );
    }

    private void Refuse(BadCommand bad)
    {
        if (previous?.Verb == Verb.DeleteAllImages && bad.Fault == previous.Start.Plus(2) && Octet.IsDigit(bad.Text[0]))
        {
            responder.Warn(
                previous.Start,
                new(
                    DiagnosticCodes.QuantityAfterClear,
                    "<STX>Q deleted all images, and the digits after it are stray bytes",
                    "to set a quantity, send <STX>E and four digits"
                )
            );
        }

        var feedback = bad.Verb == Verb.Unfinished ? Feedback.SerialTimeout : Feedback.CommandError;
        var explained = previous is not null && bad.IsStray ? SyntaxProblems.StrayAfter(previous, bad) : null;
        if (explained is not null)
        {
            responder.Refuse(bad, feedback, explained, bad.Fault);
            return;
        }

        // UTF-16 that starts with an immediate command shows in that command, which the printer drops without an error.
        if (bad.IsStray && previous?.Text is [Octet.Soh, 0])
        {
            responder.ReportError(bad, bad.Problem, bad.Fault, Signatures.Utf16);
        }
        else
        {
            // An offending byte beyond the command's text has begun the next command.
            var isOver = bad.Verb == Verb.Unfinished || bad.Fault.Offset >= bad.Start.Offset + bad.Text.Length;
            unexplained = bad;
            sample.Clear();
            sample.AddRange(Signatures.SampleOf(bad, isAfterCr));
            Explain(isLast: isOver);
        }

        responder.AnswerWithError(bad, feedback);
    }

    private void Explain(bool isLast)
    {
        if (unexplained is { } bad && Signatures.TryIdentify(CollectionsMarshal.AsSpan(sample), isLast, out var found))
        {
            unexplained = null;
            responder.ReportError(bad, bad.Problem, bad.Fault, found);
        }
    }
}
