using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Core.Media;
using TlsPcLink.Tooling.Conditions;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Cli.Commands;

internal sealed class DrillCommand : Subcommand
{
    private const int MostRunsAtOnce = 64;

    private readonly Option<string[]> faults = new("--fault")
    {
        HelpName = "NAME[@N]",
        Description = $"Try only this fault, or only after N labels: {FaultKind.AllNames}.",
    };
    private readonly Option<string[]> conditions = new("--condition")
    {
        HelpName = "NAME",
        Description = $"Try only this condition of a sound printer: {Condition.AllNames}.",
    };
    private readonly Option<bool> all = new("--all")
    {
        Description = "Also try the faults of the cable, and every condition. It takes longer.",
    };
    private readonly Option<bool> everyLabel = new("--every-label")
    {
        Description = "Try each fault before every label, not only before a few.",
    };
    private readonly Option<string> before = new("--before")
    {
        HelpName = "COMMAND",
        Description = "A shell command that resets the host's files before each run.",
    };

    private readonly Option<bool> restart = new("--restart")
    {
        Description = "Start a host that reported an error once more, on the mended printer, and judge both together.",
    };

    private readonly Option<string> reportedWhen = new("--reported-when")
    {
        HelpName = "REGEX",
        Description = "The host has reported an error if it writes a line that this matches.",
    };

    private readonly Option<string> runsAtOnce = new("--jobs")
    {
        HelpName = "N",
        Description = "Run so many hosts at once. Default: 1, since hosts may share files.",
    };
    private readonly Option<string> timeout = TimeoutOption(
        "How long a run may take. Default: ten times the sound run, and at least 60."
    );
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print one line of JSON for each run with a fault or a condition.",
    };
    private readonly Option<string> junit = JUnitOption();
    private readonly Option<string> html = ReportOption();
    private readonly HostOptions hostOptions = new();
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public DrillCommand()
        : base(
            "drill",
            "Run a host program through faults and real conditions, and find out whether it loses or doubles labels."
        )
    {
        Arguments.Add(host);
        AddOptions([
            all,
            faults,
            conditions,
            everyLabel,
            before,
            restart,
            reportedWhen,
            runsAtOnce,
            timeout,
            json,
            junit,
            html,
            .. hostOptions.All,
            .. printer.WithoutFaults,
        ]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = StopSignal.Listen();
        try
        {
            return await DrillAsync(parsed, stop.Token) ? ExitCode.Fine : ExitCode.Failed;
        }
        catch (DrillException failure)
        {
            Terminal.Complain(failure.Message);
            Array.ForEach(failure.Details, Terminal.Remark);

            // The report of an earlier drill must not stand for this one.
            if (parsed.GetValue(html) is { } path)
            {
                DrillPage.Of(failure, ReadHost(parsed, host)).Save(path);
            }
        }
        catch (OperationCanceledException)
        {
            Terminal.Complain("The drill was interrupted.");
        }

        return ExitCode.Failed;
    }

    private async Task<bool> DrillAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var plan = hostOptions.ReadPlan(parsed, ReadHost(parsed, host), printer.Read(parsed)) with
        {
            TimeLimit = ReadTimeout(parsed, timeout),
            Before = parsed.GetValue(before),
            Restarts = parsed.GetValue(restart),
            ReportedWhen = ReadPattern(parsed),
        };
        var (chosenFaults, chosenConditions) = ReadCases(parsed);
        using var drill = new Drill(plan)
        {
            Faults = chosenFaults,
            Conditions = chosenConditions,
            IgnoredFields = hostOptions.ReadIgnoredFields(parsed),
            IsAtEveryLabel = parsed.GetValue(everyLabel),
            RunsAtOnce = ReadRunsAtOnce(parsed, plan),
            OnTrial = (trial, ended, total) =>
                Terminal.Remark($"[{ended}/{total}] {trial.Case.Title}: {trial.VerdictName}"),
        };
        var trials = await drill.RunAsync(interrupted);

        var report = new DrillReport(
            plan,
            drill,
            trials,
            Given(parsed, [.. printer.WithoutFaults, .. hostOptions.All, reportedWhen])
        );
        if (parsed.GetValue(json))
        {
            foreach (var line in report.ToJson())
            {
                Terminal.SayJson(line, ToolingJson.Default.TrialJson);
            }
        }
        else
        {
            report.Show();
        }

        foreach (var limit in report.Limits())
        {
            Terminal.Remark(limit);
        }

        if (parsed.GetValue(junit) is { } path)
        {
            JUnitReport.Write(path, [report.ToSuite()]);
        }

        var others = FaultChoice.All.Except(chosenFaults).Select(choice => FaultKind.Of(choice.Fault).Name);
        string[] notTried =
            parsed.GetValue(all) || NamesCases(parsed)
                ? []
                : [$"Not tried: {string.Join(", ", others)}, {Condition.AllNames}. Give --all to try them."];
        Array.ForEach(notTried, parsed.GetValue(json) ? Terminal.Remark : Terminal.Say);
        if (parsed.GetValue(html) is { } htmlPath)
        {
            DrillPage.Of(report, plan.Command, notTried).Save(htmlPath);
        }

        return report.HasPassed;
    }

    private bool NamesCases(ParseResult parsed) =>
        parsed.GetValue(faults) is [_, ..] || parsed.GetValue(conditions) is [_, ..];

    private (FaultChoice[], IReadOnlyList<Condition>) ReadCases(ParseResult parsed) =>
        (parsed.GetValue(all), NamesCases(parsed)) switch
        {
            (true, true) => throw new SetupException(
                "--all tries everything; leave it out, or leave out --fault and --condition."
            ),
            (true, false) => (FaultChoice.All, Condition.All),
            (false, false) => (FaultChoice.Default, []),
            (false, true) => (
                Array.ConvertAll(parsed.GetValue(faults) ?? [], FaultChoice.Parse),
                Array.ConvertAll(parsed.GetValue(conditions) ?? [], Condition.Named)
            ),
        };

    // Without backtracking, no line of a host can take long to match.
    private Regex? ReadPattern(ParseResult parsed)
    {
        var pattern = parsed.GetValue(reportedWhen);
        try
        {
            return pattern is null
                ? null
                : new Regex(pattern, RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
        }
        catch (Exception failure) when (failure is RegexParseException or NotSupportedException)
        {
            throw new SetupException(
                $"--reported-when '{pattern}' cannot be used; "
                    + "give a regular expression with no lookaround or backreference, like '^ERROR'.",
                failure
            );
        }
    }

    private int ReadRunsAtOnce(ParseResult parsed, HostPlan plan)
    {
        var text = parsed.GetValue(runsAtOnce) ?? "1";
        if (
            !int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            || count is < 1 or > MostRunsAtOnce
        )
        {
            throw new SetupException($"--jobs '{text}' cannot be used; give a number from 1 to {MostRunsAtOnce}.");
        }

        var isShared = plan.Before is not null || plan.Pty is not null || plan.Tcp?.EndPoint.Port > 0;
        return count > 1 && isShared
            ? throw new SetupException("Runs with --before, --tcp or --pty would disturb each other; leave out --jobs.")
            : count;
    }

    private static string[] Given(ParseResult parsed, Option[] options) =>
        [
            .. from option in options
            from token in parsed.GetResult(option)?.Tokens ?? []
            from word in new[] { option.Name, token.Value }
            select word,
        ];
}
