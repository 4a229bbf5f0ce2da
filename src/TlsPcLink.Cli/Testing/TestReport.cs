using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Goldens;

namespace TlsPcLink.Cli.Testing;

/// <summary>What <c>test</c> prints when the host has ended.</summary>
internal static class TestReport
{
    private const int ShownFailures = 50;

    public static void Show(GoldenTest test, bool wasToApprove)
    {
        var inFolders =
            from folder in test.Folders
            from outcome in folder.Outcomes
            select folder.Printer is null ? outcome : outcome with { Name = $"{folder.Printer}/{outcome.Name}" };
        var failures = inFolders.Prepend(test.Host).Where(outcome => outcome.HasFailed).ToList();
        foreach (var failure in failures.Take(ShownFailures))
        {
            Terminal.Say($"FAIL {failure.Name}: {failure.Findings[0]}");
            ShowDetails(failure.Findings.Skip(1));
        }

        if (failures.Count > ShownFailures)
        {
            Terminal.Say($"{failures.Count - ShownFailures} more failures are not shown.");
        }

        if (!wasToApprove)
        {
            ShowComparison(test);
        }
        else if (test.Host.HasFailed)
        {
            Terminal.Say("Nothing was approved.");
        }
        else
        {
            test.Folders.ForEach(ShowApproval);
        }
    }

    private static void ShowApproval(FolderResult folder)
    {
        Terminal.Say(
            $"Approved {Words.Count(folder.Pictures.Count, "picture")} in {folder.Location}: "
                + $"{folder.Approval!.NewOrChanged} new or changed, "
                + $"{folder.Approval.Removed} removed. Look at them before you commit."
        );
        if (folder.Errors.Length > 0)
        {
            var advice = folder.Errors.Any(error => error.IsHostsDoing)
                ? ". Unless that is meant, fix the host and approve again"
                : "";
            Terminal.Say($"Approved {CountErrors(folder)} too{advice}:");
            ShowDetails(folder.Errors.Select(error => error.ToString()));
        }
    }

    private static void ShowComparison(GoldenTest test)
    {
        foreach (var folder in test.Folders)
        {
            if (!test.HasFailed)
            {
                Terminal.Say(
                    $"{Words.Count(folder.Pictures.Count, "picture matches", "pictures match")} {folder.Location}."
                );
            }

            ShowErrors(folder);
            if (folder.WithoutHeat > 0)
            {
                Terminal.Say(
                    $"The heat of {Words.Count(folder.WithoutHeat, "label")} was not checked, since labels.jsonl in "
                        + $"{folder.Location} is missing or damaged; restore it, or approve again with --update."
                );
            }
        }

        var pictures = test.Folders.SelectMany(folder => folder.Pictures).ToList();
        if (test.HasFailed && (pictures.Count > 0 || !test.Host.HasFailed))
        {
            var errors = test.Folders.Exists(folder => folder.ErrorCheck is { HasFailed: true })
                ? ", and the errors have changed"
                : "";
            var advice = test.Host.HasFailed ? "" : " If what the host prints now is right, approve it with --update.";
            var failed = pictures.Count(picture => picture.HasFailed);
            Terminal.Say($"{failed} of {Words.Count(pictures.Count, "picture")} failed{errors}.{advice}");
        }
    }

    private static void ShowErrors(FolderResult folder)
    {
        if (folder.Errors.Length == 0 || folder.ErrorCheck is { HasFailed: true })
        {
            return;
        }

        var codes = string.Join(", ", folder.Errors.Select(error => error.First.Code));
        Terminal.Say(
            folder.ErrorCheck is null
                ? $"The run had {CountErrors(folder)} ({codes}), and {folder.Location} has no record of errors; "
                    + "approve again with --update to have them checked."
                : $"The run had {CountErrors(folder)} ({codes}), as approved in {folder.Location}."
        );
    }

    private static string CountErrors(FolderResult folder) =>
        Words.Count(folder.Errors.Sum(error => error.Count), "error");

    private static void ShowDetails(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Terminal.Say($"     {line}");
        }
    }
}
