using Serilog;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Cli.Serving;

/// <summary>
/// The file of <c>--record</c>. An earlier transcript there is moved aside, and moved back if the printer fails to start.
/// </summary>
internal sealed class Recording : IDisposable
{
    private readonly string path;
    private readonly ILogger log;
    private string? earlier;
    private bool isKept;

    public Recording(string path, PrinterSetup setup, ILogger log)
    {
        (this.path, this.log) = (path, log);
        Recorder = FileErrors.Guard($"record to '{path}'", "choose a path in a folder that you may write to", () =>
        {
            if (new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null })
            {
                earlier = Enumerable
                    .Range(1, int.MaxValue)
                    .Select(number => $"{path}.{number}")
                    .First(name => !Path.Exists(name));
                File.Move(path, earlier);
            }

            var file = new StreamWriter(
                new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0)
            );
            return new Recorder(file, setup, reason =>
                log.Error("Recording has stopped: {Reason}; the printer carries on", reason)
            );
        });
    }

    public Recorder Recorder { get; }

    public void Keep()
    {
        isKept = true;
        log.Information(
            "Recording to {Path}{Earlier}",
            path,
            earlier is null ? "" : $"; the file that was there is now {earlier}"
        );
    }

    public void Dispose()
    {
        Recorder.Dispose();
        if (!isKept && earlier is not null)
        {
            File.Move(earlier, path, overwrite: true);
        }
    }
}
