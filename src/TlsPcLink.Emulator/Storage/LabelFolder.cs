using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// The output folder. A picture gets its name only once it is whole, and its line in labels.jsonl only after that.
/// Each save takes its turn and looks whether the folder is as it was left, so printers can share it and it may be deleted at any time.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Nothing stays open once the printer rests.")]
internal sealed class LabelFolder : ILabelStore
{
    private readonly string partialPath;
    private readonly FileInfo manifestFile;
    private readonly ArrayBufferWriter<byte> line = new();
    private FolderLock? folder;
    private Manifest? manifest;
    private int lastLabel;
    private int lastStrip;

    public LabelFolder(string path)
    {
        var (attempt, cure) = ($"write to the output folder '{path}'", "choose a folder that you may write to");
        Path = FileErrors.Guard(attempt, cure, () => Directory.CreateDirectory(path).FullName);
        (partialPath, manifestFile) = (In(".partial"), new FileInfo(In(FileNames.Manifest)));
        FileErrors.Guard(attempt, cure, () =>
        {
            new FileStream(
                $"{partialPath}-{Guid.NewGuid():N}",
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            ).Dispose();
            foreach (var name in Directory.EnumerateFiles(Path, "*.png").Select(System.IO.Path.GetFileName))
            {
                lastLabel = Math.Max(lastLabel, FileNames.NumberIn(name!, FileNames.Label) ?? 0);
                lastStrip = Math.Max(lastStrip, FileNames.NumberIn(name!, FileNames.Strip) ?? 0);
            }

            if (System.IO.Path.Exists(manifestFile.FullName))
            {
                InTurn(() => { });
                CloseFiles();
            }
        });
    }

    public string Path { get; }

    public int SaveLabel(Label drawn, int dotsPerInch, byte[] png)
    {
        InTurn(() =>
        {
            var label = new PrintedLabel(
                Place(FileNames.Label, lastLabel, png),
                drawn,
                png,
                new PrinterModel { DotsPerInch = dotsPerInch },
                null
            );
            line.ResetWrittenCount();
            JsonText.WriteLine(line, json => LabelJson.WriteMembers(json, label));
            try
            {
                manifest!.Append(line.WrittenSpan);
                lastLabel = label.Number;
            }
            catch
            {
                // The host is told that this label failed, so no picture of it may stay.
                FileErrors.TryDelete(In(label.FileName));
                throw;
            }
        });

        return lastLabel;
    }

    public int SaveStrip(byte[] png)
    {
        InTurn(() => lastStrip = Place(FileNames.Strip, lastStrip, png));
        return lastStrip;
    }

    public void CloseFiles()
    {
        manifest?.Dispose();
        folder?.Dispose();
        (manifest, folder) = (null, null);
    }

    private string In(string name) => System.IO.Path.Join(Path, name);

    private void InTurn(Action save)
    {
        var staysOpen = false;
        try
        {
            folder?.Take();
            manifestFile.Refresh();
            if (manifest is null || !manifestFile.Exists || manifestFile.Length != manifest.Length)
            {
                Reopen();
            }

            save();
            folder!.Release();
            staysOpen = !OperatingSystem.IsWindows();
        }
        finally
        {
            if (!staysOpen)
            {
                CloseFiles();
            }
        }
    }

    private void Reopen()
    {
        CloseFiles();
        folder = new FolderLock(Path);
        folder.Take();
        manifest = Manifest.Open(manifestFile.FullName);
        lastLabel = Math.Max(lastLabel, manifest.MendAndReadLastNumber());
        File.Delete(partialPath);
    }

    /// <summary>Writes a picture under the first free number after <paramref name="last"/>.</summary>
    private int Place(string kind, int last, byte[] png)
    {
        try
        {
            // Not File.WriteAllBytes: it truncates, which makes ext4 start writing to the disk at once, at three times the cost.
            using (var file = File.OpenHandle(partialPath, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                RandomAccess.Write(file, png, 0);
            }

            for (var number = last + 1; number > 0; number++)
            {
                if (TryName(In(FileNames.Of(kind, number))))
                {
                    return number;
                }
            }

            throw new IOException("the folder's numbers are used up");
        }
        catch
        {
            FileErrors.TryDelete(partialPath);
            throw;
        }
    }

    private bool TryName(string path)
    {
        try
        {
            if (!Libc.TryRenameToFreeName(partialPath, path))
            {
                File.Move(partialPath, path, overwrite: false);
            }

            return true;
        }
        catch (IOException) when (System.IO.Path.Exists(path))
        {
            return false;
        }
    }
}
