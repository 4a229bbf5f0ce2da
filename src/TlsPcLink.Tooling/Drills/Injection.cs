using TlsPcLink.Core.Media;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Drills;

/// <summary>A fault to try. With no count of labels, it is tried at each of the drill's positions.</summary>
internal readonly record struct FaultChoice(Fault Fault, int? AfterLabels)
{
    public static FaultChoice[] All => [.. Enum.GetValues<Fault>().Select(fault => new FaultChoice(fault, null))];

    /// <summary>A host finds a fault of the cable by its timeout, which would make the default drill slow.</summary>
    public static FaultChoice[] Default => Array.FindAll(All, choice => !FaultKind.Of(choice.Fault).IsOfCable);

    public static FaultChoice Parse(string text)
    {
        var planned = PlannedFault.Parse(text);
        return new(planned.Fault, text.Contains('@', StringComparison.Ordinal) ? planned.AfterLabels : null);
    }
}

/// <summary>The fault of one run, and whether it stays until the host's first retry has failed.</summary>
internal sealed record Injection(PlannedFault Fault, bool OutlastsRetry = false) : DrillCase
{
    public FaultKind Kind => FaultKind.Of(Fault.Fault);

    public override string Name => Kind.Name;

    public override string? WhyNotTried =>
        Fault.Fault == TlsPcLink.Fault.ReplyLost && !IsConfirmed
            ? "feedback is off for that print, so it has no reply to lose"
            : null;

    /// <summary>In the baseline, the print of this label or a later one is answered with C.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>Its label is one of a batch, so the host must find out how many have printed.</summary>
    public bool IsInBatch { get; init; }

    /// <summary>It comes after the last label, and meets the feed or the cut that ends the job.</summary>
    public bool IsAtLastFeed { get; init; }

    /// <summary>What it comes before.</summary>
    public string Target => IsAtLastFeed ? "last feed" : $"label {Fault.AfterLabels + 1}";

    public override string Title =>
        $"{Name} before {(IsAtLastFeed ? "the " : "")}{Target}{(OutlastsRetry ? ", outlasting a retry" : "")}";

    public override HostPlan ApplyTo(HostPlan plan) =>
        plan with
        {
            Printer = plan.Printer with
            {
                Faults = [Fault],
                Mending = OutlastsRetry ? Mending.AfterRetry : Mending.AtOnce,
            },
        };

    public override TrialJson ToJson(string verdict) =>
        new(Name, Fault.AfterLabels, verdict) { OutlastsRetry = OutlastsRetry };

    /// <summary>The runs for a host that does this on a sound printer.</summary>
    /// <exception cref="SetupException">A fault would come too late to strike.</exception>
    public static Injection[] Plan(FaultChoice[] choices, Baseline baseline, bool isAtEveryLabel)
    {
        var labels = baseline.Labels.All;
        if (
            choices.FirstOrDefault(choice => choice.AfterLabels > LastPosition(choice.Fault)).AfterLabels is { } tooLate
        )
        {
            throw new SetupException(
                $"A fault after {Words.Count(tooLate, "label")} would never strike, "
                    + $"since the host prints {labels.Count}; give a lower count."
            );
        }

        var spots = Enumerable.Range(0, labels.Count).Select(position => Spot.At(position, labels)).ToArray();
        var positions = isAtEveryLabel ? [.. Enumerable.Range(0, labels.Count)] : ChoosePositions(spots);
        var hardest = positions.MaxBy(position =>
            (spots[position].InBatch, spots[position].OnStrip, -Math.Abs(position - (labels.Count / 2)))
        );
        return [.. choices.SelectMany(InjectionsOf).Distinct()];

        IEnumerable<Injection> InjectionsOf(FaultChoice choice)
        {
            if (choice.AfterLabels is { } only)
            {
                return [At(only)];
            }

            var last = LastPosition(choice.Fault);
            var injections = positions.Where(position => position < last).Append(last).Select(At);
            return Lasts(choice.Fault) ? injections.Append(At(hardest) with { OutlastsRetry = true }) : injections;

            Injection At(int position) =>
                new(new PlannedFault(choice.Fault, position))
                {
                    IsAtLastFeed = position == labels.Count,
                    IsInBatch = spots.ElementAtOrDefault(position).InBatch != Place.Alone,
                    IsConfirmed = position < baseline.Run.Main.Journal.LabelsConfirmed,
                };
        }

        int LastPosition(Fault fault)
        {
            var meetsLastFeed = baseline.Run.Main.Journal.EndsWithFeed && FaultKind.Of(fault).StopsFeeds;
            var last = meetsLastFeed ? labels.Count : labels.Count - 1;
            return fault == TlsPcLink.Fault.RollEnds ? Math.Min(last, Roll.MostLabels) : last;
        }
    }

    private static bool Lasts(Fault fault) => FaultKind.Of(fault).Reply is not null;

    /// <summary>The first, middle and last label, and one of each kind of spot that those leave out.</summary>
    private static int[] ChoosePositions(Spot[] spots)
    {
        int[] usual = [0, spots.Length / 2, spots.Length - 1];
        var others =
            from position in Enumerable.Range(0, spots.Length)
            group position by spots[position] into alike
            where !usual.Any(position => spots[position] == alike.Key)
            select alike.ElementAt(alike.Count() / 2);
        return [.. usual.Union(others).Order()];
    }

    /// <summary>Where a label is in its batch or on its strip, in the order of how much can go wrong there.</summary>
    private enum Place
    {
        Alone,
        First,
        Last,
        Inside,
    }

    /// <summary>A host may take another path for a fault at each kind of spot.</summary>
    private readonly record struct Spot(Place InBatch, Place OnStrip, bool FollowsCut)
    {
        public static Spot At(int position, IReadOnlyList<PrintedLabel> labels)
        {
            var label = labels[position];
            var before = labels.ElementAtOrDefault(position - 1);
            var after = labels.ElementAtOrDefault(position + 1);
            return new Spot(
                PlaceOf(SharesBatch(before), SharesBatch(after)),
                PlaceOf(SharesStrip(before), SharesStrip(after)),
                FollowsCut: label.OnStrip?.Ordinal == 1 && position > 0
            );

            bool SharesBatch(PrintedLabel? other) => ReferenceEquals(other?.Label.Cause, label.Label.Cause);

            bool SharesStrip(PrintedLabel? other) =>
                label.OnStrip is { } own && own.FirstLabel == other?.OnStrip?.FirstLabel;
        }

        private static Place PlaceOf(bool hasBefore, bool hasAfter) =>
            (hasBefore, hasAfter) switch
            {
                (false, false) => Place.Alone,
                (false, true) => Place.First,
                (true, false) => Place.Last,
                (true, true) => Place.Inside,
            };
    }
}
