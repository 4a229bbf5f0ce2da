using TlsPcLink.Core.Media;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Drills;

/// <summary>One run of a host with a fault.</summary>
/// <param name="Fault">With the number of labels that print before it.</param>
/// <param name="Ending">How the host ended.</param>
/// <param name="ExitCode">The host's.</param>
/// <param name="Duration">From the host's start until the printer had finished.</param>
/// <param name="Labels">How the run's labels differ from the sound run's.</param>
internal sealed record Trial(PlannedFault Fault, Ending Ending, int ExitCode, TimeSpan Duration, LabelDifference Labels)
{
    /// <summary>The commands and replies around the fault.</summary>
    public required WireEntry[] Exchange { get; init; }

    /// <summary>The host's last lines.</summary>
    public required string[] Output { get; init; }

    /// <inheritdoc cref="Stall.IsPollingStatus"/>
    public bool PollsStatus { get; init; }

    public string FaultName => FaultKind.Of(Fault.Fault).Name;

    public string Title => $"{FaultName} before label {Fault.AfterLabels + 1}";

    public Verdict Verdict =>
        this switch
        {
            { Ending: not Ending.Exited } => Verdict.Hung,
            { Labels.HasTooMany: true } => Verdict.Duplicated,
            { ExitCode: not 0 } => Verdict.Reported,
            { Labels.Missing.Count: > 0 } => Verdict.Lost,
            _ => Verdict.Recovered,
        };

    public string VerdictName => NameOf(Verdict);

    public bool HasFailed => Verdict < Verdict.Reported;

    /// <summary>What went wrong, in a sentence.</summary>
    public string Finding =>
        Verdict switch
        {
            Verdict.Hung when Ending == Ending.LeftConnected =>
                "The host ended, but a process that it started still held the line.",
            Verdict.Hung => "The host did not end in time.",
            _ => $"The host exited with {ExitCode}: {Labels}.",
        };

    public string Cure =>
        (Verdict, Fault.Fault) switch
        {
            (Verdict.Hung, _) when PollsStatus =>
                "Do not wait for a status flag to clear: the flags change only at a print or a feed, so print again.",
            (Verdict.Hung or Verdict.Lost, TlsPcLink.Fault.SwitchedOff) =>
                "Wait for the answer to each print, with a timeout, and exit with an error if none comes.",
            (Verdict.Hung, TlsPcLink.Fault.PowerDip) => "Take the version line as a restart: exit with an error, "
                + "or send <STX>a, the settings, the images and the label again.",
            (Verdict.Hung, _) =>
                "Take any feedback character as the answer to a print, not only C, and give up after a few tries.",
            (Verdict.Duplicated, _) => "After an error, print only what is missing; "
                + "send one label at a time, since a batch's error does not say how many printed.",
            _ when Labels.Unknown.Count > 0 => "Print again exactly the label that failed, "
                + "and after a restart send the settings and the images again too.",
            _ => "Turn feedback on with <STX>a and take only C as printed; "
                + "on any other answer, print again or exit with an error.",
        };

    public static string NameOf(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>The finding, the exchange, the host's last words and the cure.</summary>
    public IEnumerable<string> Explain() =>
        [
            Finding,
            .. Exchange.Select(entry => $"    {entry}"),
            .. Output.Select(line => $"    host: {line}"),
            $"Cure: {Cure}",
        ];

    public TrialJson ToJson() =>
        new(
            FaultName,
            Fault.AfterLabels,
            VerdictName,
            Ending == Ending.TimedOut ? null : ExitCode,
            Labels.Printed,
            Math.Round(Duration.TotalSeconds, 4)
        );
}
