using System.Text.Json;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>A change in words, and the part of it that other labels have too if they changed in the same way.</summary>
internal sealed record FieldChange(string Text, string Cause)
{
    public FieldChange(string text)
        : this(text, text) { }
}

/// <summary>
/// The approved labels' heat and fields, from labels.jsonl. The fields only explain a change: the dots decide.
/// </summary>
internal sealed class GoldenFields(Dictionary<string, FieldJson[]> byFile, Dictionary<string, int?> heats)
{
    public static GoldenFields Load(string manifest)
    {
        var byFile = new Dictionary<string, FieldJson[]>();
        var heats = new Dictionary<string, int?>();
        var text = File.Exists(manifest) ? TextFile.Decode(File.ReadAllBytes(manifest)) : "";
        foreach (var line in text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (TryRead(line) is { File: { } file, Fields: { } fields } label)
            {
                heats[file] = label.Heat;
                byFile[file] = [.. fields.OfType<FieldJson>()];
            }
        }

        return new GoldenFields(byFile, heats);
    }

    public FieldJson[] FieldsOf(string file) => byFile.GetValueOrDefault(file) ?? [];

    public int? HeatOf(string file) => heats.GetValueOrDefault(file);

    public string Summary(string file) =>
        byFile.GetValueOrDefault(file) is [_, ..] fields ? $" ({string.Join(", ", fields.Take(8).Select(Name))})" : "";

    public List<FieldChange> Changes(string approvedFile, Picture picture, LabelComparison comparison)
    {
        var printed = picture.Fields;
        var approved = byFile.GetValueOrDefault(approvedFile) ?? printed;

        // Equal fields at the end are matched from there, so that one added in the middle does not shift the rest.
        var equalAtEnd = Enumerable
            .Reverse(approved)
            .Zip(Enumerable.Reverse(printed))
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();
        var before = approved[..^equalAtEnd];
        var after = printed[..^equalAtEnd];
        var changes = new List<FieldChange>();
        for (var i = 0; i < Math.Max(before.Length, after.Length); i++)
        {
            if (Change(before.ElementAtOrDefault(i), after.ElementAtOrDefault(i)) is { } change)
            {
                changes.Add(new FieldChange($"field {i + 1} {change.Text}", $"field {i + 1} {change.Cause}"));
            }
        }

        if (changes.Count > 0)
        {
            return changes;
        }

        // An image's content and a field's attribute are not in the manifest, so only their dots show a change.
        return
        [
            .. picture
                .Label!.Fields.Index()
                .Where(field => comparison.DiffersIn(field.Item))
                .Select(field => new FieldChange(
                    $"field {field.Index + 1} ({field.Item}) has different dots",
                    $"field {field.Index + 1} has different dots"
                )),
        ];
    }

    // A line that a merge has spoiled is skipped. The report says that its label's heat was not checked.
    private static ApprovedLabelJson? TryRead(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, ToolingJson.Default.ApprovedLabelJson);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Name(FieldJson field) => $"{field.Kind} \"{field.Data}\"";

    private static FieldChange? Change(FieldJson? before, FieldJson? after)
    {
        if (before is null)
        {
            return new FieldChange($"is new: {Name(after!)}");
        }

        if (after is null)
        {
            return new FieldChange($"is gone: {Name(before)}");
        }

        return before == after ? null : Differences(before, after);
    }

    private static FieldChange Differences(FieldJson before, FieldJson after)
    {
        (string Prefix, object? Before, object? After)[] members =
        [
            ("kind ", before.Kind, after.Kind),
            ("", $"\"{before.Data}\"", $"\"{after.Data}\""),
            ("x ", before.X, after.X),
            ("y ", before.Y, after.Y),
            ("width ", before.Width, after.Width),
            ("height ", before.Height, after.Height),
            ("rotation ", before.Rotation, after.Rotation),
            ("font ", before.Font, after.Font),
            ("symbology ", before.Symbology, after.Symbology),
        ];
        var changed = members
            .Where(member => member is (_, not null, not null) && !member.Before.Equals(member.After))
            .Select(member => (member.Prefix, Text: $"{member.Prefix}{member.Before} is now {member.After}"))
            .ToList();

        // One new font changes the size of each text in its own way.
        var causes = changed.Where(member => before.Font == after.Font || member.Prefix is not ("width " or "height "));
        return new FieldChange(
            $"({after.Kind}): {string.Join(", ", changed.Select(member => member.Text))}",
            string.Join(", ", causes.Select(member => member.Text))
        );
    }
}
