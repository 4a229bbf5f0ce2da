using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Drills;

namespace TlsPcLink.Cli.Testing;

/// <summary>The report of <c>drill</c>: the sum, the grid, and each failed run to open.</summary>
internal sealed class DrillPage
{
    private readonly DrillReport report;
    private readonly ReportPage page;
    private readonly Dictionary<Trial, int> numbers;

    private DrillPage(DrillReport report, string[] host)
    {
        this.report = report;
        page = new ReportPage("drill", host, report.HasPassed);
        numbers = report.Trials.Index().ToDictionary(trial => trial.Item, trial => trial.Index + 1);
    }

    public static ReportPage Of(DrillReport report, string[] host, string[] notTried) =>
        new DrillPage(report, host).Fill([report.Sum, .. report.Limits(), .. report.Notes(), .. notTried]);

    public static ReportPage Of(DrillException failure, string[] host)
    {
        var page = new ReportPage("drill", host, false);
        page.AddSummary([failure.Message, .. failure.Details]);
        return page;
    }

    private static string ToneOf(Trial trial) =>
        trial switch
        {
            { HasFailed: true } => "error",
            { Verdict: Verdict.Reported } => "busy",
            _ => "good",
        };

    private static string CaptionOf(ShownLabel shown) =>
        shown.Flaw switch
        {
            LabelFlaw.Repeated => $"Label {shown.Label.Number}: printed again",
            LabelFlaw.Unknown => $"Label {shown.Label.Number}: not in the sound run",
            LabelFlaw.Missing => $"Missing: label {shown.Label.Number} of the sound run",
            _ => $"Label {shown.Label.Number}",
        };

    private ReportPage Fill(string[] summary)
    {
        page.AddSummary(summary);
        foreach (var grid in report.Grids)
        {
            page.TryAdd("grid", () => Table(["Fault before", .. grid.Columns], grid.Rows, absent: ""));
        }

        if (report.Conditions.Any())
        {
            page.TryAdd("grid", () => Table(["Condition", "Verdict"], report.Conditions, absent: "not tried"));
        }

        var failures = report.Trials.Where(trial => trial.HasFailed).OrderBy(trial => trial.Verdict).ToList();
        page.Add(failures.Count > 0 ? Html.Of($"<h2>What failed</h2>") : Html.Empty);
        foreach (var trial in failures)
        {
            page.TryAdd("failed run", () => Run(trial, isOpen: trial == failures[0], Failure(trial)));
        }

        var others = Array.FindAll(report.Trials, HasNote);
        page.Add(others.Length > 0 ? Html.Of($"<h2>Passing runs to read</h2>") : Html.Empty);
        foreach (var trial in others)
        {
            string?[] lines = [trial.Report, trial.Labels.Note];
            page.TryAdd("passing run", () => Run(trial, isOpen: false, ReportPage.Paragraphs(lines.OfType<string>())));
        }

        return page;
    }

    private static bool HasNote(Trial trial) =>
        !trial.HasFailed && (trial.Verdict == Verdict.Reported || trial.Labels.Note is not null);

    private Html Table(string[] columns, IEnumerable<GridRow> rows, string absent)
    {
        var head = columns.Select(column => Html.Of($"""<th scope="col">{column}</th>"""));
        var body = rows.Select(row =>
            Html.Of($"""<tr><th scope="row">{row.Name}</th>{row.Cells.Select(trial => Cell(trial, absent))}</tr>""")
        );
        return Html.Of(
            $"""
            <div class="sheet scrolls" tabindex="0">
            <table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>

            """
        );
    }

    private Html Cell(Trial? trial, string absent) =>
        trial switch
        {
            null => Html.Of($"""<td class="muted">{absent}</td>"""),
            _ when trial.HasFailed || HasNote(trial) => Html.Of(
                $"""<td><a class="pill {ToneOf(trial)}" href="#run-{numbers[trial]}">{trial.VerdictName}</a></td>"""
            ),
            _ => Html.Of($"<td>{ReportPage.Pill(trial.VerdictName, ToneOf(trial))}</td>"),
        };

    // A browser opens the details when a link leads into them.
    private Html Run(Trial trial, bool isOpen, IEnumerable<Html> content) =>
        Html.Of(
            $"""
            <details class="sheet"{(isOpen ? " open" : "")}>
            <summary>{ReportPage.Pill(trial.VerdictName, ToneOf(trial))} {trial.Case.Title}</summary>
            <div class="entry" id="run-{numbers[trial]}">{content}</div></details>

            """
        );

    private Html[] Failure(Trial trial)
    {
        var figures = trial.ShownLabels.Select(shown =>
            page.Figure(CaptionOf(shown), shown.Flaw is null ? "" : "error", shown.Label.ToPng)
        );
        var shownCount = trial.ShownLabels.Count(shown => shown.Flaw != LabelFlaw.Missing);
        var partly = shownCount < trial.Labels.Printed ? $", of which {shownCount} are shown" : "";
        var evidence = trial.Evidence().Select(line => Html.Of($"<code>{line}</code>"));
        return
        [
            Html.Of($"<p>{trial.Finding} {trial.Diagnosis?.Cause}</p>"),
            Html.Of($"""<p class="finding busy"><b>Cure:</b> {report.CureFor(trial)}</p>"""),
            Html.Of($"<p>The run printed {Words.Count(trial.Labels.Printed, "label")}{partly}.</p>"),
            Html.Of($"""<div class="pictures small">{figures}</div>"""),
            Html.Of($"""<div class="exchange">{evidence}</div>"""),
            Html.Of($"<p><code>{report.Repeat(trial)}</code></p>"),
        ];
    }
}
