using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Drills;

/// <summary>One run of a host with a fault, and its verdict. It keeps nothing of the run that could be large.</summary>
internal sealed class Trial
{
    private readonly Ending ending;
    private readonly int? exitCodeBeforeRestart;
    private readonly TimeSpan duration;
    private readonly WireEntry[] exchange;
    private readonly string[] output;
    private readonly bool pollsStatus;
    private readonly string? doubt;

    /// <summary><paramref name="labels"/> says how the run's labels differ from the sound run's.</summary>
    public Trial(Strike strike, HostRun run, LabelDifference labels)
    {
        var journal = run.Main.Journal;
        Strike = strike;
        Labels = labels;
        ExitCode = run.ExitCode;
        MendedAfter = journal.Faults.FirstOrDefault(record => record.Planned == strike.Fault)?.MendedAfter;
        ending = run.Ending;
        exitCodeBeforeRestart = run.ExitCodeBeforeRestart;
        duration = run.Duration;
        exchange = journal.AroundFault.ToArray();
        output = run.Output;
        pollsStatus = run.Stall?.IsPollingStatus == true;

        var unstruck = Gate.FindUnstruck(run.Main).FirstOrDefault(fault => fault.Fault.Fault == strike.Fault.Fault);
        HasStruck = unstruck.Finding is null;
        doubt = unstruck.Finding ?? Gate.FindDiscardedInput(run);
    }

    public Strike Strike { get; }

    public LabelDifference Labels { get; }

    public int ExitCode { get; }

    public bool HasStruck { get; }

    /// <inheritdoc cref="FaultRecord.MendedAfter"/>
    public int? MendedAfter { get; }

    /// <summary>The first that fits decides.</summary>
    public Verdict Verdict =>
        this switch
        {
            { ending: not Ending.Exited } => Verdict.Hung,
            { HasStruck: false } => Verdict.Unproven,
            { Labels.HasTooMany: true } => Verdict.Duplicated,
            { Labels.HasWrongOutput: true } or { ExitCode: 0, Labels.Missing.Count: > 0 } => Verdict.Lost,
            { doubt: not null } => Verdict.Unproven,
            { ExitCode: not 0 } => Verdict.Reported,
            _ => Verdict.Recovered,
        };

    public string VerdictName => NameOf(Verdict);

    public bool HasFailed => Verdict is not (Verdict.Reported or Verdict.Recovered);

    public string? LastLine => output.LastOrDefault();

    /// <summary>How a host that reported an error did so, by which a crash can be told from a message.</summary>
    public string Report => $"{Exit}, and {(LastLine is null ? "wrote nothing" : $"its last line is: {LastLine}")}";

    /// <summary>What went wrong, in a sentence.</summary>
    public string Finding =>
        Verdict switch
        {
            Verdict.Hung when ending == Ending.LeftConnected =>
                "The host ended, but a process that it started stayed connected.",
            Verdict.Hung => "The host did not end in time.",
            Verdict.Unproven => $"{Exit}, but {doubt}.",
            _ => $"{Exit}: {Labels}.",
        };

    public string Cure =>
        (Verdict, Strike.Fault.Fault) switch
        {
            (Verdict.Unproven, _) when !HasStruck =>
                "Give the host the same work in each run, if need be with --before. "
                    + "It must not clear faults or reset the printer over HTTP.",
            (Verdict.Unproven, _) => "Let the printer finish each job before the host goes on.",
            (Verdict.Hung, _) when pollsStatus =>
                "Do not wait for a status flag to clear: the flags change only at a print or a feed, so print again.",
            (not Verdict.Hung, _) when exitCodeBeforeRestart is not null && Labels.Unknown.Count == 0 =>
                "Note each label as done once the printer has answered C, and after a restart go on from that note.",
            (Verdict.Hung, Fault.SwitchedOff) =>
                "Wait for each answer with a timeout, and exit with an error if none comes. "
                    + "If the host has a long one, give the drill a longer --timeout.",
            (Verdict.Lost, Fault.SwitchedOff) =>
                "Wait for the answer to each print, with a timeout, and exit with an error if none comes.",
            (Verdict.Hung, Fault.PowerDip) => "Take the version line as a restart: exit with an error, "
                + "or send <STX>a, the settings, the images and the label again.",
            (Verdict.Hung, _) =>
                "Take any feedback character as the answer to a print, not only C, and give up after a few tries.",
            (Verdict.Duplicated, _) => "After an error, print only what is missing. "
                + "For a batch, the roll's count from <STX>V, before and after, says how many printed.",
            _ when Labels.WrongStrip is not null => "Print the label that failed again before the next one, "
                + "feed no blank label, check the answer to each <STX>c, "
                + "and after a restart send <STX>P, <STX>S and <STX>C again.",
            _ when Labels.Unknown.Count > 0 => "Print again exactly the label that failed, "
                + "and after a restart send the settings and the images again too.",
            _ when Strike.OutlastsRetry => "Check the answer to a retry too, and exit with an error if it is not C.",
            _ => "Turn feedback on with <STX>a and take only C as printed; "
                + "on any other answer, print again or exit with an error.",
        };

    private string Exit =>
        exitCodeBeforeRestart is { } first
            ? $"The host exited with {first}, and after its restart with {ExitCode}"
            : $"The host exited with {ExitCode}";

    public static string NameOf(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>The finding, the exchange, the host's last words and the cure.</summary>
    public IEnumerable<string> Explain() =>
        [
            Finding,
            .. exchange.Select(entry => $"    {entry}"),
            .. output.Select(line => $"    host: {line}"),
            $"Cure: {Cure}",
        ];

    public TrialJson ToJson() =>
        new(
            Strike.FaultName,
            Strike.Fault.AfterLabels,
            VerdictName,
            ending == Ending.TimedOut ? null : ExitCode,
            Labels.Printed,
            Math.Round(duration.TotalSeconds, 4)
        )
        {
            OutlastsRetry = Strike.OutlastsRetry,
            LastLine = LastLine,
            Note = Labels.Note,
        };
}
