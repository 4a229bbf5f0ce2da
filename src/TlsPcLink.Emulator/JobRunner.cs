using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;

namespace TlsPcLink;

/// <summary>
/// Runs jobs with no line and no thread: each goes to a fresh printer and hangs up, in virtual time. Their labels are
/// numbered as one sequence, and go to the output folder if there is one.
/// </summary>
internal sealed class JobRunner(string? outputFolder = null)
{
    private ILabelStore? store;

    /// <summary>How much it matters that a job's file had to be repaired.</summary>
    public Severity RepairSeverity { get; init; } = Severity.Warning;

    /// <summary>The observer is called on this thread, and may end the job by throwing.</summary>
    public void Run(Job job, PrinterSetup setup, PrinterObserver observer)
    {
        NativeSkia.RequireForFontsOf(setup.Model);
        store ??= outputFolder is null ? new NumberingStore() : new LabelFolder(outputFolder);
        var labels = new LabelCounter();
        var engine = new PrintEngine(setup, store, observer, labels);
        var start = new Position(1, 0);
        var end = start.Plus(job.Bytes.Length);
        foreach (var (offset, problem) in job.Repairs)
        {
            engine.Report(RepairSeverity, start.Plus(offset), problem);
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
            var paused = new Problem(
                DiagnosticCodes.LeftPaused,
                "the job ends with this print still paused",
                "resume with <SOH>B"
            );
            engine.Report(Severity.Warning, held.Start, paused);
        }

        if (labels.Count == 0)
        {
            var nothing = new Problem(
                DiagnosticCodes.NothingPrinted,
                "the job prints nothing",
                "fix any error above, and print with E or <STX>G"
            );
            engine.Report(Severity.Warning, end, nothing);
        }
    }

    private sealed class LabelCounter : PrinterObserver
    {
        public int Count { get; private set; }

        public override void OnLabel(PrintedLabel label) => Count++;
    }
}
