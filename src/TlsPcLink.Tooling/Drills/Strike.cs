using TlsPcLink.Core.Media;

namespace TlsPcLink.Tooling.Drills;

/// <summary>A fault to try. With no count of labels, it is tried at each of the drill's positions.</summary>
internal readonly record struct FaultChoice(Fault Fault, int? AfterLabels)
{
    public static FaultChoice[] All => [.. Enum.GetValues<Fault>().Select(fault => new FaultChoice(fault, null))];

    public static FaultChoice Parse(string text)
    {
        var planned = PlannedFault.Parse(text);
        return new(planned.Fault, text.Contains('@', StringComparison.Ordinal) ? planned.AfterLabels : null);
    }
}

/// <summary>The fault of one run, and whether it stays until the host's first retry has failed.</summary>
internal sealed record Strike(PlannedFault Fault, bool OutlastsRetry = false)
{
    public string FaultName => FaultKind.Of(Fault.Fault).Name;

    /// <summary>It comes after the last label, and meets the feed or the cut that ends the job.</summary>
    public bool IsAtLastFeed { get; init; }

    /// <summary>What it comes before.</summary>
    public string Target => IsAtLastFeed ? "last feed" : $"label {Fault.AfterLabels + 1}";

    public string Title =>
        $"{FaultName} before {(IsAtLastFeed ? "the " : "")}{Target}{(OutlastsRetry ? ", outlasting a retry" : "")}";

    /// <summary>The runs for a host that does this on a sound printer.</summary>
    /// <exception cref="SetupException">A fault would come too late to strike.</exception>
    public static Strike[] Plan(FaultChoice[] choices, Baseline baseline, bool isAtEveryLabel)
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
        return [.. choices.SelectMany(StrikesOf).Distinct()];

        IEnumerable<Strike> StrikesOf(FaultChoice choice)
        {
            if (choice.AfterLabels is { } only)
            {
                return [At(only)];
            }

            var strikes = positions.Append(LastPosition(choice.Fault)).Select(At);
            return Lasts(choice.Fault) ? strikes.Append(At(hardest) with { OutlastsRetry = true }) : strikes;

            Strike At(int position) =>
                new(new PlannedFault(choice.Fault, position)) { IsAtLastFeed = position == labels.Count };
        }

        int LastPosition(Fault fault)
        {
            var stopsFeeds = Lasts(fault) && fault != TlsPcLink.Fault.HeadTooHot;
            return baseline.EndsWithFeed && stopsFeeds ? labels.Count : labels.Count - 1;
        }
    }

    private static bool Lasts(Fault fault) => FaultKind.Checked.Contains(FaultKind.Of(fault));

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
