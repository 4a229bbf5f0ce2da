using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Goldens;

internal sealed record TestRules
{
    public bool Approves { get; init; }

    /// <summary>An approval also removes the goldens that the run did not use.</summary>
    public bool Prunes { get; init; }

    public bool IsStrict { get; init; }

    public bool ExpectsNoLabels { get; init; }

    public FieldPatterns IgnoredFields { get; init; } = FieldPatterns.None;
}

/// <summary>One printer's run, judged against its folder.</summary>
/// <param name="Location">The folder.</param>
/// <param name="Printer">The printer's name. Null for the command's own.</param>
/// <param name="Pictures">One for each picture that is approved or was printed.</param>
/// <param name="Errors">The errors of the run.</param>
/// <param name="ErrorCheck">Null if the folder has no record of errors to compare them with.</param>
/// <param name="Approval">Null unless the run was approved.</param>
internal sealed record FolderResult(
    string Location,
    string? Printer,
    List<Outcome> Pictures,
    Tally[] Errors,
    Outcome? ErrorCheck,
    Approval? Approval
)
{
    /// <inheritdoc cref="Comparison.WithoutHeat"/>
    public int WithoutHeat { get; init; }

    /// <inheritdoc cref="Comparison.Ignored"/>
    public List<IgnoredMatch> Ignored { get; init; } = [];

    /// <summary>Errors are a test case only where there are some, now or on record.</summary>
    public List<Outcome> Outcomes =>
        ErrorCheck is not null && (ErrorCheck.HasFailed || Errors.Length > 0) ? [.. Pictures, ErrorCheck] : Pictures;
}

/// <summary>A host's run, judged against a golden folder and its subfolders.</summary>
/// <param name="Host">Whether the run itself counts.</param>
/// <param name="Folders">One for each printer that was compared.</param>
internal sealed record GoldenTest(Outcome Host, List<FolderResult> Folders)
{
    /// <summary>One for each planned fault that never struck.</summary>
    public List<Outcome> Faults { get; init; } = [];

    /// <summary>The folders with goldens that no printer of the run has used.</summary>
    public List<string> Unused { get; init; } = [];

    public bool HasPruned { get; init; }

    /// <summary>Where the transcripts of the printers that failed were left.</summary>
    public List<string> Transcripts { get; init; } = [];

    public bool HasPlannedFault { get; init; }

    /// <summary>Every test case. Those of a named printer have its name before theirs.</summary>
    public IEnumerable<Outcome> Outcomes =>
        [
            Host,
            .. Faults,
            .. from folder in Folders
            from outcome in folder.Outcomes
            select folder.Printer is null ? outcome : outcome with { Name = $"{folder.Printer}/{outcome.Name}" },
        ];

    /// <summary>The run does not count, whatever its labels are.</summary>
    public bool IsVoid => Host.HasFailed || Faults.Exists(fault => fault.HasFailed);

    public bool HasFailed => IsVoid || Folders.Exists(folder => folder.Outcomes.Exists(outcome => outcome.HasFailed));

    /// <summary>
    /// If the rules say so, a run that counts is approved first, and one that does not is left alone.
    /// </summary>
    public static GoldenTest Of(HostRun run, GoldenFolder goldens, TestRules rules)
    {
        // A run that uses printers of its own may be one test of many, and says nothing about the others' labels.
        var compared = run
            .Made.Where(printer => printer.Name is not null)
            .OrderBy(printer => printer.Name, StringComparer.Ordinal)
            .ToList();
        if (run.Main.Journal.HasInput || run.Made.Count == 0)
        {
            compared.Insert(0, run.Main);
        }

        var test = Judge(run, compared, goldens, rules);
        var transcripts =
            from printer in compared
            where
                !rules.Approves
                && test.HasFailedOn(printer)
                && printer.Journal.HasInput
                && File.Exists(printer.Transcript)
            select goldens.Of(printer).KeepTranscript(printer.Transcript!);
        return test with { Transcripts = [.. transcripts] };
    }

    /// <summary>The host and the command's own printer, then each named printer.</summary>
    public List<Suite> ToSuites(HostRun run, GoldenFolder goldens)
    {
        var own = Folders.Find(folder => folder.Printer is null)?.Outcomes ?? [];
        var named =
            from folder in Folders
            where folder.Printer is not null
            select new Suite(
                folder.Location,
                folder.Outcomes,
                run.Made.First(made => made.Name == folder.Printer).Diagnostics
            );
        return [new Suite(goldens.Location, [Host, .. Faults, .. own], run.Main.Diagnostics), .. named];
    }

    private static GoldenTest Judge(HostRun run, List<PrinterRecord> compared, GoldenFolder goldens, TestRules rules)
    {
        var folders = compared.ConvertAll(goldens.Of);
        var unfetched = rules.Approves ? null : folders.Select(folder => folder.FindLfsPointer()).Max();
        var host = new Outcome("host", [.. Objections(run, compared, goldens, rules)])
        {
            Notes = [.. Notes(run, rules)],
            Time = run.Duration,
        };
        var test = new GoldenTest(host, [])
        {
            Faults = [.. UnstruckFaults(run, rules)],
            HasPlannedFault = !run.Main.Setup.Faults.IsEmpty,
        };
        if (unfetched is not null)
        {
            var finding =
                $"{unfetched} is a Git LFS pointer, so nothing was compared; fetch the goldens with git lfs pull";
            return test with { Host = host with { Findings = [finding, .. host.Findings] } };
        }

        if ((rules.Approves && test.IsVoid) || run.Printers.Any(printer => printer.IsCut))
        {
            return test;
        }

        test = test with { Folders = [.. compared.Zip(folders, (printer, folder) => Judge(printer, folder, rules))] };

        // A host that has failed may not have come to some of its printers.
        return test.IsVoid ? test : test.WithUnused(goldens, rules);
    }

