using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Cli.Testing;

/// <summary>A temporary folder for a run's transcripts, which are wanted only if it fails.</summary>
internal sealed class ScratchFolder(DirectoryInfo folder) : IDisposable
{
    /// <summary>Null where there is no temporary folder. The test then runs without transcripts.</summary>
    public static ScratchFolder? TryCreate()
    {
        try
        {
            return new ScratchFolder(Directory.CreateTempSubdirectory("tlspclink-"));
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            return null;
        }
    }

    public string PathOf(string name) => Path.Join(folder.FullName, name);

    public void Dispose()
    {
        try
        {
            folder.Delete(recursive: true);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            // The host may have emptied the temporary folder.
        }
    }
}
