using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>A field that a pattern of <c>--ignore-field</c> has matched in both runs.</summary>
internal sealed record IgnoredMatch(string Pattern, string Approved, string Printed);

/// <summary>Puts the approved data into the ignored fields of a run's pictures. See <see cref="Redrawing"/>.</summary>
internal sealed class IgnoredData(FieldPatterns patterns)
{
    public List<IgnoredMatch> Matches { get; } = [];

    public Picture[] InLabels(Picture[] approved, Picture[] printed)
    {
        if (patterns.All.Count == 0)
        {
            return printed;
        }

        return
        [
            .. from pair in Alignment.By(WordsThatCount, approved, printed)
            where pair.Printed is not null
            select pair.Approved is { Print: not null } ? InLabel(pair.Approved, pair.Printed!) : pair.Printed!,
        ];
    }

    /// <summary>The strip as it is with these labels on it.</summary>
    public static Picture InStrip(Picture strip, Picture[] labels)
    {
        if (labels.All(label => label.Original is null))
        {
            return strip;
        }

        var png = Redrawing.OfStrip([.. labels.Select(label => (label.Label!, label.Png))]);
        return strip with { Png = png, Print = Fingerprint.OfPng(png), Original = strip };
    }

    // With another kind of barcode the approved data might not even be printable.
    private static bool AreOfOneKind(FieldJson one, FieldJson other) =>
        one.Kind == other.Kind && one.Symbology == other.Symbology;

    private string WordsThatCount(Picture picture) =>
        string.Join('\r', picture.Fields.Select(field => patterns.Find(field.Data) ?? field.Data));

    private Picture InLabel(Picture approved, Picture printed)
    {
        var replaced = new Dictionary<int, FieldJson>();
        foreach (var (index, (before, now)) in approved.Fields.Zip(printed.Fields).Index())
        {
            if (AreOfOneKind(before, now) && patterns.Find(before.Data, now.Data) is { } pattern)
            {
                Matches.Add(new IgnoredMatch(pattern, before.Data, now.Data));
                replaced[index] = before;
            }
        }

        if (replaced.Count == 0 || approved.Dots == printed.Dots)
        {
            return printed;
        }

        var (label, png, fields) = Redrawing.OfLabel(printed.Label!, replaced, approved.Png);
        var print = Fingerprint.OfPng(png)!.Value with { Heat = printed.Print!.Value.Heat };
        return printed with { Png = png, Print = print, Fields = fields, Label = label, Original = printed };
    }
}
