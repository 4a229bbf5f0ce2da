using System.CommandLine;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Tooling.Proofs;

namespace TlsPcLink.Cli.Commands;

internal sealed class RenderCommand : Subcommand
{
    private readonly Argument<string[]> files = FilesArgument();
    private readonly Option<string> output = OutOption();
    private readonly Option<bool> raw = RawOption();
    private readonly Option<string> pdf = new("--pdf")
    {
        HelpName = "FILE",
        Description = "Write a PDF at true size, and PNG files only if --out is given too.",
    };
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print each label's line of labels.jsonl instead of its path.",
    };
    private readonly SetupOptions printer = new();

    public RenderCommand()
        : base("render", "Print job files to PNG or PDF, each on a fresh printer.")
    {
        Arguments.Add(files);
        AddOptions([output, pdf, raw, json, .. printer.All]);
    }

    protected override Task<int> RunAsync(ParseResult parsed)
    {
        var setup = printer.Read(parsed);
        var pdfPath = parsed.GetValue(pdf);
        if (
            pdfPath is { Length: > 0 }
            && parsed.GetValue(files)!.Any(file => file.Length > 0 && FileErrors.AreSameFile(pdfPath, file))
        )
        {
            throw new SetupException($"--pdf would overwrite the job '{pdfPath}'; choose another name.");
        }

        var folder =
            pdfPath is null || parsed.GetResult(output) is { Implicit: false } ? ReadFolder(parsed, output) : null;
        using var proof = pdfPath is null ? null : new ProofFile(pdfPath, setup.Model);
        var runner = new JobRunner(folder);
        var exitCode = ForEachFile(parsed.GetValue(files)!, Render);
        if (proof is not null && !proof.TryFinish())
        {
            Terminal.Remark($"No label was printed, so {pdfPath} was not written.");
            return Task.FromResult(Math.Max(exitCode, ExitCode.Failed));
        }

        if (pdfPath is not null && !parsed.GetValue(json))
        {
            Terminal.Say(pdfPath);
        }

        return Task.FromResult(exitCode);

        bool Render(string file)
        {
            var job = LoadJob(file, parsed.GetValue(raw));
            var progress = new Progress(job, folder, proof, parsed.GetValue(json));
            var journal = new Journal(Retention.LastLabel);
            var notes = new JobNotes(job);
            runner.Run(job, printer.ForJob(parsed, setup, job), journal, progress, notes);
            progress.Finish();
            foreach (var note in notes.Lines)
            {
                Terminal.Remark($"Note: {note}.");
            }

            return journal.Errors.Added == 0;
        }
    }

    private sealed class Progress(Job job, string? folder, ProofFile? proof, bool asJson) : IEventSink
    {
        private readonly ProgressLine line = new("labels");
        private readonly DiagnosticFilter filter = new(
            (code, count) => Terminal.Remark($"{job.Name}: {count} more [{code}]; tlspclink check lists them"),
            folded => Terminal.Remark($"    {folded}")
        );

        public void Finish()
        {
            line.Clear();
            filter.Flush();
        }

        public void Emit(PrinterEvent happened)
        {
            switch (happened)
            {
                case LabelPrinted(var label):
                    Show(label);
                    break;
                case StripSaved(var strip) when !asJson && folder is not null:
                    Terminal.Say(Path.Join(folder, strip.FileName));
                    break;
                case Diagnosed(var diagnostic):
                    Show(diagnostic);
                    break;
            }
        }

        private void Show(PrintedLabel label)
        {
            proof?.Add(label);
            if (asJson)
            {
                Terminal.SayJson(LabelJson.Of(label), StorageJson.Default.LabelJson);
            }
            else if (folder is not null)
            {
                Terminal.Say(Path.Join(folder, label.FileName));
            }
            else
            {
                line.Show(label.Number);
            }
        }

        private void Show(Diagnostic diagnostic)
        {
            line.Clear();

            if (filter.Admits(diagnostic))
            {
                Terminal.Remark(job.Describe(diagnostic));
            }
        }
    }
}
