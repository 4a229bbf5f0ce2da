using System.Diagnostics;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Keeps the virtual port from becoming a daemon's controlling terminal. A daemon that opens it without O_NOCTTY, as
/// wineserver does, would keep it as such after closing it, and get SIGHUP when the emulator ends. A terminal has only
/// one session, so an idle shell takes that place first.
/// </summary>
internal sealed class TerminalKeeper(Process shell) : IDisposable
{
    // It closes the port again, says so, and waits until its input ends with this process.
    private const string Script = """trap '' INT QUIT TSTP; exec 3<"$1" 3<&-; echo; read -r _""";

    /// <summary>Null if there is no port, or no setsid to make a session with.</summary>
    public static TerminalKeeper? TryStart(string? port)
    {
        if (
            port is null
            || !OperatingSystem.IsLinux()
            || ProgramSearch.FromEnvironment().Find("setsid") is not { } setsid
        )
        {
            return null;
        }

        var start = new ProcessStartInfo(setsid, ["/bin/sh", "-c", Script, "tlspclink-keeper", port])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var shell = Process.Start(start)!;
        shell.StandardOutput.ReadLine();
        return new TerminalKeeper(shell);
    }

    public void Dispose()
    {
        shell.StandardInput.Close();
        shell.Dispose();
    }
}
