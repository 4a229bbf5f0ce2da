using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>The printer is as the same host left it, with its images, its format and its settings.</summary>
internal sealed class RunAgain() : Condition("run-again")
{
    public override HostPlan ApplyTo(HostPlan plan, HostRun baseline) =>
        plan with
        {
            Printer = plan.Printer with { Leftovers = baseline.Main.Journal.Leftovers },
        };

    public override Diagnosis Diagnose(HostRun run, HostRun baseline)
    {
        if (run.Main.HasMoreOften(DiagnosticCodes.ImageExists, baseline.Main))
        {
            return new(
                "Its images were still stored from its last run, so storing them again got 4.",
                "Delete the images with <STX>Q before storing them."
            );
        }

        if (run.Main.HasMoreOften(DiagnosticCodes.ImageTooLarge, baseline.Main))
        {
            return new(
                "Its last run's images still used the memory, so storing one got 3.",
                "Free the memory with <STX>Q before storing images."
            );
        }

        return run.Plan.Printer.Leftovers!.IsInFormat
            ? new("Its last run left a label format open.", "End each format with E or X.")
            : LeftState.Diagnose("its own last run", run, baseline);
    }
}
