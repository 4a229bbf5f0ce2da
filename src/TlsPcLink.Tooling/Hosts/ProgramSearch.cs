namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Finds a program as a shell does. .NET would look beside this command and in the working folder first, and on Windows
/// would miss npm.cmd.
/// </summary>
/// <param name="Folders">The entries of PATH.</param>
/// <param name="Extensions">The entries of PATHEXT. Null on a system that has the execute permission instead.</param>
internal sealed record ProgramSearch(string[] Folders, string[]? Extensions)
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static ProgramSearch FromEnvironment()
    {
        var extensions = Environment.GetEnvironmentVariable("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD";
        return new ProgramSearch(
            (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator,
                StringSplitOptions.RemoveEmptyEntries
            ),
            OperatingSystem.IsWindows() ? extensions.Split(';', StringSplitOptions.RemoveEmptyEntries) : null
        );
    }

    /// <summary>The program's full path. Null if there is none.</summary>
    public string? Find(string name)
    {
        if (name.Length == 0)
        {
            return null;
        }

        // The working folder comes last. It shadows nothing there, and a bare name that only it has still starts.
        var hasFolder = Path.GetFileName(name) != name;
        string[] folders = hasFolder ? [""] : [.. Folders, ""];
        var candidates =
            from folder in folders
            from spelling in Spellings(name)
            select Path.GetFullPath(Path.Combine(folder.Trim('"'), spelling));
        return candidates.FirstOrDefault(path => File.Exists(path) && (hasFolder || MayRun(path)));
    }

    // Beside npm.cmd lies a shell script called npm, which Windows cannot run.
    private IEnumerable<string> Spellings(string name)
    {
        if (Extensions is null)
        {
            return [name];
        }

        var extended = Extensions.Select(extension => name + extension.ToLowerInvariant());
        return Path.HasExtension(name) ? extended.Prepend(name) : extended;
    }

    private bool MayRun(string path) =>
        Extensions is not null || OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0;
}
