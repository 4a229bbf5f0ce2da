using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>Sends one job to a fresh printer and hangs up, in virtual time.</summary>
internal static class JobRunner
{
    /// <summary>A repair to the job's file is reported with <paramref name="repairs"/> as its severity.</summary>
    public static void Run(
        Job job,
        PrinterSetup setup,
        ILabelStore store,
        PrinterObserver observer,
        Severity repairs = Severity.Warning
    )
    {
        var labels = new LabelCounter();
        var engine = new PrintEngine(setup, store, observer, labels);
        var (start, end) = (new Position(1, 0), new Position(1, job.Bytes.Length));
        foreach (var (offset, problem) in job.Repairs)
        {
            engine.Report(repairs, start.Plus(offset), problem);
        }

        engine.Receive(start, job.Bytes);
        engine.EndInput(end);
        do
        {
            engine.AdvanceTo(engine.Printer.NextDeadline ?? default);
        } while (engine.Run() || engine.Printer.NextDeadline is not null);

        engine.Finish();
        if (engine.Printer.Mechanism.Working is { } held)
        {
            engine.Report(
                Severity.Warning,
                held.Start,
                new(DiagnosticCodes.LeftPaused, "the job ends with this print still paused", "resume with <SOH>B")
            );
        }

        if (labels.Count == 0)
        {
            engine.Report(
                Severity.Warning,
                end,
                new(
                    DiagnosticCodes.NothingPrinted,
                    "the job prints nothing",
                    "mend any error above, and print with E or <STX>G"
                )
            );
        }
    }

    private sealed class LabelCounter : PrinterObserver
    {
        public int Count { get; private set; }

        public override void OnLabel(PrintedLabel label) => Count++;
    }
}
