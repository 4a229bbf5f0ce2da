using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>
/// The pictures and the transcript of a golden test that failed. It touches no other file in its folder.
/// </summary>
internal sealed class DiffFolder(string path)
{
    private const string TranscriptName = "failed-run.transcript";

    private static readonly string[] Endings = [".expected.png", ".actual.png", ".diff.png"];

    /// <summary>Writes a pair's pictures, each under its own number.</summary>
    public List<Attachment> Write(Picture? approved, Picture? printed, byte[]? diff = null)
    {
        Directory.CreateDirectory(path);
        (PictureRole Role, string? Name, byte[]? Png)[] pictures =
        [
            (PictureRole.Approved, approved?.Name, approved?.Png),
            (PictureRole.Printed, printed?.Name, (printed?.Original ?? printed)?.Png),
            (PictureRole.Difference, printed?.Name, diff),
        ];
        var written = new List<Attachment>();
        foreach (var (ending, (role, name, png)) in Endings.Zip(pictures))
        {
            if (png is not null)
            {
                written.Add(new Attachment(role, Path.Join(path, Path.GetFileNameWithoutExtension(name) + ending)));
                File.WriteAllBytes(written[^1].Path, png);
            }
        }

        return written;
    }

    /// <summary>Gives the copy's path.</summary>
    public string CopyTranscript(string source)
    {
        Directory.CreateDirectory(path);
        var copy = Path.Join(path, TranscriptName);
        File.Copy(source, copy, overwrite: true);
        return copy;
    }

    /// <summary>Deletes the files of an earlier run, and the folder if that empties it.</summary>
    public void Clear()
    {
        var own = Directory.Exists(path) ? Directory.GetFiles(path).Where(IsOwn).ToList() : [];
        own.ForEach(File.Delete);
        if (own.Count > 0 && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
        }
    }

    private static bool IsOwn(string file)
    {
        var name = Path.GetFileName(file);
        return name == TranscriptName
            || Endings.Any(ending =>
                name.EndsWith(ending, StringComparison.Ordinal) && FileNames.IsPicture(name[..^ending.Length] + ".png")
            );
    }
}
