using TlsPcLink.Emulator;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>How much of its strips a host repeats from one sound run to the next.</summary>
internal enum StripLikeness
{
    OrderAndPitch,
    Pitch,
    None,
}

/// <summary>What a host prints on a sound printer, and what of it differs from run to run.</summary>
internal sealed class Baseline
{
    public const int ShownOfEachFlaw = 12;

    private readonly List<PrintedLabel[]> baselineStrips;
    private Matching baselineMatching;
    private int mostIdenticalLabels;
    private bool leavesStripUncut;

    public Baseline(HostRun run, FieldPatterns patterns)
    {
        Run = run;
        var labels = Whole(run.Main);
        Labels = new BaselineLabels(labels, patterns);
        baselineStrips = Strip.Split(labels);
        baselineMatching = Labels.Match(labels);
        mostIdenticalLabels = IdenticalLabels(labels).Count;
        leavesStripUncut = run.Main.LeavesStripUncut;
    }

    public BaselineLabels Labels { get; }

    /// <summary>The first run on a sound printer.</summary>
    public HostRun Run { get; }

    public StripLikeness StripLikeness { get; private set; }

    /// <summary>The host has printed its labels in another order on a sound printer.</summary>
    public bool HasVaryingOrder { get; private set; }

    /// <inheritdoc cref="BaselineLabels.Learn(PrintedLabel[])"/>
    public List<string> Learn(PrinterRecord run)
    {
        var labels = Whole(run);
        if (labels.Length != Labels.All.Count)
        {
            throw DrillException.Unrepeatable($"printed {Labels.All.Count} and {Words.Count(labels.Length, "label")}");
        }

        var varying = Labels.Learn(labels);
        mostIdenticalLabels = Math.Max(mostIdenticalLabels, IdenticalLabels(labels).Count);
        leavesStripUncut |= run.LeavesStripUncut;
        baselineMatching = Labels.Match(Labels.All);
        var matching = Labels.Match(labels);
        HasVaryingOrder |= !labels
            .Select(matching.Keys.GetValueOrDefault)
            .SequenceEqual(Labels.All.Select(baselineMatching.Keys.GetValueOrDefault));
        while (FindWrongStrip(Strip.Split(labels), matching) is not null)
        {
            StripLikeness++;
        }

        return varying;
    }

    public LabelDifference Compare(PrinterRecord run)
    {
        var labels = Whole(run);
        var strips = Strip.Split(labels);
        var asPrinted = Compare(labels, strips);
        if (!asPrinted.HasWrongOutput)
        {
            var lacksOnlyTheCut = asPrinted.Missing.Count == 0 && run.LeavesStripUncut && !leavesStripUncut;
            return asPrinted with
            {
                IdenticalLabel = FindIdenticalLabel(run),
                Note = lacksOnlyTheCut ? "The last strip is whole, but was not fed to the cut." : null,
            };
        }

        var recovery = run.Journal.LabelsBeforeFault is { } labelsBefore
            ? AllowedRecoveries(labels, strips, labelsBefore).FirstOrDefault(difference => !difference.HasWrongOutput)
            : null;
        return recovery is null ? asPrinted : recovery with { Printed = labels.Length };
    }

    /// <summary>Null unless more labels are identical, ignored fields included, than in any sound run.</summary>
    public string? FindIdenticalLabel(PrinterRecord run)
    {
        var identical = IdenticalLabels(Whole(run));
        return identical.Count > mostIdenticalLabels
            ? identical.CountBy(label => label.Summary()).MaxBy(same => same.Value).Key
            : null;
    }

    // A label that was cancelled part-way is waste.
    private static PrintedLabel[] Whole(PrinterRecord run) => [.. run.Labels.Where(label => !label.IsCancelled)];

    /// <summary>The labels that are identical to an earlier one.</summary>
    private static List<PrintedLabel> IdenticalLabels(PrintedLabel[] labels)
    {
        var seen = new HashSet<Fingerprint>();
        return [.. labels.Where(label => !seen.Add(label.Fingerprint))];
    }

    /// <summary>An unknown label replaces a missing one that says the same, or else the first that is left.</summary>
    private static List<PrintedLabel> InOrderOfReplacements(List<PrintedLabel> missing, List<PrintedLabel> unknown)
    {
        var byWords = missing
            .GroupBy(label => label.Summary())
            .ToDictionary(same => same.Key, same => new Queue<PrintedLabel>(same));
        var replaced = unknown.ConvertAll(label =>
            byWords.GetValueOrDefault(label.Summary()) is { Count: > 0 } same ? same.Dequeue() : null
        );
        var others = new Queue<PrintedLabel>(missing.Except(replaced.OfType<PrintedLabel>()));
        var ordered = replaced.ConvertAll(label => label ?? (others.Count > 0 ? others.Dequeue() : null));
        return [.. ordered.OfType<PrintedLabel>(), .. others];
    }

