using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// The path that hosts open: a symbolic link to a pseudo-terminal. It never replaces or removes anything but a stale
/// link or its own.
/// </summary>
internal sealed class StableLink
{
    private string? target;

    /// <summary>
    /// Checks the path. That must come before a terminal is opened, which may take the number that a stale link names.
    /// </summary>
    public StableLink(string path)
    {
        Path = FileErrors.Guard($"use '{path}' for the virtual COM port", "give a path such as /tmp/tlspclink", () =>
            System.IO.Path.GetFullPath(path)
        );
        target = CurrentTarget;
        if (target is null ? System.IO.Path.Exists(Path) : !IsStale(target))
        {
            throw new SetupException(
                $"'{Path}' already exists and is not a stale link, so it is left alone; "
                    + "remove it, stop the program that uses it, or choose another path."
            );
        }
    }

    public string Path { get; }

    private string? CurrentTarget => new FileInfo(Path).LinkTarget;

    /// <summary>Replaces the link in one step, so that a host never finds it missing.</summary>
    public void PointAt(string terminal) =>
        FileErrors.Guard(
            $"create the link '{Path}'",
            "choose a path in a folder that exists and that you may write to",
            () =>
            {
                if (System.IO.Path.Exists(Path) && (target is null || CurrentTarget != target))
                {
                    throw new IOException("something else has taken its place");
                }

                var next = target is null ? Path : $"{Path}.{Environment.ProcessId}.new";
                File.CreateSymbolicLink(next, terminal);
                if (next != Path && Libc.Rename(next, Path) != 0)
                {
                    var reason = Marshal.GetLastPInvokeErrorMessage();
                    File.Delete(next);
                    throw new IOException(reason);
                }

                target = terminal;
            }
        );

    public void Remove()
    {
        if (target is not null && CurrentTarget == target)
        {
            FileErrors.TryDelete(Path);
        }
    }

    // Terminal numbers are reused, so a link is also stale if its terminal is younger than it.
    private bool IsStale(string linked)
    {
        var full = System.IO.Path.GetFullPath(linked, System.IO.Path.GetDirectoryName(Path)!);
        var isTerminal =
            full.StartsWith("/dev/pts/", StringComparison.Ordinal)
            || full.StartsWith("/dev/ttys", StringComparison.Ordinal);
        return !System.IO.Path.Exists(full)
            || (isTerminal && File.GetCreationTimeUtc(full) > File.GetLastWriteTimeUtc(Path));
    }
}
