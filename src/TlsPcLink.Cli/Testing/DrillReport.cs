using System.Globalization;
using System.Text.RegularExpressions;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Cli.Testing;

internal sealed record Grid(string[] Columns, GridRow[] Rows);

/// <summary>A fault or a condition. A cell is null where there was no run.</summary>
internal sealed record GridRow(string Name, Trial?[] Cells);

/// <summary>What <c>drill</c> prints at its end: the grid, each kind of failure, and the sum.</summary>
/// <param name="plan">How the host was run.</param>
/// <param name="drill">The drill, which has ended.</param>
/// <param name="trials">Its runs.</param>
/// <param name="givenOptions">Those that a repeat needs too, as the user gave them.</param>
internal sealed partial class DrillReport(HostPlan plan, Drill drill, Trial[] trials, string[] givenOptions)
{
    private const int ColumnsInGrid = 8;
    private const int ShownReports = 10;
    private const string GoldenFolder = "drill-labels";

    private readonly Cures cures = new(trials);

    // test can neither reset nor restart a host, reads no log, and forgives nothing that varies.
    private bool RepeatsWithTest =>
        plan is { Before: null, Restarts: false, QuietTime: null, ReportedWhen: null }
        && !drill.Baseline.Labels.HasVaryingFields
        && !drill.Baseline.HasVaryingOrder
        && !plan.Printer.Stock.IsContinuous;

    public Trial[] Trials => trials;

    public bool HasPassed => trials.Length > 0 && !trials.Any(trial => trial.HasFailed);

