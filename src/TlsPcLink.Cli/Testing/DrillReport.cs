using System.Globalization;
using System.Text.RegularExpressions;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Cli.Testing;

/// <summary>What <c>drill</c> prints at its end: the grid, each kind of failure, and the sum.</summary>
/// <param name="plan">How the host was run.</param>
/// <param name="drill">The drill, which has ended.</param>
/// <param name="givenOptions">Those that <c>test</c> takes too, as the user gave them.</param>
internal sealed partial class DrillReport(HostPlan plan, Drill drill, string[] givenOptions)
{
    private const int ColumnsInGrid = 8;
    private const int ShownReports = 10;
    private const string GoldenFolder = "drill-labels";

    // test can neither reset nor restart a host, and it forgives nothing that varies.
    private bool RepeatsWithTest =>
        plan is { Before: null, Restarts: false }
        && !drill.Baseline.Labels.HasVaryingFields
        && !drill.Baseline.HasVaryingOrder
        && !plan.Printer.Stock.IsContinuous;

    public void Show(Trial[] trials)
    {
        var columns = trials.Select(ColumnOf).Distinct().Order();
        foreach (var shown in columns.Chunk(ColumnsInGrid))
        {
            ShowGrid(trials, shown);
        }

        var failures = Array.FindAll(trials, trial => trial.HasFailed);
        foreach (var kind in failures.GroupBy(trial => (trial.Verdict, trial.Cure)).OrderBy(kind => kind.Key.Verdict))
        {
            ShowFailure([.. kind]);
        }

        ShowReports(trials);
        foreach (
            var alike in trials
                .Where(trial => trial is { HasFailed: false, Labels.Note: not null })
                .GroupBy(trial => ShapeOf(trial.Labels.Note!))
        )
        {
            ShowEntry("note", [.. alike], alike.First(), [alike.First().Labels.Note!]);
        }

        if (failures.Length > 0 && RepeatsWithTest)
        {
            var approve = CommandLine("test", "--golden", GoldenFolder, "--update");
            Terminal.Say($"Before you repeat one, approve the sound run: {approve}");
        }

        var counts = trials
            .CountBy(trial => trial.Verdict)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {Trial.NameOf(count.Key)}");
        Terminal.Say($"{failures.Length} of {Words.Count(trials.Length, "run")} failed: {string.Join(", ", counts)}.");
    }

    /// <summary>What the drill has left out, or could not check.</summary>
    public IEnumerable<string> Limits()
    {
        var baseline = drill.Baseline;
        foreach (var pattern in drill.IgnoredFields.All)
        {
            var fields = baseline.Labels.All.SelectMany(label => label.Fields);
            var count = fields.Count(printed => drill.IgnoredFields.Find(printed.Data) == pattern);
            yield return $"Ignored the data of {Words.Count(count, "field")} for '{pattern}'.";
        }

        if (baseline.Labels.AreOnlyCounted)
        {
            yield return "Only ignored fields tell some labels apart, so those were just counted. "
                + "Give the host the same values in each run to check them in full.";
        }

        if (baseline.StripLikeness != StripLikeness.OrderAndPitch)
        {
            var what = baseline.StripLikeness == StripLikeness.Pitch ? "their order was" : "they were";
            yield return $"The strips differ between sound runs, so {what} not compared.";
        }
    }

    public Suite ToSuite(Trial[] trials) => new("drill", [.. trials.Select(ToOutcome)], []);

    private static (bool OutlastsRetry, int Position, string Target) ColumnOf(Trial trial) =>
        (trial.Strike.OutlastsRetry, trial.Strike.Fault.AfterLabels, trial.Strike.Target);

    // Failures are in capitals, so that they stand out with no colour.
    private static void ShowGrid(Trial[] trials, (bool OutlastsRetry, int Position, string Target)[] columns)
    {
        ShowRow("before", columns.Select(column => $"{column.Target}{(column.OutlastsRetry ? ", lasting" : "")}"));
        foreach (var fault in trials.GroupBy(trial => trial.Strike.FaultName))
        {
            var cells = columns.Select(column => fault.FirstOrDefault(trial => ColumnOf(trial) == column));
            ShowRow(
                fault.Key,
                cells.Select(trial =>
                    trial is { HasFailed: true } ? trial.VerdictName.ToUpperInvariant() : trial?.VerdictName
                )
            );
        }

        Terminal.Say("");
    }

