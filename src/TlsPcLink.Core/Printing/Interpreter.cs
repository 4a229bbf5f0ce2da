using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Passes each command to the class that handles it, and refuses input that is not a command.</summary>
internal sealed class Interpreter(
    SystemCommands system,
    FormatCommands formats,
    ImageCommands images,
    ImmediateFilter immediate,
    Responder responder,
    IPrinterListener listener
)
{
    private Command? previous;
    private ErrorRunCollector? errorRun;

    /// <summary>One diagnostic covers an error run, but each of its bytes gets a reply.</summary>
    public void ContinueErrorRun(byte value)
    {
        errorRun!.Add(value);
        responder.Answer(errorRun.Command, Feedback.CommandError);
    }

    public void ReportErrorRun() => errorRun?.ReportIfGrown(listener);

    public void Execute(Command command, TimeSpan now)
    {
        ReportErrorRun();
        listener.OnCommand(command);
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
        responder.Refuse(bad, feedback, bad.Problem, bad.Fault);
    }
}
