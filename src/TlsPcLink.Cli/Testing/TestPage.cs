using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Goldens;

namespace TlsPcLink.Cli.Testing;

/// <summary>The report of <c>test</c>: the sum, each failure with its pictures, and then what matches.</summary>
internal static class TestPage
{
    private const int ShownMatches = 100;

    public static ReportPage Of(GoldenTest test, TestRules rules, string[] host)
    {
        var page = new ReportPage("test", host, hasPassed: !test.HasFailed);
        var summary = new List<string>();
        new TestReport(summary.Add).ShowSummary(test, rules);
        page.AddSummary(summary);

        var failures = test.Outcomes.Where(outcome => outcome.HasFailed).ToList();
        page.Add(failures.Count > 0 ? Html.Of($"<h2>What failed</h2>") : Html.Empty);
        foreach (var failure in OneOfEachCauseFirst(failures))
        {
            page.TryAdd("failure", () => Failure(page, failure));
        }

        var matches = test.Outcomes.Where(outcome => outcome is { HasFailed: false, Pictures: [_] }).ToList();
        if (matches.Count > 0)
        {
            page.TryAdd("list of matching pictures", () => Matches(page, matches));
        }

        return page;
    }

    // Otherwise one change to thousands of labels would push a different one out of the report.
    private static IEnumerable<Outcome> OneOfEachCauseFirst(List<Outcome> failures) =>
        from alike in failures.GroupBy(failure => failure.Cause ?? failure.Name)
        from failure in alike.Index()
        orderby failure.Index
        select failure.Item;

    private static Html Failure(ReportPage page, Outcome failure) =>
        Html.Of(
            $"""
            <section class="sheet entry"><h3>{failure.Name}</h3>{ReportPage.Paragraphs(failure.Findings)}
            <div class="pictures">{failure.Pictures.Select(picture => Figure(page, CaptionOf(picture), picture))}</div>
            </section>

            """
        );

    private static Html Matches(ReportPage page, List<Outcome> matches)
    {
        page.LeaveOut("matching picture", matches.Count - ShownMatches);
        var figures = matches.Take(ShownMatches).Select(match => Figure(page, match.Name, match.Pictures[0]));
        var title = Words.Count(matches.Count, "picture matches", "pictures match");
        return Html.Of(
            $"""
            <details class="sheet"><summary>{title}</summary>
            <div class="entry"><div class="pictures small">{figures}</div></div></details>
            """
        );
    }

    private static string CaptionOf(Attachment picture) =>
        picture.Role switch
        {
            PictureRole.Approved => "Approved",
            PictureRole.Printed => "Printed",
            _ => "Difference: red has gone, blue is new",
        };

    private static Html Figure(ReportPage page, string caption, Attachment picture) =>
        page.Figure(caption, tone: "", () =>
            FileErrors.Guard($"read '{picture.Path}'", "run the test again", () => File.ReadAllBytes(picture.Path))
        );
}
