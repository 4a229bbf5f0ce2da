using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Conditions;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// One run of a host with a fault or a condition, and its verdict. It keeps nothing of the run that could be large.
/// </summary>
internal sealed class Trial
{
    private const int EntriesAroundError = 3;
    private const int LabelsBeforeFault = 3;

    private readonly int? exitCodeBeforeRestart;
    private readonly WireEntry[] exchange;
    private readonly string[] output;
    private readonly string? reportedLine;
    private readonly string? doubt;

    /// <summary><paramref name="labels"/> says how the run's labels differ from the baseline's.</summary>
    public Trial(DrillCase tried, HostRun run, LabelDifference labels)
    {
        var journal = run.Main.Journal;
        Case = tried;
        Labels = labels;
        ExitCode = run.ExitCode;
        Ending = run.Ending;
        HasReachedTimeLimit = run.HasReachedTimeLimit;
        PollsStatus = run.Stall?.IsPollingStatus == true;
        exitCodeBeforeRestart = run.ExitCodeBeforeRestart;
        Duration = run.Duration;
        output = run.Output;
        reportedLine = run.ReportedLine;

        var unstruck = tried is Injection injection ? FindUnstruck(injection, run.Main, labels) : null;
        HasStruck = unstruck is null;
        doubt = unstruck ?? Gate.FindDiscardedInput(run.Printers);
        MendedAfter = journal.Faults.FirstOrDefault(record => record.Planned == Injection?.Fault)?.MendedAfter;
        exchange = tried is Injection ? journal.AroundFault.ToArray() : AroundFirstError(journal.Wire.ToArray());
        ShownLabels = HasFailed ? AroundFault(run.Main, labels) : [];
        if (HasFailed && tried is ConditionCase(var condition, var baseline))
        {
            Diagnosis = condition.Diagnose(run, baseline);
        }
    }

    public DrillCase Case { get; }

    /// <summary>Null for a condition.</summary>
    public Injection? Injection => Case as Injection;

    public LabelDifference Labels { get; }

    /// <summary>
    /// The labels around the fault and the wrong ones, then those that are missing. None if the run has passed.
    /// </summary>
    public ShownLabel[] ShownLabels { get; }

    public TimeSpan Duration { get; }

    public Ending Ending { get; }

    /// <inheritdoc cref="HostRun.HasReachedTimeLimit"/>
    public bool HasReachedTimeLimit { get; }

    public int ExitCode { get; }

    public bool HasReported => ExitCode != 0 || reportedLine is not null;

    /// <summary>The host has met the fault. A condition always holds.</summary>
    public bool HasStruck { get; }

    public bool WasRestarted => exitCodeBeforeRestart is not null;

    /// <inheritdoc cref="Stall.IsPollingStatus"/>
    public bool PollsStatus { get; }

    /// <inheritdoc cref="FaultRecord.MendedAfter"/>
    public int? MendedAfter { get; }

    /// <summary>Null unless the run has failed under a condition.</summary>
    public Diagnosis? Diagnosis { get; }

    /// <summary>The first that fits decides.</summary>
    public Verdict Verdict =>
        this switch
        {
            { Ending: not (Ending.Exited or Ending.Quiet) } => Verdict.Hung,
            { HasStruck: false } => Verdict.Unproven,
            { Labels.HasTooMany: true } => Verdict.Duplicated,
            { Labels.HasWrongOutput: true } or { HasReported: false, Labels.Missing.Count: > 0 } => Verdict.Lost,
            { HasReported: true, Case: ConditionCase } => Verdict.GaveUp,
            { doubt: not null } => Verdict.Unproven,
            { HasReported: true } => Verdict.Reported,
            _ => Verdict.Recovered,
        };

    public string VerdictName => NameOf(Verdict);

    public bool HasFailed => Verdict is not (Verdict.Reported or Verdict.Recovered);

    /// <summary>The line that reported the error, or else the last.</summary>
    public string? LastLine => reportedLine ?? output.LastOrDefault();

