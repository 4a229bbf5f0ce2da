using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>
/// A printer with its rasterizer, its store and its observers. Every line and every job file goes through this one path,
/// so no two can disagree. It is for one thread at a time.
/// </summary>
internal sealed class PrintEngine : IPrinterListener
{
    private readonly PrinterModel model;
    private readonly ILabelStore store;
    private readonly PrinterObserver[] observers;
    private readonly Rasterizer rasterizer;
    private readonly PngWriter png;
    private readonly StripBuilder strips = new();
    private readonly Dictionary<(int Field, string Code), Diagnostic> flawsOfBatch = [];
    private Command? batch;

    public PrintEngine(PrinterSetup setup, ILabelStore store, params PrinterObserver[] observers)
    {
        (model, this.store, this.observers) = (setup.Model, store, observers);
        rasterizer = new Rasterizer(model);
        png = new PngWriter(model.DotsPerInch);
        Printer = new Printer(setup, this);
    }

    /// <summary>For looking at. What changes it goes through the engine, so that observers see it.</summary>
    public Printer Printer { get; }

    public void Receive(Position start, ReadOnlySpan<byte> bytes)
    {
        foreach (var observer in observers)
        {
            observer.OnInput(bytes);
        }

        Printer.Receive(start, bytes);
    }

    public void EndInput(Position at)
    {
        Tell(at, static (observer, _) => observer.OnHangUp());
        Printer.EndInput(at);
    }

    public string? Operate(PanelAction action)
    {
        Tell(action, static (observer, action) => observer.OnPanel(action));
        return Printer.Operate(action);
    }

    public void AdvanceTo(TimeSpan clock)
    {
        if (clock > Printer.Clock)
        {
            Printer.Advance(clock - Printer.Clock);
            Tell(clock, static (observer, clock) => observer.OnTime(clock));
        }
    }

    /// <inheritdoc cref="Printer.Run"/>
    public bool Run()
    {
        var hasMore = Printer.Run();
        if (!hasMore)
        {
            store.Rest();
            Tell(hasMore, static (observer, _) => observer.OnRest());
        }

        return hasMore;
    }

    /// <summary>At the very end: saves a strip that was never fed to the cut, as someone would tear it off.</summary>
    public void TearOff()
    {
        if (strips.IsOpen)
        {
            Report(
                Severity.Warning,
                batch!.Start,
                new(DiagnosticCodes.StripNotCut, "the last strip was never fed to the cut", "end the job with <STX>c")
            );
            Printer.Mechanism.Cut();
        }

        store.Rest();
    }

    public void OnCommand(Command command) =>
        Tell((command, Printer.Memory.Settings.Unit), static (observer, seen) =>
            observer.OnCommand(seen.command, seen.Unit)
        );

    public void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        foreach (var observer in observers)
        {
            observer.OnReply(cause, bytes);
        }
    }

    public void OnDiagnostic(Diagnostic diagnostic) =>
        Tell(diagnostic, static (observer, diagnostic) => observer.OnDiagnostic(diagnostic));

    public string? OnLabel(Label label)
    {
        Bitmap dots;
        PrintedLabel printed;
        try
        {
            dots = rasterizer.Draw(label);
            NoteFlaws(label);
            printed = new PrintedLabel(label, png.Write(dots), model);
            store.Save(printed);
        }
        catch (Exception failure)
            when (FileErrors.IsAboutFiles(failure) || failure is TypeInitializationException or DllNotFoundException)
        {
            return FileErrors.Reason(failure.GetBaseException());
        }

        if (label.Stock.IsContinuous)
        {
            AddToStrip(printed, dots);
        }

        Tell(printed, static (observer, label) => observer.OnLabel(label));
        return null;
    }

    public void OnCut()
    {
        var strip = strips.Cut(png);
        try
        {
            store.Save(strip);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            Report(
                Severity.Error,
                batch!.Start,
                new(
                    DiagnosticCodes.NotSaved,
                    $"the strip could not be saved, though its labels were: {FileErrors.Reason(failure)}",
                    "make room in the output folder or make it writable"
                )
            );
            return;
        }

        Tell(strip, static (observer, strip) => observer.OnStrip(strip));
    }

    public void Report(Severity severity, Position at, Problem problem) =>
        OnDiagnostic(new Diagnostic(severity, at, problem));

    private void AddToStrip(PrintedLabel label, Bitmap dots)
    {
        var gap = label.Label.Settings.Gap.ToDots(model);
        if (strips.IsOpen && strips.Length + gap + dots.Height > Limits.StripLengthDots)
        {
            Report(
                Severity.Warning,
                label.Label.Cause.Start,
                new(
                    DiagnosticCodes.StripTooLong,
                    $"the strip is over {Limits.StripLengthDots} dots long, so it goes on in the next picture",
                    "print smaller batches, or cut with <STX>c"
                )
            );
            OnCut();
        }

        strips.Add(label, dots, gap);
    }

    // Each flaw is reported once in a batch, but noted on every label that has it.
    private void NoteFlaws(Label label)
    {
        if (batch != label.Cause)
        {
            batch = label.Cause;
            flawsOfBatch.Clear();
        }

        for (var i = 0; i < rasterizer.Flaws.Count; i++)
        {
            var (index, problem) = rasterizer.Flaws[i];
            ref var field = ref label.Fields[index];
            var isNew = !flawsOfBatch.TryGetValue((index, problem.Code), out var warning);
            if (warning?.Problem != problem)
            {
                flawsOfBatch[(index, problem.Code)] = warning = new Diagnostic(
                    Severity.Warning,
                    field.Source.Record.Start,
                    problem
                );
            }

            field = field with { Warnings = [.. field.Warnings, warning] };
            if (isNew)
            {
                OnDiagnostic(warning);
            }
        }
    }

    private void Tell<T>(T news, Action<PrinterObserver, T> tell)
    {
        foreach (var observer in observers)
        {
            tell(observer, news);
        }
    }
}
