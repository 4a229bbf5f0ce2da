using Microsoft.Win32.SafeHandles;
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
    private int writtenInRow;
    private Lazy<Partial>? spare;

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
        var (partial, file) = TakePartial();
        try
        {
            using (file)
            {
                RandomAccess.Write(file, png, 0);
            }

            for (var number = last + 1; number > 0; number++)
            {
                var path = Path.Join(folder, FileNames.Of(kind, number));
                if (BusyFiles.Retry(() => TryRename(partial, path)))
                {
                    PrepareSpare();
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

    /// <summary>No more pictures follow for now, so no file may be left waiting for one.</summary>
    public void EndRow()
    {
        writtenInRow = 0;
        if (spare is not null && TryCreate(spare))
        {
            spare.Value.File.Dispose();
            FileErrors.TryDelete(spare.Value.Path);
        }

        spare = null;
    }

    // File.WriteAllBytes truncates, which makes ext4 start writing to the disk at once, at three times the cost.
    private static Partial Create(string path) =>
        new(path, File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete));

    private static bool TryCreate(Lazy<Partial> partial)
    {
        try
        {
            return partial.Value is not null;
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            return false;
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

    // Creating a file is a fifth of a label's time. So in a batch, another thread does it while the label is drawn.
    private void PrepareSpare()
    {
        writtenInRow++;
        if (writtenInRow > 1)
        {
            var path = NextPartialPath();
            spare = new Lazy<Partial>(() => Create(path));
            ThreadPool.QueueUserWorkItem(partial => TryCreate(partial), spare, preferLocal: false);
        }
    }

    private Partial TakePartial()
    {
        var prepared = spare;
        spare = null;
        return prepared is not null && TryCreate(prepared) ? prepared.Value : Create(NextPartialPath());
    }

    private string NextPartialPath()
    {
        written++;
        return partialPath + written;
    }

    private sealed record Partial(string Path, SafeFileHandle File);
}
