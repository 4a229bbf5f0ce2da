using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// Writes pictures into a folder. Each gets its name only once it is complete, and never overwrites a file.
/// </summary>
internal sealed class PictureWriter(string folder)
{
    private const string PartialPrefix = ".partial";

    // A younger file may belong to a printer that is writing it now.
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(1);

    // The names are unique to this printer and to each picture, so nothing that is in the folder can be in their way.
    private readonly string partialPath = Path.Join(folder, $"{PartialPrefix}-{Guid.NewGuid():N}-");
    private long written;

    /// <summary>Deletes the file if it is a picture that a killed printer left unfinished.</summary>
    public void DeleteIfAbandoned(string name)
    {
        if (!name.StartsWith(PartialPrefix, StringComparison.Ordinal))
        {
            return;
        }

        // Release 1 used the bare prefix as the name.
        var path = Path.Join(folder, name);
        var isOld = DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > AbandonedAfter;
        if (name == PartialPrefix || (name[PartialPrefix.Length] == '-' && isOld))
        {
            FileErrors.TryDelete(path);
        }
    }

    /// <summary>Throws if the folder cannot be written to.</summary>
    public void CheckAccess() =>
        File.OpenHandle(NextPartialPath(), FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose)
            .Dispose();

    /// <summary>
    /// Writes a picture under the first free number after <paramref name="last"/>, and gives that number.
    /// </summary>
    public int Write(string kind, int last, byte[] png)
    {
        var partial = NextPartialPath();
        try
        {
            // File.WriteAllBytes truncates, which makes ext4 start writing to the disk at once, at three times the
            // cost.
            using (
                var file = File.OpenHandle(
                    partial,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.ReadWrite | FileShare.Delete
                )
            )
            {
                RandomAccess.Write(file, png, 0);
            }

            for (var number = last + 1; number > 0; number++)
            {
                var path = Path.Join(folder, FileNames.Of(kind, number));
                if (BusyFiles.Retry(() => TryRename(partial, path)))
                {
                    return number;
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

    /// <summary>False if the name is taken.</summary>
    private static bool TryRename(string from, string to)
    {
        // On Unix, File.Move looks first and renames afterwards, so it could overwrite another printer's picture.
        if (Libc.TryRenameToFreeName(from, to))
        {
            return true;
        }

        try
        {
            File.Move(from, to, overwrite: false);
            return true;
        }
        catch (IOException) when (Path.Exists(to))
        {
            return false;
        }
    }

    private string NextPartialPath()
    {
        written++;
        return partialPath + written;
    }
}
