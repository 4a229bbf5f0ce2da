using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Calibrating;

namespace TlsPcLink.Cli.Calibrating;

/// <summary>The table that <c>calibrate</c> ends with.</summary>
internal static class CalibrationReport
{
    private const int NamedRules = 6;

    public static void Show(Calibration result)
    {
        var findings = result.Findings().ToLookup(finding => finding.Standing);
        ShowRows("Measured", findings[Standing.Measured].Select(finding => $"{finding.Name, -22}{finding.Detail}"));
        ShowRows("Confirmed", [Words.Count(findings[Standing.Confirmed].Count(), "rule")]);
        ShowRows(
            "Different",
            findings[Standing.Different].SelectMany(finding => new[] { finding.Name, $"  {finding.Detail}" })
        );
        ShowRows(
            "Still assumed",
            findings[Standing.StillAssumed].GroupBy(finding => finding.Detail).SelectMany(ByReason)
        );
        Terminal.Say("");
        if (result.Stop is { } stop)
        {
            Terminal.Say(
                $"The calibration stopped early, because {stop}. Check the printer and its cable, and run it again."
            );
        }
    }

    // A rule's name is a sentence, and a number's is not.
    private static IEnumerable<string> ByReason(IGrouping<string, Finding> alike)
    {
        var names = alike
            .Select(finding => finding.Name)
            .ToLookup(name => char.IsUpper(name[0]) || char.IsDigit(name[0]));
        string[] numbers = names[false].Any() ? [string.Join(", ", names[false])] : [];
        var rules = names[true].Count() > NamedRules ? [Words.Count(names[true].Count(), "rule")] : names[true];
        return numbers.Concat(rules).Select(name => $"  {name}").Prepend($"{alike.Key}:");
    }

    private static void ShowRows(string title, IEnumerable<string> rows)
    {
        foreach (var (index, row) in rows.DefaultIfEmpty("none").Index())
        {
            Terminal.Say($"{(index == 0 ? title : ""), -15}{row}");
        }
    }
}
