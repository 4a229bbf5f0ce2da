using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;

namespace TlsPcLink.Emulator;

/// <summary>
/// A printer with no port and no thread, in virtual time. It works only while its caller waits, and a sink's exception
/// goes to that caller.
/// </summary>
internal sealed class VirtualPrinter
{
    private readonly PrintEngine engine;

    /// <summary>With a folder, it draws its labels and saves them there. Without one, it draws nothing.</summary>
    public VirtualPrinter(PrinterSetup setup, string? outputFolder, params IEventSink[] sinks)
        : this(setup, StoreIn(outputFolder), outputFolder is null ? Drawing.None : Drawing.Png, sinks) { }

    public VirtualPrinter(PrinterSetup setup, ILabelStore store, Drawing drawing, params IEventSink[] sinks)
    {
        if (drawing != Drawing.None)
        {
            NativeSkia.RequireForFontsOf(setup.Model);
        }

        engine = new PrintEngine(setup, store, drawing, new EventStream(sinks) { PassesFailuresOn = true });
    }

    /// <summary>Where the next byte sent will be.</summary>
    public Position Next { get; private set; } = new(1, 0);

    public PrinterState State => engine.Printer.CaptureState();

    public TimeSpan Clock => engine.Printer.Clock;

    /// <inheritdoc cref="Printer.NextDeadline"/>
    public TimeSpan? NextDeadline => engine.Printer.NextDeadline;

    public long BytesOnCable => engine.Printer.BytesOnCable;

    /// <summary>The print or feed that has not been answered yet.</summary>
    public Command? Working => engine.Printer.Mechanism.Working;

    /// <inheritdoc cref="Printer.HostIgnoresCts"/>
    public bool HostIgnoresCts
    {
        get => engine.Printer.HostIgnoresCts;
        set => engine.Printer.HostIgnoresCts = value;
    }

    /// <summary>Called wherever a running printer would let its panel in.</summary>
    public Action? BetweenSlices { get; set; }

    public static ILabelStore StoreIn(string? folder) =>
        folder is null ? new NumberingStore() : new LabelFolder(folder);

    /// <summary>Puts bytes on the cable. The printer takes them at the next wait.</summary>
    public void Send(ReadOnlyMemory<byte> bytes)
    {
        engine.Receive(Next, bytes);
        Next = Next.Plus(bytes.Length);
    }

    /// <summary>The same, for bytes that stand at this position.</summary>
    public void Send(Position start, ReadOnlyMemory<byte> bytes)
    {
        Next = start;
        Send(bytes);
    }

    /// <inheritdoc cref="Printer.Run"/>
    public bool Run() => engine.Run();

    /// <summary>What is sent after this comes by a new connection.</summary>
    public void HangUp()
    {
        engine.EndInput(Next);
        Next = new Position(Next.Connection + 1, 0);
    }

    public void Operate(PanelAction action) => engine.Operate(action);

    public void Report(Severity severity, Position at, Problem problem) => engine.Report(severity, at, problem);

    public void Wait(TimeSpan time)
    {
        engine.AdvanceTo(engine.Printer.Clock + time);
        while (engine.Run())
        {
            BetweenSlices?.Invoke();
        }
    }

    /// <summary>Waits for the next thing to happen by itself. False if nothing will.</summary>
    public bool WaitForNext()
    {
        if (engine.Printer.NextDeadline is not { } deadline)
        {
            return false;
        }

        Wait(deadline - engine.Printer.Clock);
        return true;
    }

    /// <summary>Does one slice of work, or moves on to the next deadline. False once it is idle or paused.</summary>
    public bool Step()
    {
        if (engine.Run())
        {
            return true;
        }

        var deadline = engine.Printer.NextDeadline;
        engine.AdvanceTo(deadline ?? default);
        return deadline is not null;
    }

    /// <summary>Does all that is left to do, and puts the printer away.</summary>
    public void Finish()
    {
        while (Step()) { }

        engine.Finish();
    }
}
