using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>The pictures that show a golden test's failures. It touches no other file in its folder.</summary>
internal sealed class DiffFolder(string path)
{
    private static readonly string[] Endings = [".expected.png", ".actual.png", ".diff.png"];

    /// <summary>Writes the pictures that are given, and says where they are.</summary>
    public string Show(string name, byte[]? expected = null, byte[]? actual = null, byte[]? diff = null)
    {
        Directory.CreateDirectory(path);
        var written = new List<string>();
        foreach (var (ending, png) in Endings.Zip([expected, actual, diff]))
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
