using System.Buffers;
using System.Text.Json;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Cli.Goldens;

/// <summary>The approved labels' fields, from labels.jsonl. They only explain a change: the dots decide.</summary>
internal sealed class GoldenFields(Dictionary<string, Dictionary<string, string>[]> byFile)
{
    public static GoldenFields Load(string manifest)
    {
        var byFile = new Dictionary<string, Dictionary<string, string>[]>();
        foreach (
            var line in File.Exists(manifest) ? TextFile.Decode(File.ReadAllBytes(manifest)).Split('\r', '\n') : []
        )
        {
            try
            {
                if (line.Length > 0 && JsonElement.Parse(line) is var label)
                {
                    byFile[label.GetProperty("file").ToString()] = FieldsOf(label);
                }
            }
            catch (Exception failure)
                when (failure is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException
                )
            {
                // A line that a merge has spoiled explains nothing.
            }
        }

        return new GoldenFields(byFile);
    }

    public string Summary(string file) =>
        byFile.TryGetValue(file, out var fields) && fields.Length > 0
            ? $" ({string.Join(", ", fields.Take(8).Select(Name))})"
            : "";

    public IEnumerable<string> Changes(PrintedLabel label, LabelComparison comparison)
    {
        var line = new ArrayBufferWriter<byte>();
        JsonText.WriteObject(line, json => LabelJson.WriteMembers(json, label));
        var now = FieldsOf(JsonElement.Parse(line.WrittenSpan));
        var before = byFile.GetValueOrDefault(label.FileName) ?? now;

        // Fields that are the same at the end are matched from there, so that one added in the middle does not shift all the rest.
        var sameAtEnd = Enumerable
            .Reverse(before)
            .Zip(Enumerable.Reverse(now))
            .TakeWhile(pair => Differences(pair.First, pair.Second).Length == 0)
            .Count();
        var (old, fresh) = (before[..^sameAtEnd], now[..^sameAtEnd]);
        var changes = Enumerable
            .Range(0, Math.Max(old.Length, fresh.Length))
            .Select(i =>
                i >= old.Length ? $"field {i + 1} is new: {Name(fresh[i])}"
                : i >= fresh.Length ? $"field {i + 1} is gone: {Name(old[i])}"
                : Differences(old[i], fresh[i]) is { Length: > 0 } differences
                    ? $"field {i + 1} ({fresh[i]["kind"]}): {differences}"
                : null
            )
            .OfType<string>()
            .ToList();

        // An image's content and a field's attribute are not in the manifest, but their dots give them away.
        return changes.Count > 0
            ? changes
            : label
                .Fields.Index()
                .Where(field => comparison.DiffersIn(field.Item))
                .Select(field => $"field {field.Index + 1} ({field.Item}) has different dots");
    }

    private static Dictionary<string, string>[] FieldsOf(JsonElement label) =>
        [
            .. label
                .GetProperty("fields")
                .EnumerateArray()
                .Select(field =>
                    field.EnumerateObject().ToDictionary(member => member.Name, member => member.Value.ToString())
                ),
        ];

    private static string Name(Dictionary<string, string> field) =>
        $"{field.GetValueOrDefault("kind")} \"{field.GetValueOrDefault("data")}\"";

    private static string Differences(Dictionary<string, string> old, Dictionary<string, string> fresh) =>
        string.Join(
            ", ",
            from member in old
            where fresh.TryGetValue(member.Key, out var value) && value != member.Value
            select member.Key == "data"
                ? $"\"{member.Value}\" is now \"{fresh[member.Key]}\""
                : $"{member.Key} {member.Value} is now {fresh[member.Key]}"
        );
}
