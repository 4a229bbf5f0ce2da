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

    // A stray tilde is explained only once the two bytes after it show whose language it is.
    private bool awaitsTildeCommand;

    /// <summary>One diagnostic covers an error run, but each of its bytes gets a reply.</summary>
    public void ContinueErrorRun(byte value)
    {
        errorRun!.Add(value);
        if (awaitsTildeCommand && errorRun.Text.Length > 2)
        {
            ExplainTilde();
        }

        responder.AnswerErrorRun(errorRun.Command);
    }

    public void EndErrorRun()
    {
        if (awaitsTildeCommand)
        {
            ExplainTilde();
        }
    }

    public void ReportErrorRun()
    {
        responder.SendHeldErrors();
        errorRun?.ReportIfGrown(events);
    }

    public void Execute(Command command, TimeSpan now)
    {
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
        else if (!formats.TryExecute(command) && !images.TryExecute(command) && !system.TryExecute(command, now))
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
        awaitsTildeCommand = bad is { IsStray: true, Text: [(byte)'~'] } && explained is null;
        if (awaitsTildeCommand)
        {
            responder.Answer(bad, feedback);
        }
        else
        {
            responder.Refuse(bad, feedback, explained ?? bad.Problem, bad.Fault);
        }
    }

    private void ExplainTilde()
    {
        awaitsTildeCommand = false;
        var tilde = errorRun!.Command;
        var problem = SyntaxProblems.IsZebraCommand(errorRun.Text)
            ? SyntaxProblems.Zebra(tilde.Text[0])
            : tilde.Problem;
        responder.ReportError(tilde, problem, tilde.Fault);
    }
}
