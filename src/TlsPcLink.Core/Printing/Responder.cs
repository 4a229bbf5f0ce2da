using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Every reply goes through here, so that each error reply comes with a diagnostic.</summary>
internal sealed class Responder(
    IEventSink events,
    Hardware hardware,
    PrinterMemory memory,
    Parser parser,
    JobTimer timer
)
{
    private const int MostHeldErrors = 64;

    private Command? errorRun;
    private int heldErrors;

    public bool IsFeedbackOn { get; set; }

    public long BytesSent { get; private set; }

    public ErrorChain Errors { get; } = new(memory);

    public LostReplies Lost { get; } = new(hardware, events);

    public void Announce(Command command) =>
        events.Emit(new CommandRead(command, memory.Settings.Unit) { Stock = hardware.Roll.Stock });

    /// <summary>Data is sent whether feedback is on or off.</summary>
    public void Send(Command command, byte[] data)
    {
        SendHeldErrors();
        if (Lost.IsCutOff(command))
        {
            return;
        }

        BytesSent += data.Length;
        timer.AddReply(data.Length);
        events.Emit(new Replied(command, data));
    }

    /// <summary>Answers one more byte of an error run. Noise is mostly such bytes, so many share one event.</summary>
    public void AnswerErrorRun(Command command)
    {
        if (IsAnswered(command))
        {
            errorRun = command;
            heldErrors++;
            BytesSent++;
            timer.AddReply(1);
        }

        if (heldErrors == MostHeldErrors)
        {
            SendHeldErrors();
        }
    }

    /// <summary>To be called before the next command, and at the end of a slice.</summary>
    public void SendHeldErrors()
    {
        if (heldErrors > 0)
        {
            var errors = new byte[heldErrors];
            Array.Fill(errors, (byte)Feedback.CommandError);
            heldErrors = 0;
            events.Emit(new Replied(errorRun!, errors));
        }
    }

    public void Answer(Command command, Feedback feedback = Feedback.NoError)
    {
        if (IsAnswered(command) && !Lost.Takes(command, feedback))
        {
            Send(command, [(byte)feedback]);
        }
    }

    public void Refuse(Command command, Feedback feedback, Problem problem, Position? at = null)
    {
        ReportError(command, problem, at ?? command.Start);
        AnswerWithError(command, feedback);
    }

    /// <summary>The reply of a command whose error is reported apart from this.</summary>
    public void AnswerWithError(Command command, Feedback feedback)
    {
        Answer(command, feedback);
        if (IsAnswered(command))
        {
            hardware.NoteFeedbackSent(feedback);
        }
    }

    /// <summary>The diagnostic of a command that is answered apart from this.</summary>
    public void ReportError(Command command, Problem problem, Position at, Signature? mistake = null)
    {
        var format = parser.InFormat && command.Verb != Verb.Panel ? memory.Format : null;
        if (format is { WasLeftOpen: true } && IsForeignToFormat(command))
        {
            format.WasLeftOpen = false;
            problem = SyntaxProblems.InFormatLeftOpen(problem);
        }

        var error = Errors.Add(command, at, problem, isInFormat: format is not null, mistake);
        format?.NoteRefused(command, error);
        events.Emit(new Diagnosed(error));
    }

    public void Warn(Position at, Problem problem) =>
        events.Emit(new Diagnosed(new Diagnostic(Severity.Warning, at, problem) { Follows = Errors.Debris }));

    public void Warn(Diagnostic[] warnings)
    {
        foreach (var warning in warnings)
        {
            events.Emit(new Diagnosed(warning));
        }
    }

    /// <summary>Whether the command's value is in range. If not, the command is refused.</summary>
    public bool RequireRange(Command command, string what, int min, int max)
    {
        if (command.Value >= min && command.Value <= max)
        {
            return true;
        }

        Refuse(
            command,
            Feedback.CommandError,
            new(
                DiagnosticCodes.OutOfRange,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{what} {command.Value} in {Notation.Quote(command.Text)} is out of range, so nothing changes"
                ),
                string.Create(CultureInfo.InvariantCulture, $"send a value from {min} to {max}")
            )
        );
        return false;
    }

    // A host may go on with a format that it left open itself, but then it sends no system command.
    private static bool IsForeignToFormat(Command command) => command.Text is [Octet.Stx];

    private bool IsAnswered(Command command) => IsFeedbackOn && command.Verb != Verb.Panel && !Lost.IsCutOff(command);
}
