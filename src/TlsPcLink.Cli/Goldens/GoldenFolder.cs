using System.Buffers;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Cli.Goldens;

/// <summary>The verdict on one picture, or on the host. The first finding says what failed, and the others give details.</summary>
internal sealed record Outcome(string Name, IReadOnlyList<string> Findings)
{
    public bool HasFailed => Findings.Count > 0;
}

/// <summary>
/// Approved labels, laid out as an output folder. Only label-NNNNNN.png, strip-NNNNNN.png, labels.jsonl and the pictures
/// of failures under diff/ are its own; it never touches another file.
/// </summary>
internal sealed class GoldenFolder
{
    private static readonly string[] Views = [".expected.png", ".actual.png", ".diff.png"];

    public GoldenFolder(string path) =>
        Path =
            path.Length == 0 || File.Exists(path)
                ? throw new SetupException(
                    $"--golden '{path}' is not a folder; give a folder, or a path for a new one."
                )
                : path;

    public string Path { get; }

    private string DiffFolder => System.IO.Path.Join(Path, "diff");

    public List<Outcome> Compare(HostRun run) =>
        Guard(() =>
        {
            RemoveOldDiffs();
            var (goldens, printed, fields) = (OwnPictures(), Pictures(run), GoldenFields.Load(In(FileNames.Manifest)));
            return goldens
                .Union(printed.Keys)
                .Order(StringComparer.Ordinal)
                .Select(name => new Outcome(
                    name,
                    Judge(
                        name,
                        goldens.Contains(name) ? File.ReadAllBytes(In(name)) : null,
                        printed.GetValueOrDefault(name),
                        fields
                    )
                ))
                .ToList();
        });

    /// <summary>Makes the run the golden one, and says what changed. A picture with the same dots is left as it is.</summary>
    public string Approve(HostRun run) =>
        Guard(() =>
        {
            Directory.CreateDirectory(Path);
            var (goldens, printed, written) = (OwnPictures(), Pictures(run), 0);
            foreach (
                var (name, picture) in printed.Where(pair =>
                    !goldens.Contains(pair.Key) || !HasSameDots(File.ReadAllBytes(In(pair.Key)), pair.Value.Png)
                )
            )
            {
                FileErrors.WriteWhole(In(name), picture.Png);
                written++;
            }

            var manifest = new ArrayBufferWriter<byte>();
            Array.ForEach(run.Labels, label =>
                JsonText.WriteLine(manifest, json => LabelJson.WriteMembers(json, label))
            );
            FileErrors.WriteWhole(In(FileNames.Manifest), manifest.WrittenSpan);
            goldens.ExceptWith(printed.Keys);
            goldens.ToList().ForEach(name => File.Delete(In(name)));
            return $"Approved {Terminal.Count(printed.Count, "picture")} in {Path}: {written} new or changed, {goldens.Count} removed."
                + " Look at them before you commit.";
        });

    private static bool IsOwn(string name) =>
        (FileNames.NumberIn(name, FileNames.Label) ?? FileNames.NumberIn(name, FileNames.Strip)) is not null;

    private static Dictionary<string, Picture> Pictures(HostRun run) =>
        run
            .Labels.Select(label => (label.FileName, new Picture(label.Png, label)))
            .Concat(run.Strips.Select(strip => (strip.FileName, new Picture(strip.Png, null))))
            .ToDictionary();

    private static bool HasSameDots(byte[] golden, byte[] png) =>
        golden.SequenceEqual(png) || TryCompare(golden, png) is { IsMatch: true };

    private static LabelComparison? TryCompare(byte[] golden, byte[] png)
    {
        try
        {
            return LabelComparison.Of(golden, png);
        }
        catch (SetupException)
        {
            return null;
        }
    }

    private string[] Judge(string name, byte[]? golden, Picture? printed, GoldenFields fields)
    {
        if (printed is null)
        {
            return
            [
                $"missing: it is approved, but was not printed{fields.Summary(name)}",
                Show(name, golden, null, null),
            ];
        }

        if (golden is null)
        {
            var content = printed.Label is { } label ? $" ({label.Summary()})" : "";
            return [$"extra: it was printed, but is not approved{content}", Show(name, null, printed.Png, null)];
        }

        return golden.SequenceEqual(printed.Png)
            ? []
            : TryCompare(golden, printed.Png) switch
            {
                null => ["changed: the approved file is not a readable PNG", Show(name, null, printed.Png, null)],
                { IsMatch: true } => [],
                var comparison =>
                [
                    $"changed: {comparison}",
                    .. printed.Label is null ? [] : fields.Changes(printed.Label, comparison),
                    Show(name, golden, printed.Png, comparison.ToDiffPng()),
                ],
            };
    }

    private string Show(string name, params byte[]?[] pictures)
    {
        Directory.CreateDirectory(DiffFolder);
        var files = Views
            .Select(view => System.IO.Path.Join(DiffFolder, name[..^4] + view))
            .Zip(pictures)
            .Where(file => file.Second is not null)
            .ToList();
        files.ForEach(file => File.WriteAllBytes(file.First, file.Second!));
        return $"see {string.Join(", ", files.Select(file => file.First))}";
    }

    private void RemoveOldDiffs()
    {
        var own = NamesIn(DiffFolder)
            .Where(name =>
                Views.Any(view => name.EndsWith(view, StringComparison.Ordinal) && IsOwn(name[..^view.Length] + ".png"))
            )
            .ToList();
        own.ForEach(name => File.Delete(System.IO.Path.Join(DiffFolder, name)));
        if (own.Count > 0 && !Directory.EnumerateFileSystemEntries(DiffFolder).Any())
        {
            Directory.Delete(DiffFolder);
        }
    }

    private static IEnumerable<string> NamesIn(string folder) =>
        Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name) : [];

    private HashSet<string> OwnPictures() => [.. NamesIn(Path).Where(IsOwn)];

    private string In(string name) => System.IO.Path.Join(Path, name);

    private T Guard<T>(Func<T> action) =>
        FileErrors.Guard($"use the golden folder '{Path}'", "make it readable and writable", action);

    private sealed record Picture(byte[] Png, PrintedLabel? Label);
}
