using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>
/// Connects a printer to drawing, saving and the stream of events. Every port, job file, replay and forecast goes
/// through this one path, so no two can disagree. It is for one thread at a time.
/// </summary>
internal sealed class PrintEngine : IEventSink
{
    private readonly ILabelStore store;
    private readonly IEventSink events;
    private readonly Pictures? pictures;
    private readonly LabelDrawer drawer;
    private readonly LabelSaver saver;
    private readonly bool drawsAhead;
    private readonly LostInput lostInput = new();

    public PrintEngine(PrinterSetup setup, ILabelStore store, Drawing drawing, IEventSink events)
    {
        this.store = store;
        this.events = events;
        pictures = drawing == Drawing.None ? null : new Pictures(setup.Model, wantsPng: drawing == Drawing.Png);
        drawer = new LabelDrawer(pictures, events);
        saver = new LabelSaver(setup.Model, store, events);
        Printer = new Printer(setup, this, Print);

        // A second thread only helps while the first waits for a folder, and the next label is due at once.
        drawsAhead = store is not NumberingStore && !setup.RealTiming;
    }

    /// <summary>For reading. Changes go through the engine, so that they become events.</summary>
    public Printer Printer { get; }

    public void Emit(PrinterEvent happened)
    {
        if (happened is Diagnosed(var diagnostic))
        {
            EmitIfAny(lostInput.Reattribute(diagnostic));
            return;
        }

        events.Emit(happened);
        if (happened is StripEnded(var isCut))
        {
            saver.SaveStrip(isCut);
        }
        else if (happened is FedBlank(var dots))
        {
            saver.NoteFeed(dots);
        }
        else if (happened is CablePulled(var end))
        {
            NoteLoss(end, new PossibleLoss(FaultKind.Of(Fault.CablePulled).Problem, IsLikely: false));
        }
    }

    /// <summary>The bytes must not change afterwards.</summary>
    public void Receive(Position start, ReadOnlyMemory<byte> bytes)
    {
        events.Emit(new InputArrived(bytes) { Start = start });
        Printer.Receive(start, bytes.Span);
    }

    public void EndInput(Position at, bool wasBrokenOff = false)
    {
        events.Emit(new InputEnded(at, wasBrokenOff));
        Printer.EndInput(at);
    }

    public PanelResult Operate(PanelAction action)
    {
        events.Emit(new PanelUsed(action, Printer.CaptureState()));
        return Printer.Operate(action);
    }

    public void AdvanceTo(TimeSpan clock)
    {
        if (clock > Printer.Clock)
        {
            Printer.Advance(clock - Printer.Clock);
            events.Emit(new ClockMoved(clock));
        }
    }

    /// <inheritdoc cref="Printer.Run"/>
    public bool Run()
    {
        try
        {
            var hasMoreWork = Printer.Run();
            EndSlice(hasMoreWork);
            return hasMoreWork;
        }
        catch
        {
            // A sink may end the job, and with it the process, by throwing.
            pictures?.StopDrawingAhead();
            throw;
        }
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
            events.Report(Severity.Warning, print.Start, problem);
            Printer.Mechanism.EndStrip(isCut: false);
        }

        var last = Printer.CaptureState();
        Printer.DiscardInput(DiscardCause.Stop);
        EndSlice(hasMoreWork: false);
        events.Emit(new Stopped(last, Printer.CaptureLeftovers()));
    }

    /// <summary>The port may have lost the end of what was sent. With no loss, the host has carried on.</summary>
    public void NoteLoss(Position at, PossibleLoss? loss) => EmitIfAny(lostInput.Note(at, loss));

    private Problem? Print(Label label)
    {
        var drawn = drawer.Draw(label);
        if (drawsAhead)
        {
            pictures?.DrawAheadOf(label, Printer.Mechanism.LabelsLeftInBatch - 1);
        }

        return saver.Save(drawn);
    }

    private void EmitIfAny(Diagnostic? diagnostic)
    {
        if (diagnostic is not null)
        {
            events.Emit(new Diagnosed(diagnostic));
        }
    }

    private void EndSlice(bool hasMoreWork)
    {
        if (!hasMoreWork)
        {
            store.CloseFiles();
            pictures?.StopDrawingAhead();
        }

        events.Emit(new SliceEnded(hasMoreWork));
    }
}
