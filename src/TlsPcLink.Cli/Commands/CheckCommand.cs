using System.CommandLine;
using System.Text.Json;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string[]> files = FilesArgument();
    private readonly Option<bool> raw = RawOption();
    private readonly Option<bool> json = new("--json") { Description = "Print one line of JSON for each file." };
    private readonly Option<bool> strict = new("--strict") { Description = "Fail on warnings too." };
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
        return Task.FromResult(ForEachFile(parsed.GetValue(files)!, file =>
            {
                var listing = new Listing(JobFile.Load(file, parsed.GetValue(raw)));
                JobRunner.Run(listing.Job, setup, new NumberingStore(), listing, repairs: Severity.Error);
                if (parsed.GetValue(json))
                {
                    Terminal.SayJson(listing.WriteMembers);
                }
                else
                {
                    listing.Print();
                }

                return listing.Errors == 0 && (listing.Warnings == 0 || !parsed.GetValue(strict));
            }));
    }

    private sealed class Listing(Job job) : PrinterObserver
    {
        private readonly List<WireEntry> entries = [];
        private long labels;
        private long omitted;

        public Job Job { get; } = job;

        public long Errors { get; private set; }

        public long Warnings { get; private set; }

        public override void OnCommand(Core.Protocol.Command command, Unit unit) =>
            Add(new CommandEntry(command, unit), Limits.ListedCommands);

        public override void OnErrorRun(ErrorRun run)
        {
            var index =
                omitted > 0
                    ? -1
                    : entries.FindLastIndex(entry => entry is CommandEntry listed && listed.Command == run.Command);
            if (index >= 0)
            {
                entries[index] = (CommandEntry)entries[index] with { Run = run };
            }
        }

        public override void OnLabel(PrintedLabel label) => labels++;

        public override void OnDiagnostic(Diagnostic diagnostic)
        {
            _ = diagnostic.Severity == Severity.Error ? Errors++ : Warnings++;
            Add(new DiagnosticEntry(diagnostic), Limits.ListedCommands + Limits.KeptDiagnostics);
        }

        public void Print()
        {
            foreach (var entry in entries)
            {
                Terminal.Say(
                    entry is DiagnosticEntry(var diagnostic)
                        ? Job.Describe(diagnostic)
                        : $"{Job.Locate(entry.At.Offset), 12}  {entry.Bytes, -32}  {entry.Words}"
                );
            }

            var rest = omitted > 0 ? $"; {omitted} more lines are not listed" : "";
            Terminal.Say(
                $"{Job.Name}: {Terminal.Count(labels, "label")}, {Terminal.Count(Errors, "error")}, {Terminal.Count(Warnings, "warning")}{rest}"
            );
        }

        public void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteString("file", Job.Name);
            json.WriteNumber("labels", labels);
            json.WriteNumber("errors", Errors);
            json.WriteNumber("warnings", Warnings);
            json.WriteNumber("omitted", omitted);
            json.WriteObjects("commands", entries.Where(entry => entry is CommandEntry), entry =>
            {
                DiagnosticJson.WritePlace(json, entry.At.Offset, Job);
                json.WriteString("bytes", entry.Bytes);
                json.WriteString("words", entry.Words);
            });
            json.WriteObjects(
                "diagnostics",
                entries.OfType<DiagnosticEntry>().Select(entry => entry.Diagnostic),
                diagnostic => DiagnosticJson.WriteMembers(json, diagnostic, Job)
            );
        }

        private void Add(WireEntry entry, int most)
        {
            if (entries.Count < most)
            {
                entries.Add(entry);
            }
            else
            {
                omitted++;
            }
        }
    }
}
