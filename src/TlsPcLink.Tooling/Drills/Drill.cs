using TlsPcLink.Tooling.Conditions;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// Runs a host on a sound printer, then once for each fault and position and for each condition, and judges what it
/// printed.
/// </summary>
internal sealed class Drill(HostPlan host) : IDisposable
{
    // A host that shuffles even two labels repeats their order so often only once in a hundred drills.
    private const int BaselineRunsToConfirmChange = 8;

    // Two time stamps may be equal by chance, but hardly in so many further runs with the fault and in no sound one.
    private const int RepeatsToConfirmDuplicate = 5;

    // Real hosts allow for slow labels, so their own timeouts are long.
    private static readonly TimeSpan LeastTimeLimit = TimeSpan.FromSeconds(60);

    private readonly SemaphoreSlim judging = new(1);
    private int baselineRuns;
    private bool areIdenticalLabelsDuplicates;

    public FaultChoice[] Faults { get; init; } = FaultChoice.Default;

    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    public FieldPatterns IgnoredFields { get; init; } = FieldPatterns.None;

    public bool IsAtEveryLabel { get; init; }

    public int RunsAtOnce { get; init; } = 1;

    /// <summary>Runs the host once. The drill itself needs no process, socket or clock.</summary>
    public Func<HostPlan, CancellationToken, Task<HostRun>> Runner { get; init; } = HostRunner.RunAsync;

    /// <summary>Told of each run as it ends, one at a time, with how many have ended and how many there are.</summary>
    public Action<Trial, int, int> OnTrial { get; init; } = (_, _, _) => { };

    /// <summary>For each run with a fault. It is known after the first sound run.</summary>
    public TimeSpan TimeLimit { get; private set; } = host.TimeLimit;

    /// <summary>It is known after the first sound run.</summary>
    public Baseline Baseline { get; private set; } = null!;

    /// <summary>The cases that do not apply to the host. They are known after the first sound run.</summary>
    public DrillCase[] NotTried { get; private set; } = [];

    /// <summary>Gives the runs in the order of their faults and positions, and then those of the conditions.</summary>
    /// <exception cref="DrillException">The host does not work, or not alike each time, on a sound printer.</exception>
    public async Task<Trial[]> RunAsync(CancellationToken interrupted)
    {
        await BeginAsync(interrupted);
        DrillCase[] planned =
        [
            .. Injection.Plan(Faults, Baseline, IsAtEveryLabel),
            .. Conditions.Distinct().Select(condition => new ConditionCase(condition, Baseline.Run)),
        ];
        NotTried = Array.FindAll(planned, one => one.WhyNotTried is not null);
        var cases = Array.FindAll(planned, one => one.WhyNotTried is null);
        await RepeatBaselineAsync(interrupted);
        var trials = new Trial[cases.Length];
        var ended = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = RunsAtOnce, CancellationToken = interrupted };
        await Parallel.ForAsync(0, cases.Length, options, TryAsync);
        return trials;

