using System.CommandLine;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Sending;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Cli.Commands;

internal sealed class ReplayCommand : Subcommand
{
    private const string Probe = "assumed-rules";

    private readonly Argument<string> file = new("TRANSCRIPT")
    {
        Description = $"A file from --record, or {Probe} for the built-in probe of a real printer.",
    };
    private readonly Option<string> to = ToOption(isRequired: false);
    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Description = "Save the labels that the replay prints here.",
    };
    private readonly SetupOptions printer = new();

    public ReplayCommand()
        : base(
            "replay",
            "Play a transcript's host side to a fresh emulator or, with --to, any printer, "
                + "and show the replies that differ."
        )
    {
        Arguments.Add(file);
        AddOptions([to, output, .. printer.All]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var name = parsed.GetValue(file)!;
        var address = parsed.GetValue(to);
        var isProbe = name == Probe && !File.Exists(name);
        var bytes = isProbe ? Resources.Read(typeof(ReplayCommand), Probe) : TextFile.ReadBytes(name, "transcript");
        var transcript = TranscriptReader.Read(name, bytes);
        transcript = transcript with { Setup = printer.Read(parsed, transcript.Setup) };
        if (
            address is not null
            && printer.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given
        )
        {
            throw new SetupException(
                $"{given.Name} cannot change the printer at {address}; set it there, or leave out --to."
            );
        }

        var folder = ReadFolder(parsed, output);
        if (address is not null && folder is not null)
        {
            throw new SetupException(
                $"--out cannot see what the printer at {address} prints; leave out --out or --to."
            );
        }

        using var remote = address is null ? null : new RemotePrinter(address);
        var lastWarning = transcript.Entries.TakeWhile(entry => entry.Mark == Mark.Note).LastOrDefault();
        var differences = new List<Difference>();
        var replayer = new Replayer(transcript, remote, OnRemark, OnDifference);
        await replayer.RunAsync(folder, folder is null ? [] : [new PictureList(folder)], CancellationToken.None);

        var rules = differences.Select(difference => difference.Rule).OfType<string>().Distinct().ToList();
        var inRules = rules.Count == 0 ? "" : $", in: {string.Join("; ", rules)}";
        var compared = Words.Count(replayer.Compared, "reply", "replies");
        Terminal.Say($"{compared} compared, {Words.Count(differences.Count, "difference")}{inRules}");
        return differences.Count == 0 ? ExitCode.Fine : ExitCode.Failed;

        void OnRemark(Entry entry)
        {
            Remark(entry, isRemote: remote is not null);
            if (entry == lastWarning && remote is not null && !Console.IsInputRedirected)
            {
                Terminal.Remark("Press Enter to go on, or Ctrl+C to stop.");
                Console.ReadLine();
            }
        }

        void OnDifference(Difference difference)
        {
            differences.Add(difference);
            Show(name, difference);
        }
    }

    private static void Remark(Entry entry, bool isRemote)
    {
        if (entry.Mark != Mark.Event)
        {
            Terminal.Say(entry.Mark == Mark.Rule ? $"= {entry.Text}" : $"* {entry.Text}");
        }
        else if (isRemote)
        {
            Terminal.Remark(
                $"Line {entry.Line}: '{entry.Text}' was done on the front panel, "
                    + "and cannot be sent over a line; later replies may differ."
            );
        }
    }

    private static void Show(string name, Difference difference)
    {
        var answer = difference.Expected.Forecast ?? difference.Actual.Forecast;
        var cause = answer is null
            ? "further replies by this line"
            : $"{answer.Spelling} ({CommandWords.Describe(answer.Cause, answer.Unit)})";
        Terminal.Say($"{name}:{difference.Line}: {cause}");
        Terminal.Say(
            $"    recorded  {Notation.Shorten(difference.Expected.Bytes, 80), -4}  {difference.Expected.Words}"
        );
        Terminal.Say($"    got       {Notation.Shorten(difference.Actual.Bytes, 80), -4}  {difference.Actual.Words}");
    }

    private sealed class PictureList(string folder) : IEventSink
    {
        public void Emit(PrinterEvent happened)
        {
            switch (happened)
            {
                case LabelPrinted(var label):
                    Terminal.Say(Path.Join(folder, label.FileName));
                    break;
                case StripCut(var strip):
                    Terminal.Say(Path.Join(folder, strip.FileName));
                    break;
                case Diagnosed({ Code: DiagnosticCodes.NotSaved } error):
                    throw new SetupException($"Stopped, because {error.Message}; {error.Fix}.");
            }
        }
    }
}
