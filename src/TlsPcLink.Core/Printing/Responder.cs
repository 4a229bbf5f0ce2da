using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Every reply goes through here, so that each error reply comes with a diagnostic.</summary>
internal sealed class Responder(IPrinterListener listener, Hardware hardware)
{
    public bool IsFeedbackOn { get; set; }

    public long BytesSent { get; private set; }

    public Diagnostic? LastError { get; private set; }

    /// <summary>Data is sent whether feedback is on or off.</summary>
    public void Send(Command command, ReadOnlySpan<byte> data)
    {
        BytesSent += data.Length;
        listener.OnReply(command, data);
    }

    public void Answer(Command command, Feedback feedback = Feedback.NoError)
    {
        if (IsAnswered(command))
        {
            Send(command, [(byte)feedback]);
        }
    }

    public void Refuse(Command command, Feedback feedback, Problem problem, Position? at = null)
    {
        LastError = new Diagnostic(Severity.Error, at ?? command.Start, problem);
        listener.OnDiagnostic(LastError);
        Answer(command, feedback);
        if (IsAnswered(command))
        {
            hardware.NoteFeedbackSent(feedback);
        }
    }

    public void Warn(Position at, Problem problem) =>
        listener.OnDiagnostic(new Diagnostic(Severity.Warning, at, problem));

    public void Warn(Diagnostic[] warnings)
    {
        foreach (var warning in warnings)
        {
            listener.OnDiagnostic(warning);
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

    private bool IsAnswered(Command command) => IsFeedbackOn && command.Verb != Verb.Panel;
}
