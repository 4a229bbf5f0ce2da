using System.CommandLine;
using System.CommandLine.Parsing;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Goldens;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Cli.Commands;

internal sealed class TestCommand : Subcommand
{
    private const int ShownFailures = 50;

    private readonly Option<string> golden = new("--golden")
    {
        HelpName = "DIR",
        Description = "The folder of approved labels.",
        Required = true,
    };
    private readonly Option<bool> update = new("--update") { Description = "Approve what the host prints now." };
    private readonly Option<string> junit = new("--junit")
    {
        HelpName = "FILE",
        Description = "Write a JUnit XML report.",
    };
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.OneOrMore);

    public TestCommand()
        : base("test", "Run a host program against a fresh printer, and compare its labels with approved ones.")
    {
        Arguments.Add(host);
        AddOptions([golden, update, junit, .. printer.All]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var beforeDashes = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash);
        RefuseOptionsAmong(beforeDashes.Where(token => token.Type == TokenType.Argument).Select(token => token.Value));
        var goldens = new GoldenFolder(parsed.GetValue(golden)!);
        var log = new DiagnosticLog();
        var setup = new EmulatorSetup(printer.Read(parsed)) { Observers = [log] };
        using var stop = StopSignal.Listen();
        var run = await HostRun.RunAsync(parsed.GetValue(host)!, setup, Terminal.Remark, stop.Token);
        log.Throttle.Flush();

        var isUpdate = parsed.GetValue(update);
        var test = GoldenTest.Of(run, goldens, isUpdate);
        if (parsed.GetValue(junit) is { } report)
        {
            JUnitReport.Write(report, goldens.Location, test.Outcomes, run.Diagnostics);
        }

        var failures = test.Outcomes.FindAll(outcome => outcome.HasFailed);
        foreach (var failure in failures.Take(ShownFailures))
        {
            Terminal.Say($"FAIL {failure.Name}: {failure.Findings[0]}");
            failure.Findings.Skip(1).ToList().ForEach(finding => Terminal.Say($"     {finding}"));
        }

        Terminal.Say(isUpdate ? Summarize(test.Approval, goldens.Location) : Summarize(test, goldens.Location));
        return failures.Count == 0 ? ExitCode.Fine : ExitCode.Failed;
    }

    private static string Summarize(Approval? approval, string folder) =>
        approval is null
            ? "Nothing was approved."
            : $"Approved {Words.Count(approval.Pictures, "picture")} in {folder}: "
                + $"{approval.Written} new or changed, {approval.Removed} removed. Look at them before you commit.";

    private static string Summarize(GoldenTest test, string folder)
    {
        var failed = test.Pictures.Count(picture => picture.HasFailed);
        if (failed == 0 && !test.Host.HasFailed)
        {
            return $"{Words.Count(test.Pictures.Count, "picture matches", "pictures match")} {folder}.";
        }

        var advice = test.Host.HasFailed ? "" : " If what the host prints now is right, approve it with --update.";
        return $"{failed} of {Words.Count(test.Pictures.Count, "picture")} failed.{advice}";
    }

    private sealed class DiagnosticLog : PrinterObserver
    {
        public DiagnosticThrottle Throttle { get; } =
            new(TimeProvider.System, (code, count) => Terminal.Remark($"printer: {count} more {code}"));

        public override void OnDiagnostic(Diagnostic diagnostic)
        {
            if (Throttle.Admits(diagnostic.Code))
            {
                Terminal.Remark($"printer: {diagnostic}");
            }
        }
    }
}
