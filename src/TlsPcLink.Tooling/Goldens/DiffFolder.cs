using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>The pictures that show a golden test's failures. It touches no other file in its folder.</summary>
internal sealed class DiffFolder(string path)
{
    private static readonly string[] Endings = [".expected.png", ".actual.png", ".diff.png"];

    /// <summary>Writes a pair's pictures, each under its own number, and says where they are.</summary>
    public string Show(Picture? approved, Picture? printed, byte[]? diff = null)
    {
        Directory.CreateDirectory(path);
        (string? Name, byte[]? Png)[] pictures =
        [
            (approved?.Name, approved?.Png),
            (printed?.Name, (printed?.Original ?? printed)?.Png),
            (printed?.Name, diff),
        ];
        var written = new List<string>();
        foreach (var (ending, (name, png)) in Endings.Zip(pictures))
        {
            if (png is not null)
            {
                written.Add(Path.Join(path, Path.GetFileNameWithoutExtension(name) + ending));
                File.WriteAllBytes(written[^1], png);
            }
        }

        return $"see {string.Join(", ", written)}";
    }

    /// <summary>Deletes the pictures of an earlier run, and the folder if that empties it.</summary>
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
        return Endings.Any(ending =>
            name.EndsWith(ending, StringComparison.Ordinal) && FileNames.IsPicture(name[..^ending.Length] + ".png")
        );
    }
}
