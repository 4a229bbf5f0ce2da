using System.CommandLine;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Web;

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
    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Fail, and approve nothing, if the host causes any error or warning.",
    };
    private readonly Option<bool> expectNoLabels = new("--expect-no-labels")
    {
        Description = "Pass if nothing prints, and fail if anything does.",
    };
    private readonly Option<string> timeout = TimeoutOption("End the host and its children after so long, and fail.");
    private readonly Option<string> record = RecordOption();
    private readonly Option<string> junit = JUnitOption();
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public TestCommand()
        : base("test", "Run a host program against a fresh printer, and compare its labels with approved ones.")
    {
        Arguments.Add(host);
        AddOptions([golden, update, strict, expectNoLabels, timeout, record, junit, .. printer.All]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var plan = new HostPlan(ReadHost(parsed, host), printer.Read(parsed), printers => new DeferredWebServer(
            printers
        ))
        {
            TimeLimit = ReadTimeout(parsed, timeout),
            Transcript = parsed.GetValue(record),
            Remark = Terminal.Remark,
            SinksOf = DiagnosticLog.Of,
        };
        var goldens = new GoldenFolder(parsed.GetValue(golden)!);
        var rules = new TestRules(parsed.GetValue(update), parsed.GetValue(strict), parsed.GetValue(expectNoLabels));

        using var stop = StopSignal.Listen();
        var run = await HostRunner.RunAsync(
            plan with
            {
                Room = PrinterRecord.RoomFor(goldens.CountPictures()),
            },
            stop.Token
        );
        var test = GoldenTest.Of(run, goldens, rules);
        if (parsed.GetValue(junit) is { } report)
        {
            JUnitReport.Write(report, test.ToSuites(run, goldens));
        }

        TestReport.Show(test, rules.Approves);
        return test.HasFailed ? ExitCode.Failed : ExitCode.Fine;
    }
}
