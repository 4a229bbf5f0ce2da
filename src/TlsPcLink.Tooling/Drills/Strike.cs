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

    public string Title =>
        $"{FaultName} before label {Fault.AfterLabels + 1}{(OutlastsRetry ? ", outlasting a retry" : "")}";

    /// <summary>The runs for a host that prints these labels on a sound printer.</summary>
    /// <exception cref="SetupException">A fault would come after the last label.</exception>
    public static Strike[] Plan(FaultChoice[] choices, IReadOnlyList<PrintedLabel> labels, bool isAtEveryLabel)
    {
        if (choices.FirstOrDefault(choice => choice.AfterLabels >= labels.Count).AfterLabels is { } tooLate)
        {
            throw new SetupException(
                $"A fault after {Words.Count(tooLate, "label")} would never strike, "
                    + $"since the host prints {labels.Count}; give a lower count."
            );
        }

        var spots = Enumerable.Range(0, labels.Count).Select(position => Spot.At(position, labels)).ToArray();
        var positions = isAtEveryLabel ? [.. Enumerable.Range(0, labels.Count)] : ChoosePositions(spots);
        var hardest = positions.MaxBy(position => (spots[position].Depth, -Math.Abs(position - (labels.Count / 2))));
        return [.. choices.SelectMany(StrikesOf).Distinct()];

        IEnumerable<Strike> StrikesOf(FaultChoice choice)
        {
            if (choice.AfterLabels is { } only)
            {
                return [new Strike(new PlannedFault(choice.Fault, only))];
            }

            var strikes = positions.Select(position => new Strike(new PlannedFault(choice.Fault, position)));
            var lasts = FaultKind.Checked.Contains(FaultKind.Of(choice.Fault));
            return lasts
                ? strikes.Append(new Strike(new PlannedFault(choice.Fault, hardest), OutlastsRetry: true))
                : strikes;
        }
    }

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

    /// <summary>A host may take another path for a fault at each kind of spot.</summary>
    private readonly record struct Spot(bool BeginsBatch, bool IsInsideBatch, bool IsInsideStrip, bool FollowsCut)
    {
        public int Depth => (IsInsideBatch ? 2 : 0) + (IsInsideStrip ? 1 : 0);

        public static Spot At(int position, IReadOnlyList<PrintedLabel> labels)
        {
            var label = labels[position];
            bool SharesBatchWith(int other) =>
                ReferenceEquals(labels.ElementAtOrDefault(other)?.Label.Cause, label.Label.Cause);

            var isInsideBatch = SharesBatchWith(position - 1);
            return new Spot(
                BeginsBatch: !isInsideBatch && SharesBatchWith(position + 1),
                isInsideBatch,
                IsInsideStrip: label.OnStrip?.Ordinal > 1,
                FollowsCut: label.OnStrip?.Ordinal == 1 && position > 0
            );
        }
    }
}