        async ValueTask TryAsync(int index, CancellationToken cancellation)
        {
            var tried = cases[index];
            var run = await RunWithAsync(tried, cancellation);
            await judging.WaitAsync(cancellation);
            try
            {
                trials[index] = await JudgeAsync(tried, run, cancellation);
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

    // A label that is one too many, with none missing, is a double whatever its fields say.
    private static bool MayVaryByItself(LabelDifference labels) =>
        labels.HasWrongOutput
            ? labels.Missing.Count > 0 || labels.Unknown.Count > 0 || labels.WrongStrip is not null
            : labels.IdenticalLabel is not null;

    private HostPlan LaterPlan() =>
        host with
        {
            TimeLimit = TimeLimit,
            Room = PrinterRecord.RoomFor(Baseline.Labels.All.Count),
            Remark = _ => { },
            SinksOf = _ => [],
        };

    private async Task<HostRun> RunHostAsync(HostPlan plan, CancellationToken cancellation)
    {
        var run = await Runner(plan with { IsDetached = true }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return run.EmulatorFailure is { } failure
            ? throw new DrillException($"The emulator has failed: {failure}.")
            : run;
    }

    private Task<HostRun> RunWithAsync(DrillCase tried, CancellationToken cancellation) =>
        RunHostAsync(tried.ApplyTo(LaterPlan()), cancellation);

    private async Task<HostRun> RunBaselineAsync(HostPlan plan, CancellationToken cancellation)
    {
        var run = await RunHostAsync(plan with { Restarts = false }, cancellation);
        baselineRuns++;
        var isFirst = baselineRuns == 1;
        var nothing = isFirst ? run.NothingPrinted : "nothing was printed";
        if ((run.Failure ?? (run.Main.Labels.Count == 0 ? nothing : null)) is not { } failure)
        {
            return run;
        }

        var finding = isFirst
            ? $"its first run {failure}"
            : $"a later run {failure}; if it has used up its work, give it fresh work with --before";
        throw new DrillException(
            $"The drill needs a host that works on a sound printer each time, but in {finding}.",
            [.. run.Stall?.ToLines() ?? [], .. run.Output.Select(line => $"    host: {line}")]
        );
    }

    private async Task BeginAsync(CancellationToken cancellation)
    {
        var run = await RunBaselineAsync(host, cancellation);
        Baseline = new Baseline(run, IgnoredFields);
        if (TimeLimit == Timeout.InfiniteTimeSpan)
        {
            TimeLimit = TimeSpan.FromSeconds(
                Math.Ceiling(Math.Max(10 * run.Duration.TotalSeconds, LeastTimeLimit.TotalSeconds))
            );
        }

        host.Remark(
            $"On a sound printer the host prints {Words.Count(Baseline.Labels.All.Count, "label")} "
                + $"in {Words.Seconds(run.Duration)}. Each run may take {Words.Seconds(TimeLimit)}."
        );
    }

    /// <summary>True if the run has shown more fields to vary.</summary>
    private async Task<bool> RepeatBaselineAsync(CancellationToken cancellation)
    {
        var varying = Baseline.Learn((await RunBaselineAsync(LaterPlan(), cancellation)).Main);
        if (varying.Count > 0)
        {
            var others = varying.Count > 1 ? $", and {varying.Count - 1} more" : "";
            host.Remark($"Labels differ between two sound runs, so these fields are ignored: {varying[0]}{others}.");
        }

        return varying.Count > 0;
    }

    private async Task<Trial> JudgeAsync(DrillCase tried, HostRun run, CancellationToken cancellation)
    {
        // Such a run has failed whatever its labels are, and they may be millions.
        if (run.Ending is not (Ending.Exited or Ending.Quiet) || run.Main.IsCut)
        {
            List<string> last = [.. run.Main.Labels.TakeLast(1).Select(label => label.Summary())];
            return new Trial(tried, run, new LabelDifference((int)run.Main.Journal.Labels.Added, [], last, []));
        }

        // A clock may have stood still so far, or a shuffle have come out the same. So before a label counts as wrong,
        // further sound runs show whether it changes by itself.
        var trial = new Trial(tried, run, Baseline.Compare(run.Main));
        var mayLearnMore = true;
        while (mayLearnMore && trial.HasStruck && MayVaryByItself(trial.Labels))
        {
            mayLearnMore = await RepeatBaselineAsync(cancellation) || baselineRuns < BaselineRunsToConfirmChange;
            trial = new Trial(tried, run, Baseline.Compare(run.Main));
        }

        if (trial is not { HasStruck: true, Labels.IdenticalLabel: { } identical })
        {
            return trial;
        }

        areIdenticalLabelsDuplicates =
            areIdenticalLabelsDuplicates || await HasIdenticalLabelEachTimeAsync(tried, cancellation);
        var note =
            $"Two labels are identical, even in their ignored fields ({identical}). A repeat of the run had none.";
        return areIdenticalLabelsDuplicates
            ? new Trial(tried, run, trial.Labels with { Repeated = [identical] })
            : new Trial(tried, run, trial.Labels with { Note = note });
    }

    private async Task<bool> HasIdenticalLabelEachTimeAsync(DrillCase tried, CancellationToken cancellation)
    {
        for (var repeat = 0; repeat < RepeatsToConfirmDuplicate; repeat++)
        {
            var run = await RunWithAsync(tried, cancellation);
            if (run.Main.IsCut || Baseline.FindIdenticalLabel(run.Main) is null)
            {
                return false;
            }
        }

        return true;
    }
}
