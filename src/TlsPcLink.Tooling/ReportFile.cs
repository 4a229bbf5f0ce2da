using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling;

/// <summary>The file of <c>--junit</c> or <c>--report</c>.</summary>
internal static class ReportFile
{
    public static void Write(string path, Action<Stream> write) =>
        FileErrors.Guard($"write the report '{path}'", "choose a path that you may write to", () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = File.Create(path);
            write(file);
        });
}
