namespace TlsPcLink.Tooling.Drills;

/// <summary>Which label of the sound run each printed label stands for.</summary>
/// <param name="Keys">For each printed label that stands for one, that one's key.</param>
/// <param name="Missing">The indexes of the sound run's labels that none stands for.</param>
/// <param name="Repeated">Printed labels beyond as many as the sound run has of their kind.</param>
/// <param name="Unknown">Printed labels of a kind that the sound run lacks.</param>
internal sealed record Matching(
    Dictionary<PrintedLabel, string> Keys,
    List<int> Missing,
    List<PrintedLabel> Repeated,
    List<PrintedLabel> Unknown
)
{
    public bool HasWrongLabel => Repeated.Count + Unknown.Count > 0;
}

/// <summary>The labels of a sound run, and the fields of each that are ignored. Their order does not count.</summary>
internal sealed class BaselineLabels
{
    private readonly PrintedLabel[] labels;
    private readonly LabelKeys keyMaker;
    private readonly IgnoredField[][] masks;
    private readonly string[] keys;

    public BaselineLabels(PrintedLabel[] labels, FieldPatterns patterns)
    {
        this.labels = labels;
        keyMaker = new LabelKeys(patterns);
        masks = Array.ConvertAll(labels, label => MaskOf(label, patterns));
        keys = [.. labels.Zip(masks, keyMaker.Of)];
    }

    public IReadOnlyList<PrintedLabel> All => labels;

    public bool HasVaryingFields => masks.Any(mask => mask.Any(ignored => ignored.Pattern is null));

    /// <summary>Some labels differ from each other only in fields that are ignored.</summary>
    public bool AreOnlyCounted =>
        masks.Any(mask => mask.Length > 0)
        && keys.Distinct().Count() < labels.DistinctBy(label => keyMaker.Of(label, [])).Count();

    public Matching Match(IEnumerable<PrintedLabel> printed)
    {
        var unprinted = Enumerable
            .Range(0, labels.Length)
            .GroupBy(index => keys[index])
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        var found = new Dictionary<PrintedLabel, string>();
        var known = new HashSet<PrintedLabel>();
        var rest = printed.ToList();

        // A label with fewer ignored fields is the more exact match, so it gets the first choice.
        foreach (var mask in masks.DistinctBy(mask => string.Join(',', mask)).OrderBy(mask => mask.Length))
        {
            foreach (var label in rest)
            {
                var key = keyMaker.Of(label, mask);
                if (unprinted.TryGetValue(key, out var queue))
                {
                    known.Add(label);
                    if (queue.TryDequeue(out _))
                    {
                        found[label] = key;
                    }
                }
            }

            rest.RemoveAll(found.ContainsKey);
        }

        return new Matching(
            found,
            [.. unprinted.Values.SelectMany(queue => queue).Order()],
            rest.FindAll(known.Contains),
            rest.FindAll(label => !known.Contains(label))
        );
    }

    /// <summary>From now on ignores the fields that differ in this other sound run. Gives those in words.</summary>
    /// <exception cref="DrillException">The runs differ in more than some fields.</exception>
    public List<string> Learn(PrintedLabel[] run)
    {
        var matching = Match(run);
        var others = run.Where(label => !matching.Keys.ContainsKey(label)).ToList();
        var partners = BestMatch.Of(matching.Missing.ConvertAll(index => labels[index]), others);
        return [.. matching.Missing.Zip(partners).SelectMany(pair => Learn(pair.First, others[pair.Second]))];
    }

    private static IgnoredField[] MaskOf(PrintedLabel label, FieldPatterns patterns) =>
        [
            .. from field in label.Fields.Index()
            let pattern = patterns.Find(field.Item.Data)
            where pattern is not null
            select new IgnoredField(field.Index) { Pattern = pattern },
        ];

    private List<string> Learn(int index, PrintedLabel other)
    {
        var label = labels[index];
        var mask = new SortedDictionary<int, IgnoredField>(masks[index].ToDictionary(field => field.Index));
        var varying = new List<string>();
        foreach (var (at, (first, second)) in label.Fields.Zip(other.Fields).Index())
        {
            var isIgnored = mask.TryGetValue(at, out var before);
            if (keyMaker.HaveSameField(label, other, at, isIgnored ? before : null))
            {
                continue;
            }

            mask[at] = new IgnoredField(at)
            {
                Moves = before.Moves || LabelKeys.PlaceOf(first.Placed) != LabelKeys.PlaceOf(second.Placed),
                ChangesForm = before.ChangesForm || LabelKeys.FormOf(first.Placed) != LabelKeys.FormOf(second.Placed),
            };
            varying.Add($"field {at + 1} of label {index + 1} ({first}, then {second})");
        }

        masks[index] = [.. mask.Values];
        keys[index] = keyMaker.Of(label, masks[index]);
        if (label.Fields.Count != other.Fields.Count || keys[index] != keyMaker.Of(other, masks[index]))
        {
            throw DrillException.Unrepeatable(
                $"differ in the size, the heat or the number of fields of label {index + 1}"
            );
        }

        return varying;
    }
}
