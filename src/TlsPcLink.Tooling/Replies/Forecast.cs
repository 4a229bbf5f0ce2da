using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;

namespace TlsPcLink.Tooling.Replies;

/// <summary>All that the emulator answers to one command: its data, then its feedback characters.</summary>
internal sealed class Answer(Command cause, Unit unit, Diagnostic? error)
{
    public Command Cause { get; } = cause;

    public Unit Unit { get; } = unit;

    /// <summary>Why the emulator refused the command, if it did.</summary>
    public Diagnostic? Error { get; set; } = error;

    /// <summary>The bytes that followed a rejected command.</summary>
    public ErrorRun? Run { get; set; }

    /// <summary>The command in the notation.</summary>
    public string Spelling => CommandWords.Spell(Cause, Run);

    public List<byte> Bytes { get; } = [];

    /// <summary>More than one in an error run.</summary>
    public int FeedbackCount { get; set; }
}

/// <summary>
/// A printer that draws nothing and runs in virtual time, to tell which commands are answered and in what order.
/// Replies carry no sign of what they answer, so this is how another printer's are matched with their commands.
/// </summary>
internal sealed class Forecast : IPrinterListener
{
    private long labels;
    private Diagnostic? lastError;

    public Forecast(PrinterSetup setup) => Printer = new Printer(setup, this);

    public Printer Printer { get; }

    /// <summary>Where the next byte sent will be.</summary>
    public Position Next { get; private set; } = new(1, 0);

    /// <summary>
    /// Called wherever a running printer would let its panel in, with the number of labels printed so far.
    /// </summary>
    public Action<long>? BetweenLabels { get; set; }

    /// <summary>Where its labels are drawn, if they are wanted after all.</summary>
    public LabelOutput? Output { get; init; }

    public List<Answer> Answers { get; } = [];

    /// <summary>The bytes of all the answers.</summary>
    public List<byte> Bytes { get; } = [];

    /// <summary>How long a real printer would have moved its media so far.</summary>
    public TimeSpan PrintingTime { get; private set; }

    public void Forget()
    {
        Answers.Clear();
        Bytes.Clear();
    }

    /// <summary>Puts bytes on the cable. The printer takes them at the next wait.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        Printer.Receive(Next, bytes);
        Next = Next.Plus(bytes.Length);
    }

    public void HangUp()
    {
        Printer.EndInput(Next);
        Next = new Position(Next.Connection + 1, 0);
        Wait(TimeSpan.Zero);
    }

    public void Wait(TimeSpan time)
    {
        Printer.Advance(time);
        while (Printer.Run())
        {
            BetweenLabels?.Invoke(labels);
        }
    }

    /// <summary>Waits for the next thing to happen by itself. False if nothing will.</summary>
    public bool WaitForNext()
    {
        if (Printer.NextDeadline is not { } deadline)
        {
            return false;
        }

        Wait(deadline - Printer.Clock);
        return true;
    }

    void IPrinterListener.OnCommand(Command command) => lastError = null;

    void IPrinterListener.OnErrorRun(ErrorRun run)
    {
        if (Answers is [.., var last] && last.Cause == run.Command)
        {
            last.Run = run;
        }
    }

    void IPrinterListener.OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        if (Answers is not [.., var last] || last.Cause != cause || cause.Verb == Verb.Panel)
        {
            last = new Answer(cause, Printer.Memory.Settings.Unit, lastError);
            Answers.Add(last);
        }

        Bytes.AddRange(bytes);
        last.Bytes.AddRange(bytes);
        last.FeedbackCount += bytes.Length == 1 ? 1 : 0;
        lastError = null;
    }

    void IPrinterListener.OnDiagnostic(Diagnostic diagnostic)
    {
        if (diagnostic.Severity != Severity.Error)
        {
            return;
        }

        // An error may be explained only after its first reply.
        if (Answers is [.., { Error: null, Cause: BadCommand rejected } last] && rejected.Fault == diagnostic.Position)
        {
            last.Error = diagnostic;
        }
        else
        {
            lastError = diagnostic;
        }
    }

    Problem? IPrinterListener.OnLabel(Label label)
    {
        var model = Printer.Setup.Model;
        labels++;
        Output?.Add(label);
        PrintingTime += model.TimeToMove(label.Height + label.Settings.Gap.ToDots(model));
        return null;
    }

    void IPrinterListener.OnCut() => Output?.Cut();
}
