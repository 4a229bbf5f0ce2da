using System.CommandLine;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Calibrating;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Proofs;
using TlsPcLink.Tooling.Serving;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Cli.Commands;

internal sealed class ReplayCommand : Subcommand
{
    private const string Probe = AssumedRules.Name;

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
    private readonly Option<string> pdf = new("--pdf")
    {
        HelpName = "FILE",
        Description = "Save those labels as one PDF, at true size.",
    };

    private readonly Option<string> record = RecordOption();
    private readonly Option<bool> ignoreRollCount = new("--ignore-roll-count")
    {
        Description = "Leave the labels left on the roll out of the comparison.",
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
        AddOptions([to, output, pdf, record, ignoreRollCount, .. printer.All]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var name = parsed.GetValue(file)!;
        var address = parsed.GetValue(to);
        var isProbe = name == Probe && !File.Exists(name);
        var transcript = isProbe
            ? AssumedRules.Read(printer.Read(parsed))
            : TranscriptReader.Read(name, TextFile.ReadBytes(name, "transcript"));
        transcript = transcript with { Setup = printer.Read(parsed, transcript.Setup) };
        if (address is not null)
        {
            RefuseOptionsForEmulator(parsed, address);
        }

        using var proof = parsed.GetValue(pdf) is { } path ? new ProofFile(path, transcript.Setup.Model) : null;
        using var recording = Record(parsed.GetValue(record), transcript.Setup);
        using var remote = address is null
            ? null
            : await PrinterAddress
                .Parse(address)
                .OpenLinkAsync(Pairing.FromPowerUp(transcript.Setup), CancellationToken.None);
        remote?.Tape = recording?.Recorder;
        recording?.Keep();
        if (remote is not null)
        {
            Confirm(transcript);
        }

        if (isProbe && remote is not null)
        {
            return await ProbeAsync(transcript.Setup, remote);
        }

        var folder = ReadFolder(parsed, output);
        var emulator = new PrinterRecord(null, transcript.Setup, new Journal(Retention.LastLabel));
        IEventSink?[] sinks =
        [
            emulator.Journal,
            folder is null ? null : new PictureList(folder),
            proof,
            remote is null ? recording?.Recorder : null,
        ];
        var differences = new List<Difference>();
        var replayer = new Replayer(transcript, remote, OnRemark, OnDifference)
        {
            IgnoresRollCount = parsed.GetValue(ignoreRollCount),
        };
        await replayer.RunAsync(folder, [.. sinks.OfType<IEventSink>()], CancellationToken.None);
        var hasProof = proof?.TryFinish() ?? true;
        if (proof is not null)
        {
            Terminal.Say(hasProof ? parsed.GetValue(pdf)! : "No label was printed, so there is no PDF.");
        }

        ShowSum(replayer.Compared, differences.ConvertAll(difference => difference.Rule));
        if (differences.Exists(difference => difference.Actual.EqualsButForRollCount(difference.Recorded.Bytes)))
        {
            Terminal.Remark(
                "A touch cell differs only in the labels left. Give --ignore-roll-count to leave that out."
            );
        }

        var doubts = FindDoubts(transcript, remote, emulator, printer.Read(parsed).Faults).ToList();
        doubts.ForEach(doubt => Terminal.Say(Words.Sentence(doubt)));
        if (replayer.Compared == 0 && doubts.Count == 0)
        {
            Terminal.Remark("The transcript has no replies, so its bytes were only sent.");
        }

        return differences.Count == 0 && hasProof && doubts.Count == 0 ? ExitCode.Fine : ExitCode.Failed;

        void OnRemark(Entry entry)
        {
            if (remote is null || !OpeningNotes(transcript).Contains(entry))
            {
                Remark(entry, isRemote: remote is not null);
            }
        }

        void OnDifference(Difference difference)
        {
            differences.Add(difference);
            Show(name, difference);
        }
    }

    /// <summary>What keeps a replay with no difference from proving anything.</summary>
    private static IEnumerable<string> FindDoubts(
        Transcript transcript,
        Link? remote,
        PrinterRecord emulator,
        IEnumerable<PlannedFault> givenFaults
    )
    {
        // The recorded run may have ended before its own faults struck, and with input still waiting.
        var unstruck = Gate.FindUnstruck(emulator).Where(fault => givenFaults.Contains(fault.Fault));
        string?[] doubts =
        [
            transcript.Entries.Any(entry => entry.Bytes.Length > 0)
                ? null
                : "the transcript has no bytes to play, so the replay proves nothing; record a host that prints",
            remote is null ? null : Gate.FindUndelivered(remote),
            .. unstruck.Select(fault => fault.Finding),
        ];
        return doubts.OfType<string>();
    }

    private static Recording? Record(string? path, PrinterSetup setup)
    {
        var recording = path is null
            ? null
            : new Recording(path, setup, reason => Terminal.Remark($"Recording has stopped: {reason}."));
        if (recording?.MovedAside is { } aside)
        {
            Terminal.Remark($"The file that was at {path} is now {aside}.");
        }

        return recording;
    }

    private static IEnumerable<Entry> OpeningNotes(Transcript transcript) =>
        transcript.Entries.TakeWhile(entry => entry.Mark == Mark.Note);

    private static void Confirm(Transcript transcript)
    {
        var notes = OpeningNotes(transcript).ToList();
        notes.ForEach(note => Remark(note, isRemote: true));
        if (notes.Count > 0 && !Console.IsInputRedirected)
        {
            Terminal.Remark("Press Enter to go on, or Ctrl+C to stop.");
            Console.ReadLine();
        }
    }

    private static async Task<int> ProbeAsync(PrinterSetup setup, Link remote)
    {
        var dialogue = new Dialogue(remote, CancellationToken.None);
        var checker = new RuleChecker(dialogue, setup);
        var different = new List<string?>();
        try
        {
            foreach (var rule in AssumedRules.For(setup))
            {
                Terminal.Say($"= {rule.Name}");
                var finding = await checker.CheckAsync(rule, await checker.RehearseAsync(rule));
                if (finding.Standing != Standing.Confirmed)
                {
                    Terminal.Say(
                        $"    {(finding.Standing == Standing.Different ? "differs" : "not checked")}: {finding.Detail}"
                    );
                    different.AddRange(finding.Standing == Standing.Different ? [rule.Name] : []);
                }
                else if (rule.Look is { } look)
                {
                    Terminal.Say($"* {look}");
                }
            }

            await dialogue.CloseAsync("");
        }
        catch (PrinterStoppedException stopped)
        {
            ShowSum(checker.RepliesCompared, different);
            Terminal.Complain($"The probe stopped early, because {stopped.Message}; check the printer and its cable.");
            return ExitCode.Failed;
        }

        ShowSum(checker.RepliesCompared, different);
        return different.Count == 0 ? ExitCode.Fine : ExitCode.Failed;
    }

    /// <summary>Each difference is given as the name of its rule, or null.</summary>
    private static void ShowSum(int compared, List<string?> differences)
    {
        var rules = differences.OfType<string>().Distinct().ToList();
        var inRules = rules.Count == 0 ? "" : $", in: {string.Join("; ", rules)}";
        Terminal.Say(
            $"{Words.Count(compared, "reply", "replies")} compared, "
                + $"{Words.Count(differences.Count, "difference")}{inRules}"
        );
    }

    // A model says what to expect of the other printer. The other options would have to change it.
    private void RefuseOptionsForEmulator(ParseResult parsed, string address)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

        if (printer.All.FirstOrDefault(option => option.Name != "--model" && IsGiven(option)) is { } given)
        {
            throw new SetupException(
                $"{given.Name} cannot change the printer at {address}; set it there, or leave out --to."
            );
        }

        if (new Option[] { output, pdf }.FirstOrDefault(IsGiven) is { } saving)
        {
            throw new SetupException(
                $"{saving.Name} cannot see what the printer at {address} prints; leave out {saving.Name} or --to."
            );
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
        var answer = difference.Recorded.Expected ?? difference.Actual.Expected;
        var cause = answer is null
            ? "further replies by this line"
            : $"{answer.Spelling} ({CommandWords.Describe(answer.Cause, answer.Unit)})";
        Terminal.Say($"{name}:{difference.Line}: {cause}");
        Terminal.Say(
            $"    recorded  {Notation.Shorten(difference.Recorded.Bytes, 80), -4}  {difference.Recorded.Words}"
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
                case StripSaved(var strip):
                    Terminal.Say(Path.Join(folder, strip.FileName));
                    break;
                case Diagnosed({ Code: DiagnosticCodes.NotSaved } error):
                    throw new SetupException($"Stopped, because {error.Message}; {error.Fix}.");
            }
        }
    }
}
