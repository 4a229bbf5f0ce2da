using System.CommandLine;
using System.Globalization;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Core.Media;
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
        Description = "Print one line of JSON for each run with a fault.",
    };
    private readonly Option<string> junit = JUnitOption();
    private readonly HostOptions hostOptions = new();
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public DrillCommand()
        : base("drill", "Run a host program through every fault, and find out whether it loses or doubles labels.")
    {
        Arguments.Add(host);
        AddOptions([
            faults,
            everyLabel,
            before,
            restart,
            runsAtOnce,
            timeout,
            json,
            junit,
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
        };
        using var drill = new Drill(plan)
        {
            Faults = parsed.GetValue(faults) is [_, ..] chosen
                ? Array.ConvertAll(chosen, FaultChoice.Parse)
                : FaultChoice.All,
            IgnoredFields = hostOptions.ReadIgnoredFields(parsed),
            IsAtEveryLabel = parsed.GetValue(everyLabel),
            RunsAtOnce = ReadRunsAtOnce(parsed, plan),
            OnTrial = (trial, ended, all) =>
                Terminal.Remark($"[{ended}/{all}] {trial.Strike.Title}: {trial.VerdictName}"),
        };
        var trials = await drill.RunAsync(interrupted);

        var report = new DrillReport(plan, drill, Given(parsed, [.. printer.WithoutFaults, .. hostOptions.All]));
        if (parsed.GetValue(json))
        {
            Array.ForEach(trials, trial => Terminal.SayJson(trial.ToJson(), ToolingJson.Default.TrialJson));
        }
        else
        {
            report.Show(trials);
        }

        foreach (var limit in report.Limits())
        {
            Terminal.Remark(limit);
        }

        if (parsed.GetValue(junit) is { } path)
        {
            JUnitReport.Write(path, [report.ToSuite(trials)]);
        }

        return !trials.Any(trial => trial.HasFailed);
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
