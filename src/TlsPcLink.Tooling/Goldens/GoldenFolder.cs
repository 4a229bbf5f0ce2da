using System.Buffers;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>What an approval has done.</summary>
/// <param name="NewOrChanged">How many pictures it has added or changed.</param>
/// <param name="Removed">How many it has removed.</param>
/// <param name="Files">The files that are not as they were.</param>
internal sealed record Approval(int NewOrChanged, int Removed, List<FileChange> Files);

internal enum FileChange
{
    NewOrChanged,

    /// <summary>The file now holds an unchanged picture that had another number.</summary>
    Renumbered,
    Deleted,
    Manifest,
    Errors,
}

/// <summary>A run's pictures against the approved ones.</summary>
/// <param name="Pictures">One for each picture that is approved or was printed.</param>
/// <param name="WithoutHeat">How many approved labels have no line in labels.jsonl, which holds their heat.</param>
/// <param name="Ignored">The fields whose data was left out.</param>
internal sealed record Comparison(List<Outcome> Pictures, int WithoutHeat, List<IgnoredMatch> Ignored);

/// <summary>
/// Approved labels, laid out as an output folder. It owns label-NNNNNN.png, strip-NNNNNN.png, labels.jsonl,
/// approved-errors.json and the files of a failure under diff/, and never touches another file.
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

    /// <summary>Something has been approved here, if only that nothing prints.</summary>
    public bool HasGoldens => Guard(() => OwnFiles().Any());

    /// <summary>How many pictures it and its subfolders hold.</summary>
    public int CountPictures() =>
        Guard(() =>
            Directory.Exists(Location)
                ? Directory.EnumerateFiles(Location, "*.png", SearchOption.AllDirectories).Count()
                : 0
        );

    /// <summary>The folders of named printers that have goldens. A link may lead anywhere, so it is left out.</summary>
    public List<GoldenFolder> FindSubfolders() =>
        Guard(() =>
            (Directory.Exists(Location) ? new DirectoryInfo(Location).GetDirectories() : [])
                .Where(folder => folder.LinkTarget is null && PrinterName.IsAllowed(folder.Name))
                .OrderBy(folder => folder.Name, StringComparer.Ordinal)
                .Select(folder => new GoldenFolder(PathOf(folder.Name)))
                .Where(folder => folder.HasGoldens)
                .ToList()
        );

    /// <summary>The first file that Git LFS has not fetched. Null if there is none.</summary>
    public string? FindLfsPointer() =>
        Guard(() => OwnFiles().Where(IsLfsPointer).Select(file => PathOf(file.Name)).Min());

    public Comparison Compare(PrinterRecord run, FieldPatterns ignoredFields) =>
        Guard(() => CompareAll(run, new IgnoredData(ignoredFields)));

    /// <inheritdoc cref="ApprovedErrors.Read"/>
    public Dictionary<string, long>? ReadErrors() => Guard(() => ApprovedErrors.Read(Location));

    /// <summary>Makes the run the golden one. A file that matches, but for ignored fields, is left as it is.</summary>
    public Approval Approve(PrinterRecord run, FieldPatterns ignoredFields) =>
        Guard(() => Replace(run, new IgnoredData(ignoredFields)));

    /// <inheritdoc cref="DiffFolder.CopyTranscript"/>
    public string KeepTranscript(string source) => Guard(() => diffs.CopyTranscript(source));

    public GoldenFolder Of(PrinterRecord printer) =>
        printer.Name is null ? this : new GoldenFolder(PathOf(printer.Name));

    /// <summary>Deletes the files that it owns, and the folder if that empties it. Gives how many they were.</summary>
    public int Prune() =>
        Guard(() =>
        {
            var own = OwnFiles().ToList();
            own.ForEach(file => file.Delete());
            diffs.Clear();
            if (Directory.Exists(Location) && !Directory.EnumerateFileSystemEntries(Location).Any())
            {
                Directory.Delete(Location);
            }

            return own.Count;
        });

    private static bool IsLfsPointer(FileInfo file)
    {
        const int LongestPointer = 1024;
        var signature = "version https://git-lfs."u8;
        return file.Length <= LongestPointer && File.ReadAllBytes(file.FullName).AsSpan().StartsWith(signature);
    }

    private static Picture PictureOf(PrintedLabel label) =>
        new(label.FileName, label.Png, label.Fingerprint, LabelJson.Of(label).Fields) { Label = label };

    private static Picture[] StripsOf(PrinterRecord run, Picture[] labels)
    {
        var byStrip = labels.ToLookup(label => label.Label!.OnStrip?.FirstLabel);
        return
        [
            .. from strip in run.Strips
            let picture = new Picture(strip.FileName, strip.Png, Fingerprint.OfPng(strip.Png), [])
            select IgnoredData.InStrip(picture, [.. byStrip[strip.FirstLabel]]),
        ];
    }

    private Comparison CompareAll(PrinterRecord run, IgnoredData ignored)
    {
        diffs.Clear();
        var fields = GoldenFields.Load(PathOf(FileNames.Manifest));
        var labels = AlignLabels(run, fields, ignored);
        var strips = AlignStrips(run, labels);
        return new Comparison(
            new GoldenComparison(Location, fields, diffs).Judge([.. labels, .. strips], HasGoldens),
            labels.Count(pair => pair.Approved is { Print.Heat: null }),
            ignored.Matches
        );
    }

    private Approval Replace(PrinterRecord run, IgnoredData ignored)
    {
        Directory.CreateDirectory(Location);

        // A label that has changed is approved as it was printed, and not with its old data.
        var labels = AlignLabels(run, GoldenFields.Load(PathOf(FileNames.Manifest)), ignored)
            .ConvertAll(pair =>
                pair is { IsMatch: false, Printed.Original: { } printed } ? pair with { Printed = printed } : pair
            );
        List<Pair> pairs = [.. labels, .. AlignStrips(run, labels)];
        var approved = pairs.Select(pair => pair.Approved).OfType<Picture>().ToDictionary(picture => picture.Name);
        var manifest = new ArrayBufferWriter<byte>();
        var files = new List<FileChange>();
        foreach (var pair in pairs.Where(pair => pair.Printed is not null))
        {
            var printed = pair.Printed!;
            if (!approved.Remove(printed.Name, out var old) || old.Dots != printed.Dots)
            {
                FileErrors.WriteAtomically(PathOf(printed.Name), printed.Png);
                files.Add(pair.HasSameDots ? FileChange.Renumbered : FileChange.NewOrChanged);
            }

            if (printed.Label is { } label)
            {
                var line = LabelJson.Of(label) with { Fields = printed.Fields };
                JsonLines.Write(manifest, line, StorageJson.Default.LabelJson);
            }
        }

        WriteIfChanged(FileNames.Manifest, manifest.WrittenSpan, FileChange.Manifest);
        WriteIfChanged(ApprovedErrors.FileName, ApprovedErrors.ToFile(ApprovedErrors.Of(run)), FileChange.Errors);
        foreach (var name in approved.Keys)
        {
            File.Delete(PathOf(name));
            files.Add(FileChange.Deleted);
        }

        return new Approval(
            pairs.Count(pair => pair is { IsMatch: false, Printed: not null }),
            pairs.Count(pair => pair.Printed is null),
            files
        );

        void WriteIfChanged(string name, ReadOnlySpan<byte> contents, FileChange change)
        {
            if (!File.Exists(PathOf(name)) || !contents.SequenceEqual(File.ReadAllBytes(PathOf(name))))
            {
                FileErrors.WriteAtomically(PathOf(name), contents);
                files.Add(change);
            }
        }
    }

    private List<Pair> AlignLabels(PrinterRecord run, GoldenFields fields, IgnoredData ignored)
    {
        var printed = run.Labels.Select(PictureOf).ToArray();
        var approved = Array.ConvertAll(ReadApproved(FileNames.Label, printed), picture =>
            picture with
            {
                Print = picture.Print is { } print ? print with { Heat = fields.HeatOf(picture.Name) } : null,
                Fields = fields.FieldsOf(picture.Name),
            }
        );
        return Alignment.Of(approved, ignored.InLabels(approved, printed));
    }

    private List<Pair> AlignStrips(PrinterRecord run, List<Pair> labels)
    {
        var printed = StripsOf(run, [.. labels.Select(pair => pair.Printed).OfType<Picture>()]);
        return Alignment.Of(ReadApproved(FileNames.Strip, printed), printed);
    }

    // Most approved files are byte for byte what was printed, and need not be decoded.
    private Picture[] ReadApproved(string kind, Picture[] printed)
    {
        var known = printed
            .DistinctBy(picture => picture.Dots)
            .ToDictionary(picture => Convert.ToBase64String(picture.Png), picture => picture.Print);
        return
        [
            .. from file in OwnFiles()
            let number = FileNames.NumberIn(file.Name, kind)
            where number is not null
            orderby number
            let png = File.ReadAllBytes(file.FullName)
            select new Picture(
                file.Name,
                png,
                known.GetValueOrDefault(Convert.ToBase64String(png)) ?? Fingerprint.OfPng(png),
                []
            ),
        ];
    }

    private IEnumerable<FileInfo> OwnFiles() =>
        (Directory.Exists(Location) ? new DirectoryInfo(Location).GetFiles() : []).Where(file =>
            FileNames.IsPicture(file.Name) || file.Name is FileNames.Manifest or ApprovedErrors.FileName
        );

    private string PathOf(string name) => Path.Join(Location, name);

    private T Guard<T>(Func<T> action) =>
        FileErrors.Guard($"use the golden folder '{Location}'", "make it readable and writable", action);
}
