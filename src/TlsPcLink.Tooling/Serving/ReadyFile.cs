using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Serving;

/// <summary>The file of <c>--ready-file</c>. It appears complete, and is deleted when this is disposed.</summary>
internal sealed class ReadyFile : IDisposable
{
    private readonly string path;

    public ReadyFile(string path, PortAddresses ports, string? preload)
    {
        this.path = path;
        var contents = new ReadyFileJson(
            ports.LocalTcp!,
            ports.Http,
            ports.Pty,
            ports.Serial,
            ports.LocalRfc2217,
            preload
        );
        FileErrors.Guard($"write the ready file '{path}'", "choose a path in a folder that you may write to", () =>
            FileErrors.WriteAtomically(path, JsonLines.ToLine(contents, ToolingJson.Default.ReadyFileJson))
        );
    }

    public void Dispose() => FileErrors.TryDelete(path);
}
