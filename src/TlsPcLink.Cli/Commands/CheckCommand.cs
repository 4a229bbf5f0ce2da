using System.CommandLine;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string[]> files = FilesArgument();
    private readonly Option<bool> raw = RawOption();
    private readonly Option<bool> json = new("--json") { Description = "Print one line of JSON for each file." };
    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Fail on warnings too, and if a fault never strikes.",
    };
    private readonly SetupOptions printer = new();

    public CheckCommand()
        : base("check", "List job files in plain words, with what is wrong in them.")
    {
        Arguments.Add(files);
        AddOptions([raw, json, strict, .. printer.All]);
    }

    protected override Task<int> RunAsync(ParseResult parsed)
    {
        var setup = printer.Read(parsed);
        return Task.FromResult(ForEachFile(parsed.GetValue(files)!, Check));

        bool Check(string file)
        {
            var job = LoadJob(file, parsed.GetValue(raw));
            var listing = new CheckReport(job, printer.ForJob(parsed, setup, job));
            if (parsed.GetValue(json))
            {
                Terminal.SayJson(listing.ToJson(), ToolingJson.Default.CheckJson);
            }
            else
            {
                Show(listing);
            }

            return listing.Passes(parsed.GetValue(strict));
        }
    }

    private static void Show(CheckReport listing)
    {
        var job = listing.Job;
        foreach (var entry in listing.Unfolded())
        {
            if (entry is not DiagnosticEntry(var diagnostic))
            {
                Terminal.Say($"{job.Locate(entry.At.Offset), 12}  {entry.Bytes, -32}  {entry.Words}");
                continue;
            }

            Terminal.Say(job.Describe(diagnostic));
            if (listing.FoldedUnder(diagnostic) is { } folded)
            {
                Terminal.Say($"    {folded}");
            }
        }

        foreach (var note in listing.Notes)
        {
            Terminal.Say($"Note: {note}.");
        }

        var (total, longestWait) = listing.RealTimes;
        Terminal.Say(
            $"On the printer it takes {Words.SecondsAtMost(total)}. "
                + $"A host that asks for replies waits up to {Words.SecondsAtMost(longestWait)} for one, "
                + "so its timeout must be longer."
        );

        var labels = Words.Count(listing.Labels, "label");
        var errors = Words.Count(listing.Errors, "error");
        var warnings = Words.Count(listing.Warnings, "warning");
        var omitted = listing.Omitted > 0 ? $"; {listing.Omitted} more lines are not listed" : "";
        Terminal.Say($"{job.Name}: {labels}, {errors}, {warnings}{omitted}");
    }
}
