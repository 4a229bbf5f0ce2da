using System.CommandLine;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Cli.Commands;

internal sealed class RenderCommand : Subcommand
{
    private readonly Argument<string[]> files = FilesArgument();
    private readonly Option<string> output = OutOption();
    private readonly Option<bool> raw = RawOption();
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print each label's line of labels.jsonl instead of its path.",
    };
    private readonly SetupOptions printer = new();

    public RenderCommand()
        : base("render", "Print job files to PNG, each on a fresh printer.")
    {
        Arguments.Add(files);
        AddOptions([output, raw, json, .. printer.All]);
    }

    protected override Task<int> RunAsync(ParseResult parsed)
    {
        var setup = printer.Read(parsed);
        var folder = ReadFolder(parsed, output)!;
        var runner = new JobRunner(folder);
        return Task.FromResult(ForEachFile(parsed.GetValue(files)!, Render));

        bool Render(string file)
        {
            var job = LoadJob(file, parsed.GetValue(raw));
            var progress = new Progress(job, folder, parsed.GetValue(json));
            runner.Run(job, printer.ForJob(parsed, setup, job), progress);
            progress.Filter.Flush();
            return !progress.HasError;
        }
    }

    private sealed class Progress(Job job, string folder, bool asJson) : PrinterObserver
    {
        public DiagnosticFilter Filter { get; } =
            new(
                (code, count) => Terminal.Remark($"{job.Name}: {count} more [{code}]; tlspclink check lists them"),
                line => Terminal.Remark($"    {line}")
            );

        public bool HasError { get; private set; }

        public override void OnLabel(PrintedLabel label)
        {
            if (asJson)
            {
                Terminal.SayJson(LabelJson.Of(label), StorageJson.Default.LabelJson);
            }
            else
            {
                Terminal.Say(Path.Join(folder, label.FileName));
            }
        }

        public override void OnStrip(PrintedStrip strip)
        {
            if (!asJson)
            {
                Terminal.Say(Path.Join(folder, strip.FileName));
            }
        }

        public override void OnDiagnostic(Diagnostic diagnostic)
        {
            HasError |= diagnostic.Severity == Severity.Error;
            if (Filter.Admits(diagnostic))
            {
                Terminal.Remark(job.Describe(diagnostic));
            }
        }
    }
}
