using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// What a host prints on a sound printer, and which fields of it differ from run to run. Labels are compared by their
/// dots and their heat, in any order.
/// </summary>
internal sealed class Baseline
{
    private readonly PrintedLabel[] labels;

    // For each label, the fields that are ignored.
    private readonly Ignored[][] ignored;

    // No sound run has printed two equal labels, so two equal ones are a double even if only ignored fields show it.
    private bool areAllDifferent;

    public Baseline(PrinterRecord run)
    {
        labels = Whole(run);
        ignored = Array.ConvertAll(labels, _ => Array.Empty<Ignored>());
        areAllDifferent = AreAllDifferent(labels);
    }

    public int Count => labels.Length;

    public bool HasIgnoredFields => ignored.Any(fields => fields.Length > 0);

    /// <summary>Some labels differ from each other only in fields that are ignored.</summary>
    public bool AreOnlyCounted =>
        labels.Select((label, index) => KeyOf(label, ignored[index])).Distinct().Count()
        < labels.DistinctBy(label => KeyOf(label, [])).Count();

    /// <summary>
    /// Takes another sound run, and from then on ignores the fields that differ in it. Gives those in words.
    /// </summary>
    /// <exception cref="DrillException">The runs differ in more than some fields.</exception>
    public List<string> Learn(PrinterRecord run)
    {
        var others = Whole(run);
        if (others.Length != labels.Length)
        {
            throw Unrepeatable($"printed {labels.Length} and {Words.Count(others.Length, "label")}");
        }

        areAllDifferent &= AreAllDifferent(others);
        var news = new List<string>();
        if (Compare(run).Missing.Count == 0)
        {
            return news;
        }

        foreach (var (index, label) in labels.Index())
        {
            var other = others[index];
            var varying = VaryingFields(label, other).ToList();
            news.AddRange(
                varying
                    .Select(field => field.Index)
                    .Except(ignored[index].Select(field => field.Index))
                    .Select(field =>
                        $"field {field + 1} of label {index + 1} ({label.Fields[field]}, then {other.Fields[field]})"
                    )
            );
            ignored[index] =
            [
                .. ignored[index]
                    .Concat(varying)
                    .GroupBy(field => field.Index)
                    .Select(same => new Ignored(
                        same.Key,
                        same.Any(field => field.Moves),
                        same.Any(field => field.ChangesForm)
                    ))
                    .OrderBy(field => field.Index),
            ];
            if (
                label.Fields.Count != other.Fields.Count
                || KeyOf(label, ignored[index]) != KeyOf(other, ignored[index])
            )
            {
                throw Unrepeatable($"differ in the size, the heat or the number of fields of label {index + 1}");
            }
        }

        return news;
    }

    public LabelDifference Compare(PrinterRecord run)
    {
        // A label with fewer ignored fields is the more exact match, so it is tried first.
        var masks = ignored.DistinctBy(fields => string.Join(',', fields)).OrderBy(fields => fields.Length).ToList();
        var unprinted = Enumerable
            .Range(0, Count)
            .GroupBy(index => KeyOf(labels[index], ignored[index]))
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        var printed = Whole(run);
        var seen = new HashSet<string>();
        var repeated = new List<string>();
        var unknown = new List<PrintedLabel>();
        foreach (var label in printed)
        {
            var candidates = masks
                .Select(mask => unprinted.GetValueOrDefault(KeyOf(label, mask)))
                .OfType<Queue<int>>()
                .ToList();
            var isTwin = areAllDifferent && !seen.Add(KeyOf(label, []));
            if (!isTwin && candidates.Find(queue => queue.Count > 0) is { } match)
            {
                match.Dequeue();
            }
            else if (candidates.Count > 0)
            {
                repeated.Add(label.Summary());
            }
            else
            {
                unknown.Add(label);
            }
        }

        var missing = unprinted.Values.SelectMany(queue => queue).Order().Select(index => labels[index]).ToList();
        return new LabelDifference(
            printed.Length,
            missing.ConvertAll(label => label.Summary()),
            repeated,
            [.. unknown.Select((label, index) => DescribeChange(missing.ElementAtOrDefault(index), label))]
        );
    }

    // A label that was cancelled part-way is waste.
    private static PrintedLabel[] Whole(PrinterRecord run) => [.. run.Labels.Where(label => !label.IsCancelled)];

    private static DrillException Unrepeatable(string difference) =>
        new(
            $"Two runs on a sound printer {difference}, so there is nothing to compare with; "
                + "make the host print the same job each time."
        );

    private static IEnumerable<Ignored> VaryingFields(PrintedLabel one, PrintedLabel other) =>
        from pair in one.Label.Fields.Zip(other.Label.Fields).Index()
        where !AreAlike(pair.Item.First, pair.Item.Second)
        select new Ignored(
            pair.Index,
            Moves: CornerOf(pair.Item.First) != CornerOf(pair.Item.Second),
            ChangesForm: FormOf(pair.Item.First) != FormOf(pair.Item.Second)
        );

    private static string FormOf(PlacedField placed)
    {
        var field = FieldJson.Of(placed);
        return $"{field.Kind} {field.Symbology} {field.Font} {field.Rotation} {string.IsNullOrWhiteSpace(field.Data)}";
    }

    private static (int X, int Y) CornerOf(PlacedField field) => (field.X, field.Y);

    private static bool AreAlike(PlacedField one, PlacedField other) =>
        FieldJson.Of(one) == FieldJson.Of(other)
        && one.Source.Placement.Attribute == other.Source.Placement.Attribute
        && one.Image?.File.AsSpan().SequenceEqual(other.Image?.File) != false;

    // A label that says the same as the one it replaces needs a word on what is different.
    private static string DescribeChange(PrintedLabel? replaced, PrintedLabel label)
    {
        var heat = label.Label.Settings.Heat;
        return replaced?.Label switch
        {
            { } sound when sound.Settings.Heat != heat => FormattableString.Invariant(
                $"{label.Summary()}, with heat {heat} for {sound.Settings.Heat}"
            ),
            { } sound when !sound.Fields.Select(CornerOf).SequenceEqual(label.Label.Fields.Select(CornerOf)) =>
                $"{label.Summary()}, in other places",
            _ => label.Summary(),
        };
    }

    private static bool AreAllDifferent(PrintedLabel[] run) =>
        run.DistinctBy(label => KeyOf(label, [])).Count() == run.Length;

    private static string KeyOf(PrintedLabel printed, Ignored[] mask)
    {
        var label = printed.Label;
        var rest = label with
        {
            Fields = [.. label.Fields.Where((_, index) => !mask.Any(field => field.Index == index))],
        };

        var omitted = mask.Select(field =>
            field.Index < label.Fields.Length ? field.WhatCountsOf(label.Fields[field.Index]) : $"{field.Index}"
        );
        var fields = mask.Length == 0 ? "" : $"{label.Fields.Length} fields without {string.Join(',', omitted)}";
        return $"{Fingerprint.Of(printed.With(rest))} {fields}";
    }

    /// <summary>A field whose data varies. Its place and its form still count, unless they vary too.</summary>
    private readonly record struct Ignored(int Index, bool Moves, bool ChangesForm)
    {
        public string WhatCountsOf(PlacedField field) =>
            $"{Index} {(Moves ? "" : CornerOf(field).ToString())} {(ChangesForm ? null : FormOf(field))}";
    }
}
