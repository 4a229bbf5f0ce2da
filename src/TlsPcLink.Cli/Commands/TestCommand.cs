using System.CommandLine;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Cli.Commands;

internal sealed class TestCommand : Subcommand
{
    private readonly Option<string> golden = new("--golden")
    {
        HelpName = "DIR",
        Description = "The folder of approved labels.",
        Required = true,
    };
    private readonly Option<bool> update = new("--update") { Description = "Approve what the host prints now." };
    private readonly Option<bool> prune = new("--prune")
    {
        Description = "With --update: also remove the goldens of printers that this run did not use.",
    };

    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Fail, and approve nothing, if the host causes any error or warning, or a fault never strikes.",
    };
    private readonly Option<bool> expectNoLabels = new("--expect-no-labels")
    {
        Description = "Allow a run with no labels, and fail if anything prints. A missing golden still fails.",
    };
    private readonly Option<string> timeout = TimeoutOption("End the host and its children after so long, and fail.");
    private readonly Option<string> record = RecordOption();
    private readonly Option<string> junit = JUnitOption();
    private readonly Option<string> report = ReportOption();
    private readonly HostOptions hostOptions = new();
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public TestCommand()
        : base("test", "Run a host program against a fresh printer, and compare its labels with approved ones.")
    {
        Arguments.Add(host);
        AddOptions([
            golden,
            update,
            prune,
            strict,
            expectNoLabels,
            timeout,
            record,
            junit,
            report,
            .. hostOptions.All,
            .. printer.All,
        ]);
    }

    /// <summary>Does all that the command does, with the host's run and the output in the caller's hands.</summary>
    public async Task<int> TestAsync(ParseResult parsed, Func<HostPlan, Task<HostRun>> runHost, Action<string> say)
    {
        var rules = new TestRules
        {
            Approves = parsed.GetValue(update),
            Prunes = parsed.GetValue(prune),
            IsStrict = parsed.GetValue(strict),
            ExpectsNoLabels = parsed.GetValue(expectNoLabels),
            IgnoredFields = hostOptions.ReadIgnoredFields(parsed),
        };
        if (rules is { Prunes: true, Approves: false })
        {
            throw new SetupException("--prune removes goldens, so it needs --update too.");
        }

        var goldens = new GoldenFolder(parsed.GetValue(golden)!);
        using var scratch = ScratchFolder.TryCreate();
        var plan = hostOptions.ReadPlan(parsed, ReadHost(parsed, host), printer.Read(parsed)) with
        {
            TimeLimit = ReadTimeout(parsed, timeout),
            Transcript = parsed.GetValue(record) ?? scratch?.PathOf("run.transcript"),
            Room = PrinterRecord.RoomFor(goldens.CountPictures()),
        };

        var run = await runHost(plan);
        var test = GoldenTest.Of(run, goldens, rules);
        new TestReport(say).Show(test, rules);
        if (parsed.GetValue(junit) is { } xmlPath)
        {
            JUnitReport.Write(xmlPath, test.ToSuites(run, goldens));
        }

        if (parsed.GetValue(report) is { } htmlPath)
        {
            TestPage.Of(test, rules, plan.Command).Save(htmlPath);
        }

        return test.HasFailed ? ExitCode.Failed : ExitCode.Fine;
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = StopSignal.Listen();
        return await TestAsync(parsed, plan => HostRunner.RunAsync(plan, stop.Token), Terminal.Say);
    }
}
