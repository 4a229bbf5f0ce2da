using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>What the conditions share in which the printer has been used before.</summary>
internal static class LeftState
{
    /// <summary>The plan, with a printer that an earlier host has sent this job to.</summary>
    public static HostPlan After(string job, HostPlan plan)
    {
        var journal = new Journal(Retention.LastLabel);
        var printer = new VirtualPrinter(plan.Printer, outputFolder: null, journal);
        printer.Send(JobFile.FromText(job).Bytes);
        printer.HangUp();
        printer.Finish();
        return plan with { Printer = plan.Printer with { Leftovers = journal.Leftovers } };
    }

    /// <summary>Names the setting that a failed run shows to be the cause, or else all that was left.</summary>
    public static Diagnosis Diagnose(string user, HostRun run, HostRun baseline)
    {
        var left = run.Plan.Printer.Leftovers!;
        if (run.Main.HasMoreOften(DiagnosticCodes.ImageCorrupted, baseline.Main))
        {
            return new(
                $"Immediate commands were left on by {user}, so the printer took bytes out of an 8-bit image.",
                "Send <STX>H<SOH>D before the image. That turns them off, whether they were on or not."
            );
        }

        if (IsMetricMoreOften(run, baseline))
        {
            return new(
                $"The printer was left in metric units by {user}, "
                    + "and the host takes hundredths of an inch for granted.",
                "Send <STX>n before the first length."
            );
        }

        if (!left.Settings.FeedsToCut && run.Main.LeavesStripUncut && !baseline.Main.LeavesStripUncut)
        {
            return new(
                $"Feeding to the cut was left off by {user}, so the labels came out as one strip.",
                "Send <STX>c at the start, which turns it on again."
            );
        }

        var (states, commands) = Describe(left);
        return new(
            $"The printer was left by {user} with {states}. The host takes the power-up state for granted.",
            $"At the start, set all that the host depends on: {commands}."
        );
    }

    private static bool IsMetricMoreOften(HostRun run, HostRun baseline) =>
        run.Main.Labels.Zip(baseline.Main.Labels).Any(pair => IsMetric(pair.First) && !IsMetric(pair.Second));

    private static bool IsMetric(PrintedLabel label) =>
        label.Label.Settings.Length.Unit == Unit.TenthMillimetre
        || label.Label.Fields.Any(placed => placed.Source.Placement.Unit == Unit.TenthMillimetre);

    private static (string States, string Commands) Describe(Leftovers left)
    {
        var settings = left.Settings;
        (bool IsLeft, string State, string Command)[] all =
        [
            (left.IsFeedbackOn, "feedback on", "<STX>A or <STX>a before any other command"),
            (left.IsImmediateOn, "immediate commands on", "<STX>H"),
            (left.IsPaused, "printing paused", "<SOH>B if the status shows a pause"),
            (settings.Unit == Unit.TenthMillimetre, "metric units", "<STX>n or <STX>m"),
            (!settings.FeedsToCut, "no feed to the cut", "<STX>c or <STX>C"),
            (settings.Heat != 0, "another heat", "<STX>b"),
            (settings.ShiftDown != 0 || settings.ShiftRight != 0, "a shift", "<STX>O and <STX>o"),
            (settings.Length.Value != 0 || settings.Gap.Value != 0, "a label length or a gap", "<STX>P and <STX>S"),
            (left.HasImages, "stored images", "<STX>Q before storing images"),
            (left.HasFormat, "a stored format", "the format and its quantity"),
        ];
        var found = Array.FindAll(all, one => one.IsLeft);
        return (
            string.Join(", ", found.Select(one => one.State).DefaultIfEmpty("no setting changed")),
            string.Join("; ", found.Select(one => one.Command).DefaultIfEmpty("its units, its images and its format"))
        );
    }
}
