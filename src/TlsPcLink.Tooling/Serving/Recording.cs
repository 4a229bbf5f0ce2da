using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Tooling.Serving;

/// <summary>
/// The file of <c>--record</c>. An earlier transcript there is moved aside, and moved back if the printer fails to
/// start.
/// </summary>
internal sealed class Recording : IDisposable
{
    private readonly string path;

    private bool isKept;

    public Recording(string path, PrinterSetup setup, Action<string> onFailure)
    {
        this.path = path;
        Recorder = FileErrors.Guard($"record to '{path}'", "choose a path in a folder that you may write to", () =>
        {
            MovedAside = FileErrors.MoveAside(path);

            var file = new StreamWriter(
                new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0)
            );
            return new Recorder(file, setup, onFailure);
        });
    }

    public Recorder Recorder { get; }

    /// <summary>Where the file that was at the path is now. Null if there was none.</summary>
    public string? MovedAside { get; private set; }

    /// <summary>The printer has started, so the new transcript stays.</summary>
    public void Keep() => isKept = true;

    public void Dispose()
    {
        Recorder.Dispose();
        if (!isKept && MovedAside is not null)
        {
            File.Move(MovedAside, path, overwrite: true);
        }
    }
}