    public string Sum
    {
        get
        {
            var counts = trials
                .CountBy(trial => trial.Verdict)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value} {Trial.NameOf(count.Key)}");
            var failed = trials.Count(trial => trial.HasFailed);
            return trials.Length == 0
                ? "Nothing was tried, so the drill proves nothing."
                : $"{failed} of {Words.Count(trials.Length, "run")} failed: {string.Join(", ", counts)}.";
        }
    }

    /// <summary>The faults against their positions, in parts that fit a terminal.</summary>
    public IEnumerable<Grid> Grids
    {
        get
        {
            var withFaults = Array.FindAll(trials, trial => trial.Injection is not null);
            var columns = withFaults.Select(ColumnOf).Distinct().Order();
            return columns.Chunk(ColumnsInGrid).Select(part => GridOf(withFaults, part));
        }
    }

    /// <summary>Each condition, with its run if it was tried.</summary>
    public IEnumerable<GridRow> Conditions =>
        from condition in drill.Conditions.Distinct()
        select new GridRow(condition.Name, [Array.Find(trials, trial => trial.Case.Name == condition.Name)]);

    /// <summary>What must be done once before a failure is repeated, and what was not tried.</summary>
    public IEnumerable<string> Notes()
    {
        if (RepeatsWithTest && trials.Any(trial => trial is { HasFailed: true, Injection: not null }))
        {
            var approve = CommandLine("test", "--golden", GoldenFolder, "--update");
            yield return $"Before you repeat one, approve the sound run: {approve}";
        }

        foreach (var alike in drill.NotTried.GroupBy(skipped => (skipped.Name, skipped.WhyNotTried)))
        {
            var where = alike.First() is Injection first ? $" from {first.Target} on" : "";
            yield return $"Not tried: {alike.Key.Name}{where}, because {alike.Key.WhyNotTried}.";
        }
    }

    public string? CureFor(Trial trial) => cures.For(trial);

    public void Show()
    {
        foreach (var grid in Grids)
        {
            ShowRow("before", grid.Columns);
            Array.ForEach(grid.Rows, row => ShowRow(row.Name, row.Cells.Select(CellOf)));
            Terminal.Say("");
        }

        ShowConditions();
        var failures = Array.FindAll(trials, trial => trial.HasFailed);
        foreach (var alike in failures.GroupBy(cures.For).OrderBy(alike => alike.Min(trial => trial.Verdict)))
        {
            ShowFailure([.. alike]);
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

        foreach (var line in Notes().Append(Sum))
        {
            Terminal.Say(line);
        }
    }

    public IEnumerable<TrialJson> ToJson() =>
        [
            .. trials.Select(trial => trial.ToJson(cures.For(trial))),
            .. drill.NotTried.Select(skipped => skipped.ToJson("not-tried") with { Note = skipped.WhyNotTried }),
        ];

    /// <summary>What the drill has left out, or could not check.</summary>
    public IEnumerable<string> Limits()
    {
        var baseline = drill.Baseline;
        if (baseline.Run.QuietLimit is { } quietLimit)
        {
            yield return Words.Sentence(quietLimit);
        }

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

        foreach (var limit in drill.Conditions.Distinct().SelectMany(condition => condition.Limits(baseline.Run)))
        {
            yield return limit;
        }
    }

    public Suite ToSuite() => new("drill", [.. trials.Select(ToOutcome), .. drill.NotTried.Select(ToOutcome)], []);

    private static Outcome ToOutcome(DrillCase skipped) =>
        new(skipped.Title, []) { IsSkipped = true, Notes = [$"not tried, because {skipped.WhyNotTried}"] };

    // Failures are in capitals, so that they stand out with no colour.
    private static string? CellOf(Trial? trial) =>
        trial is { HasFailed: true } ? trial.VerdictName.ToUpperInvariant() : trial?.VerdictName;

    private static (bool OutlastsRetry, int Position, string Target) ColumnOf(Trial trial) =>
        (trial.Injection!.OutlastsRetry, trial.Injection.Fault.AfterLabels, trial.Injection.Target);

    private static Grid GridOf(Trial[] trials, (bool OutlastsRetry, int Position, string Target)[] columns) =>
        new(
            [.. columns.Select(column => $"{column.Target}{(column.OutlastsRetry ? ", lasting" : "")}")],
            [
                .. from fault in trials.GroupBy(trial => trial.Case.Name)
                let cells = columns.Select(column => fault.FirstOrDefault(trial => ColumnOf(trial) == column))
                select new GridRow(fault.Key, [.. cells]),
            ]
        );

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
        Terminal.Say($"{kind}: {example.Case.Title}{others}");
        foreach (var line in lines)
        {
            Terminal.Say($"  {line}");
        }

        Terminal.Say("");
    }

    private static string ShapeOf(string line) => NumberOrQuotation().Replace(line, "");

    [GeneratedRegex("""\d+|'[^']*'|"[^"]*"|\b[A-Z]\b""")]
    private static partial Regex NumberOrQuotation();

    private void ShowConditions()
    {
        foreach (var row in Conditions)
        {
            ShowRow(row.Name, [CellOf(row.Cells[0]) ?? "not tried"]);
        }

        if (drill.Conditions.Count > 0)
        {
            Terminal.Say("");
        }
    }

    private void ShowFailure(Trial[] alike)
    {
        // One with labels before the fault shows more of what the host does.
        var example = Array.Find(alike, trial => trial.Injection?.Fault.AfterLabels > 0) ?? alike[0];
        ShowEntry(CellOf(example)!, alike, example, Explain(example));
    }

    private IEnumerable<string> Explain(Trial trial) =>
        [.. trial.Explain(), $"Cure: {cures.For(trial)}", Repeat(trial)];

    private Outcome ToOutcome(Trial trial)
    {
        if (trial.HasFailed)
        {
            return new Outcome(trial.Case.Title, [$"{trial.VerdictName}: {trial.Finding}", .. Explain(trial).Skip(1)])
            {
                Time = trial.Duration,
            };
        }

        var verdict = trial.Verdict == Verdict.Reported ? $"reported: {trial.Report}" : trial.VerdictName;
        string?[] notes = [verdict, trial.Labels.Note, .. Limits()];
        return new Outcome(trial.Case.Title, []) { Notes = [.. notes.OfType<string>()], Time = trial.Duration };
    }

    public string Repeat(Trial trial)
    {
        string[] timeout = ["--timeout", drill.TimeLimit.TotalSeconds.ToString(CultureInfo.InvariantCulture)];
        string[] before = plan.Before is null ? [] : ["--before", plan.Before];
        if (trial.Injection is not var (fault, outlastsRetry))
        {
            return $"Repeat: {CommandLine("drill", ["--condition", trial.Case.Name, .. before, .. timeout])}";
        }

        if (!RepeatsWithTest)
        {
            var choice = outlastsRetry ? trial.Case.Name : $"{trial.Case.Name}@{fault.AfterLabels}";
            string[] restart = plan.Restarts ? ["--restart"] : [];
            return $"Repeat: {CommandLine("drill", ["--fault", choice, .. before, .. restart, .. timeout])}";
        }

        string[] mend = outlastsRetry ? ["--mend-after", $"{trial.MendedAfter ?? 2}"] : ["--mend"];
        var command = CommandLine("test", ["--golden", GoldenFolder, "--fault", fault.ToString(), .. mend, .. timeout]);

        // No host can print on a printer that is off, so that test always fails.
        return fault.Fault == Fault.SwitchedOff
            ? $"Repeat (the test always fails, but a cured host exits with an error by itself): {command}"
            : $"Repeat: {command}";
    }

    private string CommandLine(string command, params string[] options) =>
        Shell.Join(["tlspclink", command, .. options, .. givenOptions, "--", .. plan.Command]);
}
