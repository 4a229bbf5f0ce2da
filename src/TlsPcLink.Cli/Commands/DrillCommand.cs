using System.CommandLine;
using System.Globalization;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Core.Media;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;
using TlsPcLink.Web;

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
        Description = "Try each fault before every label, not only the first, middle and last.",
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
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public DrillCommand()
        : base("drill", "Run a host program through every fault, and find out whether it loses or doubles labels.")
    {
        Arguments.Add(host);
        AddOptions([faults, everyLabel, runsAtOnce, timeout, json, junit, .. printer.WithoutFaults]);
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
        var plan = new HostPlan(ReadHost(parsed, host), printer.Read(parsed), printers => new DeferredWebServer(
            printers
        ))
        {
            TimeLimit = ReadTimeout(parsed, timeout),
            Remark = Terminal.Remark,
            SinksOf = DiagnosticLog.Of,
        };
        using var drill = new Drill(plan)
        {
            Faults = parsed.GetValue(faults) is [_, ..] chosen
                ? Array.ConvertAll(chosen, FaultChoice.Parse)
                : [.. Enum.GetValues<Fault>().Select(fault => new FaultChoice(fault, null))],
            IsAtEveryLabel = parsed.GetValue(everyLabel),
            RunsAtOnce = ReadRunsAtOnce(parsed),
            OnTrial = (trial, ended, all) => Terminal.Remark($"[{ended}/{all}] {trial.Title}: {trial.VerdictName}"),
        };
        var trials = await drill.RunAsync(interrupted);

        var report = new DrillReport(plan.Command, GivenPrinterOptions(parsed), drill.TimeLimit);
        if (parsed.GetValue(json))
        {
            Array.ForEach(trials, trial => Terminal.SayJson(trial.ToJson(), ToolingJson.Default.TrialJson));
        }
        else
        {
            report.Show(trials, drill.HasIgnoredFields);
        }

        if (drill.AreLabelsOnlyCounted)
        {
            Terminal.Remark(
                "Only ignored fields tell some labels apart, so those were just counted and checked for doubles. "
                    + "Give the host the same values in each run to check them in full."
            );
        }

        if (parsed.GetValue(junit) is { } path)
        {
            JUnitReport.Write(path, [report.ToSuite(trials)]);
        }

        return !trials.Any(trial => trial.HasFailed);
    }

    private int ReadRunsAtOnce(ParseResult parsed)
    {
        var text = parsed.GetValue(runsAtOnce) ?? "1";
        return
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count is >= 1 and <= MostRunsAtOnce
            ? count
            : throw new SetupException($"--jobs '{text}' cannot be used; give a number from 1 to {MostRunsAtOnce}.");
    }

    private string[] GivenPrinterOptions(ParseResult parsed) =>
        [
            .. from option in printer.WithoutFaults
            from token in parsed.GetResult(option)?.Tokens ?? []
            from word in new[] { option.Name, token.Value }
            select word,
        ];
}