    // A label that says the same as the one it replaces needs a word on what is different.
    private static string DescribeChange(PrintedLabel? replaced, PrintedLabel label)
    {
        var heat = label.Label.Settings.Heat;
        return replaced?.Label switch
        {
            { } expected when expected.Settings.Heat != heat => FormattableString.Invariant(
                $"{label.Summary()}, with heat {heat} for {expected.Settings.Heat}"
            ),
            { } expected when expected.Height != label.Height =>
                $"{label.Summary()}, {label.Height} dots long for {expected.Height}",
            { } expected
                when !expected
                    .Fields.Select(LabelKeys.PlaceOf)
                    .SequenceEqual(label.Label.Fields.Select(LabelKeys.PlaceOf)) =>
                $"{label.Summary()}, in other places",
            _ => label.Summary(),
        };
    }

    /// <summary>The run as it would be without what a right host may do to the strip that the fault fell in.</summary>
    private IEnumerable<LabelDifference> AllowedRecoveries(
        PrintedLabel[] labels,
        List<PrintedLabel[]> strips,
        long labelsBefore
    )
    {
        List<List<PrintedLabel[]>> readings = [strips];
        var parted = strips.FindIndex(strip => strip[^1].Number == labelsBefore);
        if (parted >= 0 && parted + 1 < strips.Count)
        {
            readings.Add([.. strips[..parted], [.. strips[parted], .. strips[parted + 1]], .. strips[(parted + 2)..]]);
            yield return Compare(labels, readings[1]) with
            {
                Note = "The strip is parted at the fault.",
            };
        }

        var scrapped =
            from reading in readings
            from scrap in reading
            where scrap[0].Number <= labelsBefore + 1 && scrap[^1].Number >= labelsBefore && IsPartOfStrip(scrap)
            let rest = Compare([.. labels.Except(scrap)], reading.FindAll(strip => strip != scrap))
            where rest.Missing.Count == 0
            select rest with
            {
                Note = "A part of a strip is scrapped, and the strip is then printed whole.",
            };
        foreach (var difference in scrapped)
        {
            yield return difference;
        }
    }

    private bool IsPartOfStrip(PrintedLabel[] scrap)
    {
        var matching = Labels.Match(scrap);
        return !matching.HasWrongLabel
            && baselineStrips.Exists(whole =>
                scrap.Length < whole.Length && ToStrip(scrap, matching).IsWithin(ToStrip(whole, baselineMatching))
            );
    }

    private LabelDifference Compare(PrintedLabel[] labels, List<PrintedLabel[]> strips)
    {
        var matching = Labels.Match(labels);
        var missing = InOrderOfReplacements(matching.Missing.ConvertAll(index => Labels.All[index]), matching.Unknown);
        return new LabelDifference(
            labels.Length,
            missing.ConvertAll(label => label.Summary()),
            matching.Repeated.ConvertAll(label => label.Summary()),
            [.. matching.Unknown.Select((label, index) => DescribeChange(missing.ElementAtOrDefault(index), label))]
        )
        {
            WrongStrip = FindWrongStrip(strips, matching),
            Examples =
            [
                .. Few(matching.Repeated, LabelFlaw.Repeated),
                .. Few(matching.Unknown, LabelFlaw.Unknown),
                .. Few(missing, LabelFlaw.Missing),
            ],
        };

        static IEnumerable<ShownLabel> Few(IEnumerable<PrintedLabel> all, LabelFlaw flaw) =>
            all.Take(ShownOfEachFlaw).Select(label => new ShownLabel(label, flaw));
    }

    private string? FindWrongStrip(List<PrintedLabel[]> strips, Matching matching)
    {
        if (StripLikeness == StripLikeness.None || matching.HasWrongLabel)
        {
            return null;
        }

        var wrong = Strip.FindWrong(
            strips.ConvertAll(strip => ToStrip(strip, matching)),
            baselineStrips.ConvertAll(strip => ToStrip(strip, baselineMatching)),
            mayLackLabels: matching.Missing.Count > 0
        );
        return wrong is { } index
            ? $"strip {index + 1} has another order, pitch or length ({Summarize(strips[index])})"
            : null;
    }

    private static string Summarize(PrintedLabel[] strip)
    {
        const int Shown = 12;
        var firstData = strip.Take(Shown).Select(label => label.Fields is [var first, ..] ? first.Data : "blank");
        return string.Join(" | ", strip.Length > Shown ? firstData.Append("...") : firstData);
    }

    private Strip ToStrip(PrintedLabel[] labels, Matching matching) =>
        Strip.Of(labels, label =>
            StripLikeness == StripLikeness.OrderAndPitch ? matching.Keys.GetValueOrDefault(label, "") : ""
        );
}
