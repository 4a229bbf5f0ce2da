namespace TlsPcLink.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Join(Root, relative);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "TlsPcLinkEmulator.sln")) ? folder.FullName : Find(folder.Parent!);
}

internal sealed class TempFolder : IDisposable
{
    // Its name stands in outputs that tests search, so it has no random letters that could spell "WRN".
    public string Root { get; } =
        Directory
            .CreateDirectory(Path.Join(Path.GetTempPath(), $"tlspclink-test-{Random.Shared.NextInt64()}"))
            .FullName;

    public string this[string name] => Path.Join(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Without the folder in which an output folder keeps its recipes.</summary>
    public string[] Names(string folder = "") =>
        [
            .. new DirectoryInfo(this[folder])
                .GetFileSystemInfos()
                .Select(file => file.Name)
                .Where(name => name != ".jobs")
                .Order(StringComparer.Ordinal),
        ];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
