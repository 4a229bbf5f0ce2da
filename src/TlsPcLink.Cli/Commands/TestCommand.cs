using System.CommandLine;
using System.CommandLine.Parsing;
using TlsPcLink.Cli.Goldens;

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
    private readonly Argument<string[]> host = new("HOST-COMMAND")
    {
        Description = "After --: the program to run, with TLSPCLINK_TCP and TLSPCLINK_PTY set, and its arguments.",
        Arity = ArgumentArity.OneOrMore,
    };

    public TestCommand()
        : base("test", "Run a host program against a fresh printer, and compare its labels with approved ones.")
    {
        Arguments.Add(host);
        AddOptions([golden, update, junit, .. printer.All]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        RefuseOptionsAmong(
            parsed
                .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .Where(token => token.Type == TokenType.Argument)
                .Select(token => token.Value)
        );
        var goldens = new GoldenFolder(parsed.GetValue(golden)!);
        var run = await HostRun.RunAsync(parsed.GetValue(host)!, printer.Read(parsed));
        var isUpdate = parsed.GetValue(update);
        var approval = isUpdate && run.Failure is null ? goldens.Approve(run) : null;
        var pictures = isUpdate && approval is null ? [] : goldens.Compare(run);
        List<Outcome> outcomes = [new("host", run.Failure is null ? [] : [run.Failure]), .. pictures];
        if (parsed.GetValue(junit) is { } report)
        {
            JUnitReport.Write(report, goldens.Path, outcomes, run.Diagnostics);
        }

        var failures = outcomes.FindAll(outcome => outcome.HasFailed);
        foreach (var failure in failures.Take(ShownFailures))
        {
            Terminal.Say($"FAIL {failure.Name}: {failure.Findings[0]}");
            failure.Findings.Skip(1).ToList().ForEach(finding => Terminal.Say($"     {finding}"));
        }

        var tally =
            failures.Count == 0
                ? $"{Terminal.Count(pictures.Count, "picture matches", "pictures match")} {goldens.Path}."
                : $"{pictures.Count(picture => picture.HasFailed)} of {Terminal.Count(pictures.Count, "picture")} failed.";
        var advice =
            failures.Count > 0 && run.Failure is null
                ? " If what the host prints now is right, approve it with --update."
                : "";
        Terminal.Say(approval ?? (isUpdate ? "Nothing was approved." : tally + advice));
        return failures.Count == 0 ? ExitCode.Fine : ExitCode.Failed;
    }
}
