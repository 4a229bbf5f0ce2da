using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// The output folder. A label gets its line in labels.jsonl only after its picture is complete. Each save takes its
/// turn and checks that the folder is as it was left, so printers can share it, and it may be deleted at any time.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "CloseFiles is called whenever the printer has no more work.")]
internal sealed class LabelFolder : ILabelStore
{
    // Listing a million files takes longer than all the rest of a start.
    private const int FilesListedAtStart = 2_000;

    private readonly ArrayBufferWriter<byte> line = new();
    private readonly FileInfo manifestFile;
    private readonly PictureWriter pictures;
    private readonly RecipeFolder recipes;
    private FolderLock? folderLock;
    private Manifest? manifest;
    private int lastLabel;
    private int lastStrip;
    private bool hasListedAll;

    public LabelFolder(string path)
    {
        var attempt = $"write to the output folder '{path}'";
        const string Cure = "choose a folder that you may write to";
        FullPath = FileErrors.Guard(attempt, Cure, () => Directory.CreateDirectory(path).FullName);
        manifestFile = new FileInfo(Path.Join(FullPath, FileNames.Manifest));
        pictures = new PictureWriter(FullPath);
        recipes = new RecipeFolder(FullPath);
        FileErrors.Guard(attempt, Cure, ReadContents);
    }

    public string FullPath { get; }

    /// <summary>The labels that the folder held when it was opened.</summary>
    public EarlierLabels Earlier { get; private set; } = EarlierLabels.None;

    /// <summary>
    /// Off where Windows locks the manifest instead. Tests turn it off to act as a file system without locks.
    /// </summary>
    public bool LocksFolder { get; init; } = !OperatingSystem.IsWindows();

    public int SaveLabel(Label label, int dotsPerInch, byte[] png, StripJson? strip = null)
    {
        InTurn(() =>
        {
            var job = recipes.Save(label);
            var number = pictures.Write(FileNames.Label, lastLabel, png);
            var json = new LabelJson(number, label, dotsPerInch)
            {
                Job = job,
                Strip = label.Stock.IsContinuous ? strip ?? new StripJson(number, 0) : null,
            };
            List(json);
            lastLabel = json.Number;
        });
        return lastLabel;
    }

    public int SaveStrip(byte[] png, int firstLabel, int labelCount, bool isCut)
    {
        // The manifest does not know the strips.
        if (!hasListedAll && Directory.Exists(FullPath))
        {
            ListFiles(int.MaxValue);
        }

        InTurn(() =>
        {
            lastStrip = pictures.Write(FileNames.Strip, lastStrip, png);
            recipes.Add(new StripRecord(lastStrip, firstLabel, labelCount, isCut));
        });
        return lastStrip;
    }

    public void CloseFiles()
    {
        recipes.ForgetWhatIsSaved();
        manifest?.Dispose();
        manifest = null;
        folderLock?.Dispose();
        folderLock = null;
    }

    private void ReadContents()
    {
        pictures.CheckAccess();
        long manifestLength = 0;
        if (Path.Exists(manifestFile.FullName))
        {
            try
            {
                Reopen();
                manifestLength = manifest!.ExpectedLength;
            }
            finally
            {
                CloseFiles();
            }
        }

        // In a large folder the manifest's last number will do: no picture is overwritten even if it is too low.
        ListFiles(lastLabel == 0 ? int.MaxValue : FilesListedAtStart);
        Earlier = new EarlierLabels(FullPath, manifestLength, lastLabel, manifestFile.LastWriteTimeUtc);
    }

    private void ListFiles(int most)
    {
        var listed = 0;
        foreach (var path in Directory.EnumerateFiles(FullPath).Take(most))
        {
            var name = Path.GetFileName(path);
            lastLabel = Math.Max(lastLabel, FileNames.NumberIn(name, FileNames.Label) ?? 0);
            lastStrip = Math.Max(lastStrip, FileNames.NumberIn(name, FileNames.Strip) ?? 0);
            pictures.DeleteIfAbandoned(name);
            listed++;
        }

        hasListedAll = listed < most;
    }

    private void List(LabelJson label)
    {
        try
        {
            line.ResetWrittenCount();
            JsonLines.Write(line, label, StorageJson.Default.LabelJson);
            manifest!.Append(line.WrittenSpan);
        }
        catch
        {
            // The host is told that this label failed, so no picture of it may stay.
            FileErrors.TryDelete(Path.Join(FullPath, label.File));
            throw;
        }
    }

    private void InTurn(Action save)
    {
        var staysOpen = false;
        try
        {
            folderLock?.Take();
            manifestFile.Refresh();
            if (manifest is null || !manifestFile.Exists || manifestFile.Length != manifest.ExpectedLength)
            {
                Reopen();
            }

            save();
            folderLock?.Release();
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
        Directory.CreateDirectory(FullPath);
        folderLock = LocksFolder ? new FolderLock(FullPath) : null;
        folderLock?.Take();
        manifest = new Manifest(manifestFile.FullName);
        lastLabel = Math.Max(lastLabel, manifest.RepairAndReadLastNumber());
    }
}
