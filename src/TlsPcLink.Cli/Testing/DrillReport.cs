using System.Globalization;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Cli.Testing;

/// <summary>What <c>drill</c> prints at its end: the grid, each kind of failure, and the sum.</summary>
/// <param name="host">The host's command.</param>
/// <param name="printerOptions">As the user gave them.</param>
/// <param name="timeLimit">For each run.</param>
internal sealed class DrillReport(string[] host, string[] printerOptions, TimeSpan timeLimit)
{
    private const int ColumnsInGrid = 8;
    private const string GoldenFolder = "drill-labels";

    public void Show(Trial[] trials, bool hasIgnoredFields)
    {
        foreach (
            var positions in trials.Select(trial => trial.Fault.AfterLabels).Distinct().Order().Chunk(ColumnsInGrid)
        )
        {
            ShowGrid(trials, positions);
        }

        var failures = Array.FindAll(trials, trial => trial.HasFailed);
        foreach (var kind in failures.GroupBy(trial => (trial.Verdict, trial.Cure)).OrderBy(kind => kind.Key.Verdict))
        {
            ShowFailure([.. kind]);
        }

        if (failures.Length > 0)
        {
            Terminal.Say($"Before you repeat one, approve the sound run: {TestCommandLine("--update")}");
        }

        if (failures.Length > 0 && hasIgnoredFields)
        {
            Terminal.Say(
                "test compares every field, so give the host a fixed value for those that differ from run to run."
            );
        }

        var counts = trials
            .CountBy(trial => trial.Verdict)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {Trial.NameOf(count.Key)}");
        Terminal.Say($"{failures.Length} of {Words.Count(trials.Length, "run")} failed: {string.Join(", ", counts)}.");
    }

    public Suite ToSuite(Trial[] trials) =>
        new("drill", [.. trials.Select(trial => new Outcome(trial.Title, trial.HasFailed ? Findings(trial) : []))], []);

    // Failures are in capitals, so that they stand out with no colour.
    private static void ShowGrid(Trial[] trials, int[] positions)
    {
        ShowRow("before", positions.Select(position => $"label {position + 1}"));
        foreach (var fault in trials.GroupBy(trial => trial.FaultName))
        {
            var cells = positions.Select(position =>
                fault.FirstOrDefault(trial => trial.Fault.AfterLabels == position)
            );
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

    private void ShowFailure(Trial[] alike)
    {
        // One with labels before the fault shows more of what the host does.
        var example = Array.Find(alike, trial => trial.Fault.AfterLabels > 0) ?? alike[0];
        var others = alike.Length > 1 ? $", and {Words.Count(alike.Length - 1, "more run")}" : "";
        Terminal.Say($"{example.VerdictName.ToUpperInvariant()}: {example.Title}{others}");
        foreach (var line in example.Explain().Append(Repeat(example)))
        {
            Terminal.Say($"  {line}");
        }

        Terminal.Say("");
    }

    private string[] Findings(Trial trial) =>
        [$"{trial.VerdictName}: {trial.Finding}", .. trial.Explain().Skip(1), Repeat(trial)];

    private string Repeat(Trial trial)
    {
        var seconds = timeLimit.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        var command = TestCommandLine("--fault", trial.Fault.ToString(), "--mend", "--timeout", seconds);

        // No host can print on a printer that is off, so that test always fails.
        return trial.Fault.Fault == Fault.SwitchedOff
            ? $"Repeat, until it fails with the host's exit code: {command}"
            : $"Repeat: {command}";
    }

    private string TestCommandLine(params string[] options) =>
        Shell.Join(["tlspclink", "test", "--golden", GoldenFolder, .. printerOptions, .. options, "--", .. host]);
}
