using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Goldens;

namespace TlsPcLink.Cli.Testing;

/// <summary>What <c>test</c> prints when the host has ended.</summary>
internal sealed class TestReport(Action<string> say)
{
    private const int ShownFailures = 50;

    public void Show(GoldenTest test, TestRules rules)
    {
        ShowFailures(test);
        ShowSummary(test, rules);
    }

    /// <summary>All but the failures themselves.</summary>
    public void ShowSummary(GoldenTest test, TestRules rules)
    {
        foreach (var note in test.Faults.Prepend(test.Host).SelectMany(outcome => outcome.Notes))
        {
            say($"Note: {note}.");
        }

        ShowIgnored(test, rules);
        if (!rules.Approves)
        {
            ShowComparison(test);
        }
        else if (test.IsVoid)
        {
            say("Nothing was approved.");
        }
        else
        {
            test.Folders.ForEach(ShowApproval);
        }

        ShowUnused(test);
        test.Transcripts.ForEach(path => say($"The run's transcript is {path}."));
    }

    private void ShowFailures(GoldenTest test)
    {
        var entries = test
            .Outcomes.Where(outcome => outcome.HasFailed)
            .GroupBy(outcome => outcome.Cause ?? outcome.Name, (_, alike) => alike.ToList())
            .ToList();
        foreach (var alike in entries.Take(ShownFailures))
        {
            var others = alike.Count > 1 ? $" and {alike.Count - 1} more alike, up to {alike[^1].Name}" : "";
            say($"FAIL {alike[0].Name}{others}: {alike[0].Findings[0]}");
            ShowDetails(alike[0].Lines.Skip(1));
        }

        if (entries.Count > ShownFailures)
        {
            say($"{entries.Skip(ShownFailures).Sum(alike => alike.Count)} more failures are not shown.");
        }
    }

    private void ShowIgnored(GoldenTest test, TestRules rules)
    {
        var matches = test.Folders.SelectMany(folder => folder.Ignored).ToLookup(match => match.Pattern);
        foreach (var pattern in test.Folders.Count == 0 ? [] : rules.IgnoredFields.All)
        {
            var example = matches[pattern].MaxBy(match => match.Approved != match.Printed);
            say(
                example is null
                    ? $"Nothing was ignored for '{pattern}', which must match all of a field's data in both runs."
                    : $"Ignored the data of {Words.Count(matches[pattern].Count(), "field")} for '{pattern}', "
                        + $"such as \"{example.Printed}\" (approved: \"{example.Approved}\")."
            );
        }
    }

    private void ShowUnused(GoldenTest test)
    {
        if (test.Unused.Count == 0)
        {
            return;
        }

        var folders = Words.Count(test.Unused.Count, "golden folder");
        say(
            test.HasPruned
                ? $"Removed the goldens of {folders} that this run did not use:"
                : $"This run did not use {folders}. If all tests ran, remove what is left over with --update --prune:"
        );
        ShowDetails(test.Unused.Take(test.HasPruned ? int.MaxValue : ShownFailures));
    }

    private void ShowApproval(FolderResult folder)
    {
        say(
            $"Approved {Words.Count(folder.Pictures.Count, "picture")} in {folder.Location}: "
                + $"{folder.Approval!.NewOrChanged} new or changed, "
                + $"{folder.Approval.Removed} removed. Look at them before you commit."
        );
        var files = folder.Approval.Files;
        var reasons = files.CountBy(change => change).OrderBy(kind => kind.Key).Select(Describe);
        say(
            files.Count == 0
                ? "Those goldens needed no change."
                : $"That changes {Words.Count(files.Count, "file")}: {string.Join(", ", reasons)}."
        );
        if (folder.Errors.Length > 0)
        {
            var advice = folder.Errors.Any(error => error.IsHostsDoing)
                ? ". Unless that is meant, fix the host and approve again"
                : "";
            say($"Approved {CountErrors(folder)} too{advice}:");
            ShowDetails(folder.Errors.Select(error => error.ToString()));
        }
    }

    private void ShowComparison(GoldenTest test)
    {
        foreach (var folder in test.Folders)
        {
            if (!test.HasFailed)
            {
                say($"{Words.Count(folder.Pictures.Count, "picture matches", "pictures match")} {folder.Location}.");
            }

            ShowErrors(folder);
            if (folder.WithoutHeat > 0)
            {
                say(
                    $"The heat of {Words.Count(folder.WithoutHeat, "label")} was not checked, since labels.jsonl in "
                        + $"{folder.Location} is missing or damaged; restore it, or approve again with --update."
                );
            }
        }

        var pictures = test.Folders.SelectMany(folder => folder.Pictures).ToList();
        if (test.HasFailed && (pictures.Count > 0 || !test.IsVoid))
        {
            var errors = test.Folders.Exists(folder => folder.ErrorCheck is { HasFailed: true })
                ? ", and the errors have changed"
                : "";

            // Under a fault, a difference is more likely a lost label than a new design.
            var advice =
                test.IsVoid || test.HasPlannedFault
                    ? ""
                    : " If what the host prints now is right, approve it with --update.";
            var failed = pictures.Count(picture => picture.HasFailed);
            say($"{failed} of {Words.Count(pictures.Count, "picture")} failed{errors}.{advice}");
        }
    }

    private void ShowErrors(FolderResult folder)
    {
        if (folder.Errors.Length == 0 || folder.ErrorCheck is { HasFailed: true })
        {
            return;
        }

        var codes = string.Join(", ", folder.Errors.Select(error => error.First.Code));
        say(
            folder.ErrorCheck is null
                ? $"The run had {CountErrors(folder)} ({codes}), and {folder.Location} has no record of errors; "
                    + "approve again with --update to have them checked."
                : $"The run had {CountErrors(folder)} ({codes}), as approved in {folder.Location}."
        );
    }

    private static string Describe(KeyValuePair<FileChange, int> files) =>
        files.Key switch
        {
            FileChange.NewOrChanged => Words.Count(files.Value, "new or changed picture"),
            FileChange.Renumbered =>
                $"{Words.Count(files.Value, "unchanged picture")} renumbered after an added or removed one",
            FileChange.Deleted => $"{Words.Count(files.Value, "picture")} deleted at the end",
            FileChange.Manifest => FileNames.Manifest,
            _ => ApprovedErrors.FileName,
        };

    private static string CountErrors(FolderResult folder) =>
        Words.Count(folder.Errors.Sum(error => error.Count), "error");

    private void ShowDetails(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            say($"     {line}");
        }
    }
}
