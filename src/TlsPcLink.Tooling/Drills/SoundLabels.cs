using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// What a host prints on a sound printer, and which fields of it differ from run to run. Labels are compared by their
/// dots and their heat, in any order.
/// </summary>
internal sealed class SoundLabels
{
    private readonly PrinterModel model;
    private readonly PrintedLabel[] labels;

    // For each label, the indexes of the fields that are ignored.
    private readonly int[][] ignored;

    public SoundLabels(PrinterRun run)
    {
        model = run.Setup.Model;
        labels = Whole(run);
        ignored = Array.ConvertAll(labels, _ => Array.Empty<int>());
    }

    public int Count => labels.Length;

    public bool HasIgnoredFields => ignored.Any(fields => fields.Length > 0);

    /// <summary>
    /// Takes another sound run, and from then on ignores the fields that differ in it. Gives those in words.
    /// </summary>
    /// <exception cref="DrillException">The runs differ in more than some fields.</exception>
    public List<string> Learn(PrinterRun run)
    {
        var others = Whole(run);
        if (others.Length != labels.Length)
        {
            throw Unrepeatable($"printed {labels.Length} and {Words.Count(others.Length, "label")}");
        }

        var news = new List<string>();
        if (Compare(run).Missing.Count == 0)
        {
            return news;
        }

        foreach (var (index, label) in labels.Index())
        {
            var other = others[index];
            var varying = VaryingFields(label, other).Except(ignored[index]).ToArray();
            ignored[index] = [.. ignored[index].Concat(varying).Order()];
            if (
                label.Fields.Count != other.Fields.Count
                || KeyOf(label, ignored[index]) != KeyOf(other, ignored[index])
            )
            {
                throw Unrepeatable($"differ in the size, the heat or the number of fields of label {index + 1}");
            }

            news.AddRange(
                varying.Select(field =>
                    $"field {field + 1} of label {index + 1} ({label.Fields[field]}, then {other.Fields[field]})"
                )
            );
        }

        return news;
    }

    public LabelDifference Compare(PrinterRun run)
    {
        // A label with fewer ignored fields is the more exact match, so it is tried first.
        var masks = ignored.DistinctBy(fields => string.Join(',', fields)).OrderBy(fields => fields.Length).ToList();
        var unprinted = Enumerable
            .Range(0, Count)
            .GroupBy(index => KeyOf(labels[index], ignored[index]))
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        var printed = Whole(run);
        var repeated = new List<string>();
        var unknown = new List<string>();
        foreach (var label in printed)
        {
            var candidates = masks
                .Select(mask => unprinted.GetValueOrDefault(KeyOf(label, mask)))
                .OfType<Queue<int>>()
                .ToList();
            if (candidates.Find(queue => queue.Count > 0) is { } match)
            {
                match.Dequeue();
            }
            else
            {
                (candidates.Count > 0 ? repeated : unknown).Add(label.Summary());
            }
        }

        var missing = unprinted.Values.SelectMany(queue => queue).Order().Select(index => labels[index].Summary());
        return new LabelDifference(printed.Length, [.. missing], repeated, unknown);
    }

    // A label that was cancelled part-way is waste.
    private static PrintedLabel[] Whole(PrinterRun run) => [.. run.Labels.Where(label => !label.IsCancelled)];

    private static DrillException Unrepeatable(string difference) =>
        new(
            $"Two runs on a sound printer {difference}, so there is nothing to compare with; "
                + "make the host print the same job each time."
        );

    private static IEnumerable<int> VaryingFields(PrintedLabel one, PrintedLabel other) =>
        from pair in one.Label.Fields.Zip(other.Label.Fields).Index()
        where !AreAlike(pair.Item.First, pair.Item.Second)
        select pair.Index;

    private static bool AreAlike(PlacedField one, PlacedField other) =>
        FieldJson.Of(one) == FieldJson.Of(other)
        && one.Source.Placement.Attribute == other.Source.Placement.Attribute
        && one.Image?.File.AsSpan().SequenceEqual(other.Image?.File) != false;

    private string KeyOf(PrintedLabel printed, int[] mask)
    {
        var label = printed.Label;
        if (mask.Length == 0)
        {
            return $"{label.Settings.Heat} {Convert.ToBase64String(printed.Png)}";
        }

        var rest = label with { Fields = [.. label.Fields.Where((_, index) => !mask.Contains(index))] };
        var png = new PngWriter(model.DotsPerInch).Write(new Rasterizer(model).Draw(rest));
        var omitted = $"{string.Join(',', mask)} of {label.Fields.Length}";
        return $"{label.Settings.Heat} {Convert.ToBase64String(png)} without {omitted}";
    }
}
