using System.Text.Json;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Goldens;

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

    public static string WordsOf(PrintedLabel label) => string.Join('\r', label.Fields.Select(field => field.Data));

    public string WordsOf(string file) =>
        string.Join('\r', (byFile.GetValueOrDefault(file) ?? []).Select(field => field.Data));

    public int? HeatOf(string file) => heats.GetValueOrDefault(file);

    public string Summary(string file) =>
        byFile.GetValueOrDefault(file) is [_, ..] fields ? $" ({string.Join(", ", fields.Take(8).Select(Name))})" : "";

    public List<string> Changes(string approvedFile, PrintedLabel label, LabelComparison comparison)
    {
        var printed = LabelJson.Of(label).Fields;
        var approved = byFile.GetValueOrDefault(approvedFile) ?? printed;

        // Equal fields at the end are matched from there, so that one added in the middle does not shift the rest.
        var equalAtEnd = Enumerable
            .Reverse(approved)
            .Zip(Enumerable.Reverse(printed))
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();
        var before = approved[..^equalAtEnd];
        var after = printed[..^equalAtEnd];
        var changes = new List<string>();
        for (var i = 0; i < Math.Max(before.Length, after.Length); i++)
        {
            if (Change(before.ElementAtOrDefault(i), after.ElementAtOrDefault(i)) is { } change)
            {
                changes.Add($"field {i + 1} {change}");
            }
        }

        if (changes.Count > 0)
        {
            return changes;
        }

        // An image's content and a field's attribute are not in the manifest, so only their dots show a change.
        return
        [
            .. label
                .Fields.Index()
                .Where(field => comparison.DiffersIn(field.Item))
                .Select(field => $"field {field.Index + 1} ({field.Item}) has different dots"),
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

    private static string? Change(FieldJson? before, FieldJson? after)
    {
        if (before is null)
        {
            return $"is new: {Name(after!)}";
        }

        if (after is null)
        {
            return $"is gone: {Name(before)}";
        }

        return before == after ? null : $"({after.Kind}): {Differences(before, after)}";
    }

    private static string Differences(FieldJson before, FieldJson after)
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
        var changed = members.Where(member => member is (_, not null, not null) && !member.Before.Equals(member.After));
        return string.Join(", ", changed.Select(member => $"{member.Prefix}{member.Before} is now {member.After}"));
    }
}