    /// <summary>How a host that reported an error did so, by which a crash can be told from a message.</summary>
    public string Report =>
        (reportedLine, LastLine) switch
        {
            ({ } line, _) => $"{Exit}, and it had written: {line}",
            (_, { } line) => $"{Exit}, and its last line is: {line}",
            _ => $"{Exit}, and wrote nothing",
        };

    /// <summary>What went wrong, in a sentence.</summary>
    public string Finding =>
        Verdict switch
        {
            Verdict.Hung when Ending == Ending.LeftConnected =>
                "The host ended, but a process that it started stayed connected.",
            Verdict.Hung => "The host did not end in time.",
            Verdict.Unproven => $"{Exit}, but {doubt}.",
            Verdict.GaveUp => $"{Exit}, though the printer was sound: {Labels}.",
            _ => $"{Exit}: {Labels}.",
        };

    private string Exit =>
        (exitCodeBeforeRestart, Ending) switch
        {
            (_, Ending.Quiet) when HasReachedTimeLimit && !HasReported => "The host had reported no error by --timeout",
            (null, Ending.Quiet) => "The host was ended when it fell quiet",
            (_, Ending.Quiet) => "The host reported an error, was restarted, and was ended when it fell quiet",
            (null, _) => $"The host exited with {ExitCode}",
            (0, _) => $"The host reported an error, and after its restart exited with {ExitCode}",
            var (first, _) => $"The host exited with {first}, and after its restart with {ExitCode}",
        };

    public static string NameOf(Verdict verdict) =>
        verdict == Verdict.GaveUp ? "gave-up" : verdict.ToString().ToLowerInvariant();

    /// <summary>The exchange around the fault, and the host's last lines.</summary>
    public IEnumerable<string> Evidence() =>
        [.. exchange.Select(entry => $"{entry}"), .. output.Select(line => $"host: {line}")];

    /// <summary>The finding, the evidence, and the cause if it is known.</summary>
    public IEnumerable<string> Explain() =>
        [
            Finding,
            .. Evidence().Select(line => $"    {line}"),
            .. Diagnosis is null ? [] : new[] { $"Cause: {Diagnosis.Cause}" },
        ];

    public TrialJson ToJson(string? cure) =>
        Case.ToJson(VerdictName) with
        {
            ExitCode = Ending is Ending.TimedOut or Ending.Quiet ? null : ExitCode,
            Labels = Labels.Printed,
            Seconds = Math.Round(Duration.TotalSeconds, 4),
            LastLine = LastLine,
            Note = Labels.Note,
            Cause = Diagnosis?.Cause,
            Cure = cure,
        };

    /// <summary>Null if the host has met the fault.</summary>
    private static string? FindUnstruck(Injection injection, PrinterRecord printer, LabelDifference labels)
    {
        // A careful host sees from the count that the roll is too short, and stops before its end.
        var hasForeseenEnd =
            injection.Fault.Fault == Fault.RollEnds && printer.Journal.HasSentRollCount && labels.Missing.Count > 0;
        return hasForeseenEnd
            ? null
            : Gate.FindUnstruck(printer).FirstOrDefault(fault => fault.Fault == injection.Fault).Finding;
    }

    private static ShownLabel[] AroundFault(PrinterRecord printer, LabelDifference labels)
    {
        var first = (int)Math.Max((printer.Journal.LabelsBeforeFault ?? 0) - LabelsBeforeFault, 0);
        var around = printer
            .Labels.Skip(first)
            .Take(Baseline.ShownOfEachFlaw)
            .Select(label => new ShownLabel(label, null));
        var shown = labels.Examples.Concat(around).DistinctBy(one => one.Label);
        return [.. shown.OrderBy(one => (one.Flaw == LabelFlaw.Missing, one.Label.Number))];
    }

    /// <summary>With no error, it gives the end of the exchange.</summary>
    private static WireEntry[] AroundFirstError(WireEntry[] wire)
    {
        var error = Array.FindIndex(wire, entry => entry is DiagnosticEntry { IsError: true });
        var upToIt = error < 0 ? wire : wire.Take(error + 1 + EntriesAroundError);
        return [.. upToIt.TakeLast((2 * EntriesAroundError) + 1)];
    }
}
