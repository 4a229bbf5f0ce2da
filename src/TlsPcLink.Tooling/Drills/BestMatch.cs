using System.IO.Hashing;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// Pairs the labels of two sound runs that are not the same, in whatever order the host has printed them. A label's
/// partner is the one that shares most of its traits. A trait counts as much as its values recur in the other run, so a
/// part number outweighs a time stamp that happens to be equal.
/// </summary>
internal static class BestMatch
{
    private const double FrameWeight = 1e6;

    // Where two fields would serve equally well, every label must go by the same one.
    private const double WeightOfComingFirst = 1e-6;

    /// <summary>For each of the <paramref name="labels"/>, the index of its partner among as many others.</summary>
    public static int[] Of(IReadOnlyList<PrintedLabel> labels, IReadOnlyList<PrintedLabel> others)
    {
        var numbers = new Dictionary<(int, string), int>();
        int[] Number(PrintedLabel label) =>
            [.. TraitsOf(label.Label).Index().Select(trait => NumberOf(numbers, trait))];

        int[][] own = [.. labels.Select(Number)];
        int[][] theirs = [.. others.Select(Number)];
        var weights = Weigh(own, theirs);
        var recurring = theirs.SelectMany(traits => traits).ToHashSet();
        var bestPossible = Array.ConvertAll(own, traits => Score(traits, at => recurring.Contains(traits[at])));

        var partners = new int[own.Length];
        var unpaired = Enumerable.Range(0, theirs.Length).ToList();
        foreach (var index in Enumerable.Range(0, own.Length).OrderByDescending(index => bestPossible[index]))
        {
            partners[index] = FindPartner(own[index], bestPossible[index]);
            unpaired.Remove(partners[index]);
        }

        return partners;

        int FindPartner(int[] traits, double enough)
        {
            var best = (Index: unpaired[0], Score: -1.0);
            foreach (var index in unpaired.TakeWhile(_ => best.Score < enough))
            {
                var other = theirs[index];
                var score = Score(traits, at => at < other.Length && other[at] == traits[at]);
                best = score > best.Score ? (index, score) : best;
            }

            return best.Index;
        }

        double Score(int[] traits, Func<int, bool> isShared) =>
            Enumerable.Range(0, traits.Length).Where(isShared).Sum(at => weights[at]);
    }

    private static IEnumerable<string> TraitsOf(Label label) =>
        label
            .Fields.SelectMany(field => new[] { $"{LayoutOf(field)} {ContentOf(field)}", LayoutOf(field) })
            .Prepend($"{label.Fields.Length} {label.Settings.Heat}");

    private static string LayoutOf(PlacedField field) => $"{LabelKeys.PlaceOf(field)} {LabelKeys.FormOf(field)}";

    private static string ContentOf(PlacedField field) =>
        $"{XxHash3.HashToUInt64(field.Data.Span)} {XxHash3.HashToUInt64(field.Image?.File ?? [])}";

    private static int NumberOf(Dictionary<(int, string), int> numbers, (int, string) trait)
    {
        numbers.TryAdd(trait, numbers.Count);
        return numbers[trait];
    }

    private static double[] Weigh(int[][] own, int[][] theirs)
    {
        var counts = theirs.SelectMany(traits => traits).CountBy(trait => trait).ToDictionary();
        var weights = new double[own.Select(traits => traits.Length).Append(1).Max()];
        for (var at = 1; at < weights.Length; at++)
        {
            var values = own.Where(traits => at < traits.Length).Select(traits => traits[at]).ToList();
            var recurring = values
                .CountBy(value => value)
                .Sum(value => Math.Min(value.Value, counts.GetValueOrDefault(value.Key)));
            weights[at] = ((double)recurring / values.Count) + (WeightOfComingFirst / at);
        }

        weights[0] = FrameWeight;
        return weights;
    }
}
