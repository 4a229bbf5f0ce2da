using System.IO.Hashing;
using System.Text;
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

/// <summary>Gives texts that are equal for labels that are the same, apart from their ignored fields.</summary>
internal sealed class LabelKeys(FieldPatterns patterns)
{
    // Each run prints mostly the same labels again, and they need not be drawn again.
    private readonly Dictionary<string, string> fingerprints = [];

    public static string PlaceOf(PlacedField field) => $"{field.X},{field.Y}";

    public static string FormOf(PlacedField field)
    {
        var isBlank = field.Data.Span.Trim(" "u8).IsEmpty;
        var size = field.Type == FieldType.Text ? field.Source.Header.Size : field.Height;
        return $"{(char)field.Type} {size} {(int)field.Rotation} {(int)field.Source.Placement.Attribute} {isBlank}";
    }

    /// <summary>All that decides a field's dots.</summary>
    public static string Describe(PlacedField field)
    {
        var image = field.Image is null ? 0 : XxHash3.HashToUInt64(field.Image.File);
        return $"{PlaceOf(field)} {FormOf(field)} {image} {Encoding.Latin1.GetString(field.Data.Span)}";
    }

    /// <summary>All that decides a label's dots and heat.</summary>
    public static string Describe(Label label) =>
        $"{label.Width} {label.Height} {label.Settings.Heat} {label.IsTestPattern}\r"
        + string.Join('\r', label.Fields.Select(Describe));

    public string Of(PrintedLabel label, IgnoredField[] mask)
    {
        if (mask.Length == 0)
        {
            return FingerprintOf(label);
        }

        var fields = label.Fields;
        var rest = label.Without(index => Array.Exists(mask, field => field.Index == index));
        var ignored = mask.Where(field => field.Index < fields.Count)
            .Select(field => WhatCounts(field, fields[field.Index]));
        return $"{FingerprintOf(rest)} of {fields.Count} fields, without {string.Join(';', ignored)}";
    }

    public bool AreAlike(PrintedField one, PrintedField other, IgnoredField? ignored) =>
        ignored is { } mask
            ? WhatCounts(mask, one) == WhatCounts(mask, other)
            : Describe(one.Placed) == Describe(other.Placed);

    private string WhatCounts(IgnoredField ignored, PrintedField field)
    {
        var place = ignored.Moves ? null : PlaceOf(field.Placed);
        var form = ignored.ChangesForm ? null : FormOf(field.Placed);
        var pattern = ignored.Pattern is null ? null : patterns.Find(field.Data) ?? "no match";
        return $"{ignored.Index} {place} {form} {pattern}";
    }

    private string FingerprintOf(PrintedLabel label)
    {
        var description = Describe(label.Label);
        if (!fingerprints.TryGetValue(description, out var fingerprint))
        {
            fingerprint = Fingerprint.Of(label).ToString();
            fingerprints[description] = fingerprint;
        }

        return fingerprint;
    }
}
