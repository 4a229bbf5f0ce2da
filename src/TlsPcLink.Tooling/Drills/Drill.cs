using TlsPcLink.Core.Media;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>A fault to try. With no count of labels, it is tried at each of the drill's positions.</summary>
internal readonly record struct FaultChoice(Fault Fault, int? AfterLabels)
{
    public static FaultChoice Parse(string text)
    {
        var planned = PlannedFault.Parse(text);
        return new(planned.Fault, text.Contains('@', StringComparison.Ordinal) ? planned.AfterLabels : null);
    }
}

/// <summary>
/// Runs a host on a sound printer, then once for each fault and position, and judges what it printed.
/// </summary>
internal sealed class Drill(HostPlan host) : IDisposable
{
    // Real hosts allow for slow labels, so their own timeouts are long.
    private static readonly TimeSpan LeastTimeLimit = TimeSpan.FromSeconds(60);

    private readonly SemaphoreSlim judging = new(1);
    private Baseline baseline = null!;

    public required FaultChoice[] Faults { get; init; }

    public bool IsAtEveryLabel { get; init; }

    public int RunsAtOnce { get; init; } = 1;

    /// <summary>Told of each run as it ends, one at a time, with how many have ended and how many there are.</summary>
    public Action<Trial, int, int> OnTrial { get; init; } = (_, _, _) => { };

    /// <summary>For each run with a fault. It is known after the first sound run.</summary>
    public TimeSpan TimeLimit { get; private set; } = host.TimeLimit;

    public bool HasIgnoredFields => baseline.HasIgnoredFields;

    /// <inheritdoc cref="Baseline.AreOnlyCounted"/>
    public bool AreLabelsOnlyCounted => baseline.HasIgnoredFields && baseline.AreOnlyCounted;

    /// <summary>Gives the runs in the order of their faults and positions.</summary>
    /// <exception cref="DrillException">The host does not work, or not alike each time, on a sound printer.</exception>
    public async Task<Trial[]> RunAsync(CancellationToken interrupted)
    {
        var planned = Plan(await BeginAsync(interrupted));
        await RepeatSoundRunAsync(interrupted);

        var trials = new Trial[planned.Length];
        var ended = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = RunsAtOnce, CancellationToken = interrupted };
        await Parallel.ForAsync(0, planned.Length, options, TryAsync);
        return trials;

        async ValueTask TryAsync(int index, CancellationToken cancellation)
        {
            var setup = host.Printer with { Faults = [planned[index]], Mending = Mending.AtOnce };
            var run = await RunHostAsync(
                Quiet(host) with
                {
                    Printer = setup,
                    Room = PrinterRecord.RoomFor(baseline.Count),
                },
                cancellation
            );
            await judging.WaitAsync(cancellation);
            try
            {
                var labels = await CompareAsync(run, cancellation);
                trials[index] = new Trial(planned[index], run.Ending, run.ExitCode, run.Duration, labels)
                {
                    Exchange = run.Main.Journal.AroundFault.ToArray(),
                    Output = run.Output,
                    PollsStatus = run.Stall?.IsPollingStatus == true,
                };
                RequireStruck(trials[index], run.Main.Journal);
                ended++;
                OnTrial(trials[index], ended, trials.Length);
            }
            finally
            {
                judging.Release();
            }
        }
    }

    public void Dispose() => judging.Dispose();

    private static async Task<HostRun> RunHostAsync(HostPlan plan, CancellationToken cancellation)
    {
        var run = await HostRunner.RunAsync(plan with { IsDetached = true }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return run.EmulatorFailure is { } failure
            ? throw new DrillException($"The emulator has failed: {failure}.")
            : run;
    }

    private static async Task<HostRun> RunSoundAsync(HostPlan plan, string which, CancellationToken cancellation)
    {
        var run = await RunHostAsync(plan, cancellation);
        if ((run.Failure ?? (run.Main.Labels.Count == 0 ? run.NothingPrinted : null)) is not { } failure)
        {
            return run;
        }

        string[] details = [.. run.Stall?.ToLines() ?? [], .. run.Output.Select(line => $"    host: {line}")];
        throw new DrillException(
            $"The drill needs a host that works on a sound printer each time, but in {which} {failure}.",
            details
        );
    }

    private static void RequireStruck(Trial trial, Journal journal)
    {
        if (trial.Verdict == Verdict.Recovered && journal.LabelsBeforeFault is null)
        {
            throw new DrillException(
                $"The fault {trial.Title} never struck, so the run proves nothing; "
                    + "under the drill, a host must not clear faults or reset the printer over HTTP."
            );
        }
    }

    private HostPlan Quiet(HostPlan plan) => plan with { TimeLimit = TimeLimit, Remark = _ => { }, SinksOf = _ => [] };

    /// <summary>Makes the first sound run, and gives the number of its labels.</summary>
    private async Task<int> BeginAsync(CancellationToken cancellation)
    {
        var run = await RunSoundAsync(host, "its first run", cancellation);
        baseline = new Baseline(run.Main);
        if (TimeLimit == Timeout.InfiniteTimeSpan)
        {
            TimeLimit = TimeSpan.FromSeconds(
                Math.Ceiling(Math.Max(10 * run.Duration.TotalSeconds, LeastTimeLimit.TotalSeconds))
            );
        }

        host.Remark(
            $"On a sound printer the host prints {Words.Count(baseline.Count, "label")} "
                + $"in {Words.Seconds(run.Duration)}. Each run may take {Words.Seconds(TimeLimit)}."
        );
        return baseline.Count;
    }

    private PlannedFault[] Plan(int labels)
    {
        if (Faults.FirstOrDefault(fault => fault.AfterLabels >= labels).AfterLabels is { } tooLate)
        {
            throw new SetupException(
                $"A fault after {Words.Count(tooLate, "label")} would never strike, "
                    + $"since the host prints {labels}; give a lower count."
            );
        }

        int[] positions = IsAtEveryLabel ? [.. Enumerable.Range(0, labels)] : [0, labels / 2, labels - 1];
        var planned =
            from choice in Faults
            from position in choice.AfterLabels is { } only ? [only] : positions
            select new PlannedFault(choice.Fault, position);
        return [.. planned.Distinct()];
    }

    private async Task RepeatSoundRunAsync(CancellationToken cancellation)
    {
        var varying = baseline.Learn((await RunSoundAsync(Quiet(host), "a later run", cancellation)).Main);
        if (varying.Count > 0)
        {
            var others = varying.Count > 1 ? $", and {varying.Count - 1} more" : "";
            host.Remark($"Labels differ between two sound runs, so these fields are ignored: {varying[0]}{others}.");
        }
    }

    // A time stamp may have stood still through the first two runs. So before a label counts as changed, another sound
    // run shows whether it changes by itself.
    private async Task<LabelDifference> CompareAsync(HostRun run, CancellationToken cancellation)
    {
        // Such a run has failed whatever its labels are, and they may be millions.
        if (run.Ending != Ending.Exited || run.Main.IsCut)
        {
            return new LabelDifference(
                (int)run.Main.Journal.Labels.Added,
                [],
                [.. run.Main.Labels.TakeLast(1).Select(label => label.Summary())],
                []
            );
        }

        var difference = baseline.Compare(run.Main);
        var mayBeChanged = difference is { Unknown.Count: > 0 } or { Missing.Count: > 0, Repeated.Count: > 0 };
        if (!mayBeChanged)
        {
            return difference;
        }

        await RepeatSoundRunAsync(cancellation);
        return baseline.Compare(run.Main);
    }
}
