using System.Buffers;

namespace TlsPcLink.Emulator.Output;

/// <summary>
/// The output folder. A picture gets its name only once it is whole, and its line in labels.jsonl only after that.
/// Each save takes the folder anew, so several printers can share it and it may be deleted at any time.
/// </summary>
internal sealed class LabelFolder : ILabelStore
{
    private readonly string partial;
    private readonly ArrayBufferWriter<byte> line = new();
    private long knownManifestLength = -1;
    private int lastLabel;
    private int lastStrip;

    public LabelFolder(string path)
    {
        var (attempt, cure) = ($"write to the output folder '{path}'", "choose a folder that you may write to");
        Path = FileErrors.Guard(attempt, cure, () => Directory.CreateDirectory(path).FullName);
        partial = System.IO.Path.Join(Path, ".partial");
        FileErrors.Guard(attempt, cure, () =>
        {
            using var turn = FolderLock.Take(Path);
            var probe = $"{partial}-{Guid.NewGuid():N}";
            File.WriteAllBytes(probe, []);
            File.Delete(probe);
            foreach (var name in Directory.EnumerateFiles(Path, "*.png").Select(System.IO.Path.GetFileName))
            {
                lastLabel = Math.Max(lastLabel, FileNames.NumberIn(name!, FileNames.Label) ?? 0);
                lastStrip = Math.Max(lastStrip, FileNames.NumberIn(name!, FileNames.Strip) ?? 0);
            }

            if (System.IO.Path.Exists(System.IO.Path.Join(Path, FileNames.Manifest)))
            {
                OpenManifest().Dispose();
                File.Delete(partial);
            }
        });
    }

    public string Path { get; }

    public void Save(PrintedLabel label)
    {
        using var turn = FolderLock.Take(Path);
        using var manifest = OpenManifest();
        label.Number = Place(FileNames.Label, lastLabel, label.Png);
        line.ResetWrittenCount();
        JsonText.WriteLine(line, json => LabelJson.WriteMembers(json, label));
        try
        {
            manifest.Append(line.WrittenSpan);
        }
        catch
        {
            // The host is told that this label failed, so no picture of it may stay.
            FileErrors.TryDelete(System.IO.Path.Join(Path, label.FileName));
            throw;
        }

        (lastLabel, knownManifestLength) = (label.Number, manifest.Length);
    }

    public void Save(PrintedStrip strip)
    {
        using var turn = FolderLock.Take(Path);
        using var manifest = OpenManifest();
        strip.Number = lastStrip = Place(FileNames.Strip, lastStrip, strip.Png);
    }

    private Manifest OpenManifest()
    {
        var manifest = Manifest.Open(System.IO.Path.Join(Path, FileNames.Manifest));
        try
        {
            if (manifest.Length != knownManifestLength)
            {
                lastLabel = Math.Max(lastLabel, manifest.MendAndReadLastNumber());
            }

            return manifest;
        }
        catch
        {
            manifest.Dispose();
            throw;
        }
    }

    /// <summary>Writes a picture under the first free number after <paramref name="last"/>.</summary>
    private int Place(string kind, int last, byte[] png)
    {
        try
        {
            File.WriteAllBytes(partial, png);
            for (var number = last + 1; number > 0; number++)
            {
                var path = System.IO.Path.Join(Path, FileNames.Of(kind, number));
                try
                {
                    File.Move(partial, path, overwrite: false);
                    return number;
                }
                catch (IOException) when (System.IO.Path.Exists(path))
                {
                }
            }

            throw new IOException("the folder's numbers are used up");
        }
        catch
        {
            FileErrors.TryDelete(partial);
            throw;
        }
    }
}
