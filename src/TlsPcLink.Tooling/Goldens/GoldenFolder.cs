using System.Buffers;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>How many pictures an approval has added or changed, and how many it has removed.</summary>
internal sealed record Approval(int NewOrChanged, int Removed);

/// <summary>A run's pictures against the approved ones.</summary>
/// <param name="Pictures">One for each picture that is approved or was printed.</param>
/// <param name="WithoutHeat">How many approved labels have no line in labels.jsonl, which holds their heat.</param>
internal sealed record Comparison(List<Outcome> Pictures, int WithoutHeat);

/// <summary>
/// Approved labels, laid out as an output folder. It owns label-NNNNNN.png, strip-NNNNNN.png, labels.jsonl,
/// approved-errors.json and the pictures of failures under diff/, and never touches another file.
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

    /// <summary>How many pictures it and its subfolders hold.</summary>
    public int CountPictures() =>
        Guard(() =>
            Directory.Exists(Location)
                ? Directory.EnumerateFiles(Location, "*.png", SearchOption.AllDirectories).Count()
                : 0
        );

    public Comparison Compare(PrinterRecord run) => Guard(() => CompareAll(run));

    /// <inheritdoc cref="ApprovedErrors.Read"/>
    public Dictionary<string, long>? ReadErrors() => Guard(() => ApprovedErrors.Read(Location));

    /// <summary>Makes the run the golden one. A file that has the right dots is left as it is.</summary>
    public Approval Approve(PrinterRecord run) => Guard(() => Replace(run));

    private static Picture PictureOf(PrintedLabel label) =>
        new(label.FileName, label.Png, Fingerprint.Of(label), GoldenFields.WordsOf(label)) { Label = label };

    private static Picture PictureOf(PrintedStrip strip) =>
        new(strip.FileName, strip.Png, Fingerprint.OfPng(strip.Png), "");

    private static string[] HeatChange(Pair pair) =>
        pair.HasOtherHeat
            ? [FormattableString.Invariant($"heat {pair.Approved!.Print?.Heat} is now {pair.Printed!.Print?.Heat}")]
            : [];

    private Comparison CompareAll(PrinterRecord run)
    {
        diffs.Clear();
        var fields = GoldenFields.Load(PathOf(FileNames.Manifest));
        var pairs = Align(run, fields);
        var printedNames = pairs.Select(pair => pair.Printed?.Name).ToHashSet();
        var outcomes = pairs.ConvertAll(pair => new Outcome(
            pair.Printed?.Name ?? NameOfMissing(pair.Approved!),
            Judge(pair, fields)
        ));
        var withoutHeat = pairs.Count(pair =>
            pair.Approved is { Print.Heat: null } approved
            && FileNames.NumberIn(approved.Name, FileNames.Label) is not null
        );
        return new Comparison(outcomes, withoutHeat);

        string NameOfMissing(Picture approved) =>
            printedNames.Contains(approved.Name) ? $"approved {approved.Name}" : approved.Name;
    }

    private Approval Replace(PrinterRecord run)
    {
        Directory.CreateDirectory(Location);
        var pairs = Align(run, GoldenFields.Load(PathOf(FileNames.Manifest)));
        var approved = pairs.Select(pair => pair.Approved).OfType<Picture>().ToDictionary(picture => picture.Name);
        foreach (var printed in pairs.Select(pair => pair.Printed).OfType<Picture>())
        {
            if (!approved.Remove(printed.Name, out var old) || old.Dots != printed.Dots)
            {
                FileErrors.WriteAtomically(PathOf(printed.Name), printed.Png);
            }
        }

        var manifest = new ArrayBufferWriter<byte>();
        foreach (var label in run.Labels)
        {
            JsonLines.Write(manifest, LabelJson.Of(label), StorageJson.Default.LabelJson);
        }

        FileErrors.WriteAtomically(PathOf(FileNames.Manifest), manifest.WrittenSpan);
        ApprovedErrors.Write(Location, ApprovedErrors.Of(run));
        foreach (var name in approved.Keys)
        {
            File.Delete(PathOf(name));
        }

        return new Approval(
            pairs.Count(pair => pair is { IsMatch: false, Printed: not null }),
            pairs.Count(pair => pair.Printed is null)
        );
    }

    private List<Pair> Align(PrinterRecord run, GoldenFields fields)
    {
        var labels = run.Labels.Select(PictureOf).ToArray();
        var strips = run.Strips.Select(PictureOf).ToArray();
        var known = labels
            .Concat(strips)
            .DistinctBy(picture => picture.Dots)
            .ToDictionary(picture => Convert.ToBase64String(picture.Png), picture => picture.Print);
        return
        [
            .. Alignment.Of(ReadApproved(FileNames.Label), labels),
            .. Alignment.Of(ReadApproved(FileNames.Strip), strips),
        ];

        Picture[] ReadApproved(string kind) => [.. ApprovedNames(kind).Select(Read)];

        // Most approved files are byte for byte what was printed, and need not be decoded.
        Picture Read(string name)
        {
            var png = File.ReadAllBytes(PathOf(name));
            var print = known.GetValueOrDefault(Convert.ToBase64String(png)) ?? Fingerprint.OfPng(png);
            var withHeat = print is { } dots ? dots with { Heat = fields.HeatOf(name) } : print;
            return new Picture(name, png, withHeat, fields.WordsOf(name));
        }
    }

    private string[] Judge(Pair pair, GoldenFields fields)
    {
        var (approved, printed) = pair;
        if (printed is null)
        {
            return
            [
                $"missing: it is approved, but was not printed{fields.Summary(approved!.Name)}; "
                    + $"{diffs.Show(approved, null)}",
            ];
        }

        if (approved is null)
        {
            var content = printed.Label is { } label ? $" ({label.Summary()})" : "";
            return [$"extra: it was printed, but is not approved{content}; {diffs.Show(null, printed)}"];
        }

        var changed = approved.Name == printed.Name ? "changed" : $"changed from {approved.Name}";
        if (pair.HasSameDots)
        {
            return [.. HeatChange(pair).Select(change => $"{changed}: {change}, though the dots are the same")];
        }

        if (approved.Print is null)
        {
            return [$"{changed}: the approved file is not a readable PNG", diffs.Show(null, printed)];
        }

        var comparison = LabelComparison.Of(approved.Png, printed.Png);
        var changes = printed.Label is null ? [] : fields.Changes(approved.Name, printed.Label, comparison);
        return
        [
            $"{changed}: {comparison}",
            .. changes,
            .. HeatChange(pair),
            diffs.Show(approved, printed, comparison.ToDiffPng()),
        ];
    }

    private IEnumerable<string> ApprovedNames(string kind) =>
        from file in Directory.Exists(Location) ? new DirectoryInfo(Location).GetFiles() : []
        let number = FileNames.NumberIn(file.Name, kind)
        where number is not null
        orderby number
        select file.Name;

    private string PathOf(string name) => Path.Join(Location, name);

    private T Guard<T>(Func<T> action) =>
        FileErrors.Guard($"use the golden folder '{Location}'", "make it readable and writable", action);
}
