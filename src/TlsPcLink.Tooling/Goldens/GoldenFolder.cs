using System.Buffers;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>
/// The result for one picture, or for the host. The first finding says what failed, and the others give details.
/// </summary>
internal sealed record Outcome(string Name, IReadOnlyList<string> Findings)
{
    public bool HasFailed => Findings.Count > 0;
}

/// <summary>How many pictures are approved now, and how many files that took.</summary>
internal sealed record Approval(int Pictures, int Written, int Removed);

/// <summary>
/// Approved labels, laid out as an output folder. It owns label-NNNNNN.png, strip-NNNNNN.png, labels.jsonl and the
/// pictures of failures under diff/, and never touches another file.
/// </summary>
internal sealed class GoldenFolder
{
    private readonly DiffFolder diffs;

    public GoldenFolder(string path)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new SetupException($"--golden '{path}' is not a folder; give a folder, or a path for a new one.");
        }

        NativeSkia.RequireForPictures();
        Location = path;
        diffs = new DiffFolder(PathOf("diff"));
    }

    public string Location { get; }

    public List<Outcome> Compare(HostRun run) => Guard(() => CompareAll(PicturesOf(run)));

    /// <summary>Makes the run the golden one. A picture with the same dots is left as it is.</summary>
    public Approval Approve(HostRun run) => Guard(() => Replace(run));

    private static Dictionary<string, Picture> PicturesOf(HostRun run)
    {
        var labels = run.Labels.Select(label => (label.FileName, new Picture(label.Png, label)));
        var strips = run.Strips.Select(strip => (strip.FileName, new Picture(strip.Png, null)));
        return labels.Concat(strips).ToDictionary();
    }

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

    private List<Outcome> CompareAll(Dictionary<string, Picture> printed)
    {
        diffs.Clear();
        var approved = ApprovedNames();
        var fields = GoldenFields.Load(PathOf(FileNames.Manifest));
        var outcomes = new List<Outcome>();
        foreach (var name in approved.Union(printed.Keys).Order(StringComparer.Ordinal))
        {
            var golden = approved.Contains(name) ? File.ReadAllBytes(PathOf(name)) : null;
            outcomes.Add(new Outcome(name, Judge(name, golden, printed.GetValueOrDefault(name), fields)));
        }

        return outcomes;
    }

    private Approval Replace(HostRun run)
    {
        Directory.CreateDirectory(Location);
        var approved = ApprovedNames();
        var printed = PicturesOf(run);
        var written = 0;
        foreach (var (name, picture) in printed)
        {
            if (!approved.Contains(name) || !HasSameDots(File.ReadAllBytes(PathOf(name)), picture.Png))
            {
                FileErrors.WriteAtomically(PathOf(name), picture.Png);
                written++;
            }
        }

        var manifest = new ArrayBufferWriter<byte>();
        foreach (var label in run.Labels)
        {
            JsonLines.Write(manifest, LabelJson.Of(label), StorageJson.Default.LabelJson);
        }

        FileErrors.WriteAtomically(PathOf(FileNames.Manifest), manifest.WrittenSpan);
        var removed = approved.Except(printed.Keys).ToList();
        removed.ForEach(name => File.Delete(PathOf(name)));
        return new Approval(printed.Count, written, removed.Count);
    }

    private string[] Judge(string name, byte[]? golden, Picture? printed, GoldenFields fields)
    {
        if (printed is null)
        {
            return
            [
                $"missing: it is approved, but was not printed{fields.Summary(name)}",
                diffs.Show(name, expected: golden),
            ];
        }

        if (golden is null)
        {
            var content = printed.Label is { } label ? $" ({label.Summary()})" : "";
            return [$"extra: it was printed, but is not approved{content}", diffs.Show(name, actual: printed.Png)];
        }

        if (HasSameDots(golden, printed.Png))
        {
            return [];
        }

        if (TryCompare(golden, printed.Png) is not { } comparison)
        {
            return ["changed: the approved file is not a readable PNG", diffs.Show(name, actual: printed.Png)];
        }

        var changes = printed.Label is null ? [] : fields.Changes(printed.Label, comparison);
        return [$"changed: {comparison}", .. changes, diffs.Show(name, golden, printed.Png, comparison.ToDiffPng())];
    }

    private HashSet<string> ApprovedNames() =>
        Directory.Exists(Location)
            ? [.. new DirectoryInfo(Location).EnumerateFiles().Select(file => file.Name).Where(FileNames.IsPicture)]
            : [];

    private string PathOf(string name) => Path.Join(Location, name);

    private T Guard<T>(Func<T> action) =>
        FileErrors.Guard($"use the golden folder '{Location}'", "make it readable and writable", action);

    private sealed record Picture(byte[] Png, PrintedLabel? Label);
}
