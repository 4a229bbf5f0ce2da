using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>
/// Connects a printer to drawing, saving and publishing. Every line and every job file goes through this one path, so
/// no two can disagree. It is for one thread at a time.
/// </summary>
internal sealed class PrintEngine : IPrinterListener
{
    private readonly ILabelStore store;
    private readonly Publisher publisher;
    private readonly LabelDrawer drawer;
    private readonly LabelSaver saver;
    private readonly LostInput lostInput = new();

    public PrintEngine(PrinterSetup setup, ILabelStore store, Publisher publisher, bool writesPng = true)
    {
        this.store = store;
        this.publisher = publisher;
        drawer = new LabelDrawer(setup.Model, publisher.OnDiagnostic) { WritesPng = writesPng };
        saver = new LabelSaver(setup.Model, store, publisher);
        Printer = new Printer(setup, this);
    }

    /// <summary>An engine on its caller's thread. An exception in an observer goes to that caller.</summary>
    public PrintEngine(PrinterSetup setup, ILabelStore store, params PrinterObserver[] observers)
        : this(setup, store, new Publisher(observers, containsFailures: false)) { }

    /// <summary>For reading. Changes go through the engine, so that observers see them.</summary>
    public Printer Printer { get; }

    public void NoteHost(int connection, string port) => publisher.OnHost(connection, port);

    public void Receive(Position start, ReadOnlySpan<byte> bytes)
    {
        publisher.OnInput(bytes);
        Printer.Receive(start, bytes);
    }

    public void EndInput(Position at, bool wasReset = false)
    {
        publisher.OnHangUp(at, wasReset);
        Printer.EndInput(at);
    }

    /// <inheritdoc cref="Printer.Operate"/>
    public string? Operate(PanelAction action)
    {
        publisher.OnPanel(action);
        if (action is PanelAction.Reset)
        {
            publisher.OnReset(Printer.CaptureState());
        }

        return Printer.Operate(action);
    }

    public void AdvanceTo(TimeSpan clock)
    {
        if (clock > Printer.Clock)
        {
            Printer.Advance(clock - Printer.Clock);
            publisher.OnTime(clock);
        }
    }

    /// <inheritdoc cref="Printer.Run"/>
    public bool Run()
    {
        var hasMoreWork = Printer.Run();
        EndSlice(hasMoreWork);
        return hasMoreWork;
    }

    /// <summary>The printer is being put away. A strip that was never fed to the cut is saved as it is.</summary>
    public void Finish()
    {
        if (saver.LastPrintOnStrip is { } print)
        {
            var problem = new Problem(
                DiagnosticCodes.StripNotCut,
                "the last strip was never fed to the cut",
                "end the job with <STX>c"
            );
            Report(Severity.Warning, print.Start, problem);
            Printer.Mechanism.Cut();
        }

        EndSlice(hasMoreWork: false);
        publisher.OnStop(Printer.CaptureState());
    }

    public void Report(Severity severity, Position at, Problem problem) => publisher.Report(severity, at, problem);

    /// <summary>The port may have lost the end of what was sent. With no loss, the host has carried on.</summary>
    public void NoteLoss(Position at, PossibleLoss? loss) => Publish(lostInput.Note(at, loss));

    void IPrinterListener.OnCommand(Command command) => publisher.OnCommand(command, Printer.Memory.Settings.Unit);

    void IPrinterListener.OnErrorRun(ErrorRun run) => publisher.OnErrorRun(run);

    void IPrinterListener.OnReply(Command cause, ReadOnlySpan<byte> bytes) => publisher.OnReply(cause, bytes);

    void IPrinterListener.OnDiagnostic(Diagnostic diagnostic) => Publish(lostInput.Reattribute(diagnostic));

    Problem? IPrinterListener.OnLabel(Label label) => saver.Save(drawer.Draw(label));

    void IPrinterListener.OnCut() => saver.CutStrip();

    private void Publish(Diagnostic? diagnostic)
    {
        if (diagnostic is not null)
        {
            publisher.OnDiagnostic(diagnostic);
        }
    }

    private void EndSlice(bool hasMoreWork)
    {
        if (!hasMoreWork)
        {
            store.CloseFiles();
        }

        publisher.OnSliceEnd(hasMoreWork);
    }
}