    private static void ShowRow(string title, IEnumerable<string?> cells) =>
        Terminal.Say($"{title, -18}{string.Concat(cells.Select(cell => $"{cell, -12}"))}".TrimEnd());

    private static void ShowReports(Trial[] trials)
    {
        var kinds = trials
            .Where(trial => trial.Verdict == Verdict.Reported)
            .GroupBy(trial => (trial.ExitCode, ShapeOf(trial.LastLine ?? "")))
            .ToList();

        // A crash is most often the rare kind.
        foreach (var alike in kinds.OrderBy(kind => kind.Count()).Take(ShownReports))
        {
            ShowEntry("reported", [.. alike], alike.First(), [alike.First().Report]);
        }

        if (kinds.Count > ShownReports)
        {
            Terminal.Say($"{kinds.Count - ShownReports} more kinds of report are in --json and --junit.");
        }
    }

    private static void ShowEntry(string kind, Trial[] alike, Trial example, IEnumerable<string> lines)
    {
        var others = alike.Length > 1 ? $", and {Words.Count(alike.Length - 1, "more run")}" : "";
        Terminal.Say($"{kind}: {example.Strike.Title}{others}");
        foreach (var line in lines)
        {
            Terminal.Say($"  {line}");
        }

        Terminal.Say("");
    }

    private static string ShapeOf(string line) => NumberOrQuotation().Replace(line, "");

    [GeneratedRegex("""\d+|'[^']*'|"[^"]*"|\b[A-Z]\b""")]
    private static partial Regex NumberOrQuotation();

    private void ShowFailure(Trial[] alike)
    {
        // One with labels before the fault shows more of what the host does.
        var example = Array.Find(alike, trial => trial.Strike.Fault.AfterLabels > 0) ?? alike[0];
        ShowEntry(example.VerdictName.ToUpperInvariant(), alike, example, example.Explain().Append(Repeat(example)));
    }

    private Outcome ToOutcome(Trial trial)
    {
        if (trial.HasFailed)
        {
            string[] findings = [$"{trial.VerdictName}: {trial.Finding}", .. trial.Explain().Skip(1), Repeat(trial)];
            return new Outcome(trial.Strike.Title, findings);
        }

        var verdict = trial.Verdict == Verdict.Reported ? $"reported: {trial.Report}" : trial.VerdictName;
        string?[] notes = [verdict, trial.Labels.Note, .. Limits()];
        return new Outcome(trial.Strike.Title, []) { Notes = [.. notes.OfType<string>()] };
    }

    private string Repeat(Trial trial)
    {
        var (fault, outlastsRetry) = trial.Strike;
        string[] timeout = ["--timeout", drill.TimeLimit.TotalSeconds.ToString(CultureInfo.InvariantCulture)];
        if (!RepeatsWithTest)
        {
            var choice = outlastsRetry ? trial.Strike.FaultName : $"{trial.Strike.FaultName}@{fault.AfterLabels}";
            string[] before = plan.Before is null ? [] : ["--before", plan.Before];
            string[] restart = plan.Restarts ? ["--restart"] : [];
            return $"Repeat: {CommandLine("drill", ["--fault", choice, .. before, .. restart, .. timeout])}";
        }

        string[] mend = outlastsRetry ? ["--mend-after", $"{trial.MendedAfter ?? 2}"] : ["--mend"];
        var command = CommandLine("test", ["--golden", GoldenFolder, "--fault", fault.ToString(), .. mend, .. timeout]);

        // No host can print on a printer that is off, so that test always fails.
        return fault.Fault == Fault.SwitchedOff
            ? $"Repeat, until it fails with the host's exit code: {command}"
            : $"Repeat: {command}";
    }

    private string CommandLine(string command, params string[] options) =>
        Shell.Join(["tlspclink", command, .. options, .. givenOptions, "--", .. plan.Command]);
}