    private bool HasFailedOn(PrinterRecord printer) =>
        IsVoid
        || Folders.Exists(folder =>
            folder.Printer == printer.Name && folder.Outcomes.Exists(outcome => outcome.HasFailed)
        );

    private GoldenTest WithUnused(GoldenFolder goldens, TestRules rules)
    {
        // Some systems' folders do not tell letter cases apart.
        var used = Folders.Select(folder => folder.Location).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var unused = goldens
            .FindSubfolders()
            .Prepend(goldens)
            .Where(folder => !used.Contains(folder.Location) && folder.HasGoldens)
            .ToList();
        var prunes = rules.Prunes && !HasFailed;
        if (prunes)
        {
            unused.ForEach(folder => folder.Prune());
        }

        return this with
        {
            Unused = unused.ConvertAll(folder => folder.Location),
            HasPruned = prunes,
        };
    }

    private static IEnumerable<Outcome> UnstruckFaults(HostRun run, TestRules rules) =>
        from printer in run.Printers
        from unstruck in Gate.FindUnstruck(printer)
        let name = $"fault {unstruck.Fault}{printer.Whereabouts}"
        select rules.IsStrict
            ? new Outcome(name, [unstruck.Finding])
            : new Outcome(name, []) { IsSkipped = true, Notes = [unstruck.Finding] };

    private static IEnumerable<string> Notes(HostRun run, TestRules rules)
    {
        foreach (var loss in Gate.NoteRealLosses(run))
        {
            yield return loss;
        }

        if (run.QuietLimit is { } limit)
        {
            yield return limit;
        }

        if (rules.ExpectsNoLabels && !run.Printers.Any(printer => printer.Journal.HasInput))
        {
            yield return "the host sent nothing to any printer";
        }

        foreach (var printer in run.Printers)
        {
            if (printer.Labels.FirstOrDefault(label => label.OnStrip?.Fed > 0) is { } label)
            {
                yield return $"blank tape was fed inside a strip, before label {label.Number}{printer.Whereabouts}; "
                    + "a strip's picture lacks such feeds, so they were not compared";
            }
        }
    }

    private static FolderResult Judge(PrinterRecord run, GoldenFolder folder, TestRules rules)
    {
        var approval = rules.Approves ? folder.Approve(run, rules.IgnoredFields) : null;
        var errors = ApprovedErrors.Of(run);
        var check = folder.ReadErrors() is { } approved
            ? new Outcome("errors", ApprovedErrors.Compare(approved, errors))
            : null;
        var comparison = folder.Compare(run, rules.IgnoredFields);
        return new FolderResult(folder.Location, run.Name, comparison.Pictures, errors, check, approval)
        {
            WithoutHeat = comparison.WithoutHeat,
            Ignored = comparison.Ignored,
        };
    }

    private static IEnumerable<string> Objections(
        HostRun run,
        List<PrinterRecord> compared,
        GoldenFolder goldens,
        TestRules rules
    )
    {
        if ((run.Failure ?? ObjectionToCount(run, compared, goldens, rules)) is { } failure)
        {
            yield return failure;
        }

        foreach (var line in run.Stall?.ToLines() ?? [])
        {
            yield return line;
        }

        if (
            rules.Approves
            && run.Printers.Select(printer => printer.Journal.CutShort).OfType<string>().FirstOrDefault() is { } sign
        )
        {
            yield return "a job was cut short, so labels may be missing; "
                + "send each job whole, and read its replies or drain the port before closing";
            yield return sign;
        }

        var mistakes = run
            .Printers.SelectMany(printer => printer.Journal.Tallies)
            .Where(tally => tally.IsHostsDoing)
            .ToList();
        if (rules.IsStrict && mistakes.Count > 0)
        {
            var errors = Words.Count(mistakes.Where(tally => tally.IsError).Sum(tally => tally.Count), "error");
            var warnings = Words.Count(mistakes.Where(tally => !tally.IsError).Sum(tally => tally.Count), "warning");
            yield return $"the host caused {errors} and {warnings}, and --strict allows none";
            foreach (var mistake in mistakes)
            {
                yield return mistake.ToString();
            }
        }
    }

    /// <summary>A run that compares nothing must not pass by accident.</summary>
    private static string? ObjectionToCount(
        HostRun run,
        List<PrinterRecord> compared,
        GoldenFolder goldens,
        TestRules rules
    )
    {
        if (rules.ExpectsNoLabels)
        {
            var labels = run.Printers.Sum(printer => printer.Labels.Count);
            return labels == 0
                ? null
                : $"{Words.Count(labels, "label was", "labels were")} printed, but --expect-no-labels allows none";
        }

        if (compared.TrueForAll(printer => printer.Name is null) && run.Main.Labels.Count == 0)
        {
            var cure = goldens.CountPictures() == 0 ? "; if that is meant, give --expect-no-labels" : "";
            return run.Made.Count > 0
                ? "nothing was compared, because no printer that the host made has a name; give each one a name"
                : run.NothingPrinted + cure;
        }

        var unknown = compared.Find(printer =>
            printer is { Name: { } name, Labels.Count: 0 } && !Directory.Exists(Path.Join(goldens.Location, name))
        );
        return unknown is null || rules.Approves
            ? null
            : $"printer {unknown.Name} printed nothing, and has no golden folder; "
                + "if that is meant, approve it with --update";
    }
}
