using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;

namespace TlsPcLink;

/// <summary>
/// Runs jobs with no port and no thread: each goes to a fresh printer and hangs up, in virtual time. Their labels are
/// numbered as one sequence, and go to the output folder if there is one.
/// </summary>
internal sealed class JobRunner(string? outputFolder = null)
{
    private ILabelStore? store;

    /// <summary>How much it matters that a job's file had to be repaired.</summary>
    public Severity RepairSeverity { get; init; } = Severity.Warning;

    /// <summary>A sink is called on this thread, after the journal, and may end the job by throwing.</summary>
    public void Run(Job job, PrinterSetup setup, Journal journal, params IEventSink[] sinks)
    {
        NativeSkia.RequireForFontsOf(setup.Model);
        store ??= VirtualPrinter.StoreIn(outputFolder);
        var drawing = outputFolder is not null || journal.Retention.KeepsPictures ? Drawing.Png : Drawing.Dots;
        var printer = new VirtualPrinter(setup, store, drawing, [journal, .. sinks]);
        foreach (var (offset, problem) in job.Repairs)
        {
            printer.Report(RepairSeverity, printer.Next.Plus(offset), problem);
        }

        printer.Send(job.Bytes);
        var end = printer.Next;
        printer.HangUp();
        printer.Finish();
        if (printer.Working is { } held)
        {
            var paused = new Problem(
                DiagnosticCodes.LeftPaused,
                "the job ends with this print still paused",
                "resume with <SOH>B"
            );
            printer.Report(Severity.Warning, held.Start, paused);
        }

        if (journal.Labels.Added == 0)
        {
            var nothing = new Problem(
                DiagnosticCodes.NothingPrinted,
                "the job prints nothing",
                "fix any error above, and print with E or <STX>G"
            );
            printer.Report(Severity.Warning, end, nothing);
        }
    }
}
