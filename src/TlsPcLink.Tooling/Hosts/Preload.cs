using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Transports.Pty;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>The library that gives a host modem lines and a true drain on the virtual COM port.</summary>
/// <param name="Path">What to put in LD_PRELOAD. Null if there is nothing that would load.</param>
/// <param name="Obstacle">Why not, in one line. Null also where the system has no such thing.</param>
internal sealed record Preload(string? Path, string? Obstacle)
{
    private const string Variable = "LD_PRELOAD";

    private static readonly Lazy<Preload> Found = new(Search);

    public static Preload Find() => Found.Value;

    private static Preload Search()
    {
        if (!OperatingSystem.IsLinux())
        {
            return new Preload(null, null);
        }

        var path = ModemLibrary.FullPath;
        if (!File.Exists(path))
        {
            return Without($"{ModemLibrary.FileName} was not built; install a C compiler and build again");
        }

        if (!NativeLibrary.TryLoad(path, out var library))
        {
            return Without($"{path} cannot be loaded; install the command again, where programs may run");
        }

        NativeLibrary.Free(library);
        return new Preload(path, null);
    }

    /// <summary>Adds the library to a host's environment, after any that are preloaded already.</summary>
    public void AddTo(IDictionary<string, string?> environment)
    {
        if (Path is not null)
        {
            AddPathTo(environment);

            // The library says the same, but a host's own default options would take the place of that.
            Append(environment, "ASAN_OPTIONS", "verify_asan_link_order=0");
        }
    }

    private void AddPathTo(IDictionary<string, string?> environment)
    {
        if (Path is null)
        {
            return;
        }

        // LD_PRELOAD splits at blanks, and has no way to quote them. The search path does not.
        var hasBlank = Path.Contains(' ', StringComparison.Ordinal);
        Append(environment, Variable, hasBlank ? System.IO.Path.GetFileName(Path) : Path);
        if (hasBlank)
        {
            Append(environment, "LD_LIBRARY_PATH", System.IO.Path.GetDirectoryName(Path)!);
        }
    }

    /// <summary>The same, as words to put before a command in a shell. Null if there is no library.</summary>
    public string? ToShellWords()
    {
        var environment = new Dictionary<string, string?>();
        AddPathTo(environment);
        var words = environment.Select(variable => $"{variable.Key}={Shell.Quote(variable.Value!)}");
        return Path is null ? null : string.Join(' ', words);
    }

    private static void Append(IDictionary<string, string?> environment, string variable, string entry) =>
        environment[variable] =
            environment.TryGetValue(variable, out var earlier) && !string.IsNullOrEmpty(earlier)
                ? $"{earlier}:{entry}"
                : entry;

    private static Preload Without(string causeAndCure) =>
        new(null, $"The virtual COM port has no modem lines and no true drain, because {causeAndCure}.");
}
