using System.Runtime.CompilerServices;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator;

namespace TlsPcLink.Tooling.Drills;

/// <summary>A field whose data does not count. Its place and its form still do, unless they vary too.</summary>
internal readonly record struct IgnoredField(int Index)
{
    public bool Moves { get; init; }

    public bool ChangesForm { get; init; }

    /// <summary>The data must still match this pattern of <c>--ignore-field</c>. Null if it may be anything.</summary>
    public string? Pattern { get; init; }
}

/// <summary>
/// Gives texts that are equal for labels that are the same, apart from their ignored fields. Each key is made from the
/// label's own dots and never from a description of it, so it cannot leave out anything that changes the picture.
/// </summary>
internal sealed class LabelKeys(FieldPatterns patterns)
{
    // A label is compared several times, and is drawn once for each set of ignored fields.
    private readonly ConditionalWeakTable<PrintedLabel, Dictionary<string, Fingerprint>> drawn = [];

    public static string PlaceOf(PlacedField field) => $"{field.X},{field.Y}";

    public static string FormOf(PlacedField field)
    {
        var isBlank = field.Data.Span.Trim(" "u8).IsEmpty;
        var size = field.Type == FieldType.Text ? field.Source.Header.Size : field.Height;
        var attribute = field.Source.Placement.Attribute;
        return $"{field.Type} {field.Image?.Format} {size} {field.Rotation} {attribute} {isBlank}";
    }

    public string Of(PrintedLabel label, IgnoredField[] mask)
    {
        if (mask.Length == 0)
        {
            return label.Fingerprint.ToString();
        }

        var fields = label.Fields;
        var rest = FingerprintWithout(label, Array.ConvertAll(mask, field => field.Index));
        var ignored = mask.Where(field => field.Index < fields.Count)
            .Select(field => WhatCounts(field, fields[field.Index]));
        return $"{rest} of {fields.Count} fields, without {string.Join(';', ignored)}";
    }

    /// <summary>Whether two labels have the same field at an index, as far as that field counts.</summary>
    public bool HaveSameField(PrintedLabel one, PrintedLabel other, int index, IgnoredField? ignored)
    {
        var first = one.Fields[index];
        var second = other.Fields[index];
        return ignored is { } mask
            ? WhatCounts(mask, first) == WhatCounts(mask, second)
            : first.Data == second.Data && DotsOfField(one) == DotsOfField(other);

        UInt128 DotsOfField(PrintedLabel label) => label.Without(at => at != index).Fingerprint.Dots;
    }

    private string WhatCounts(IgnoredField ignored, PrintedField field)
    {
        var place = ignored.Moves ? null : PlaceOf(field.Placed);
        var form = ignored.ChangesForm ? null : FormOf(field.Placed);
        var pattern = ignored.Pattern is null ? null : patterns.Find(field.Data) ?? "no match";
        return $"{ignored.Index} {place} {form} {pattern}";
    }

    private Fingerprint FingerprintWithout(PrintedLabel label, int[] indexes)
    {
        var known = drawn.GetOrCreateValue(label);
        var key = string.Join(',', indexes);
        if (!known.TryGetValue(key, out var fingerprint))
        {
            fingerprint = label.Without(indexes.Contains).Fingerprint;
            known[key] = fingerprint;
        }

        return fingerprint;
    }
}
