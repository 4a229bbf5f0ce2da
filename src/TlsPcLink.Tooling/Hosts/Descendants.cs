using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Ends the processes that a host has started. Those that have lost their parent are no longer in its tree. On Linux
/// they are known by a variable with a unique value, which they have inherited.
/// </summary>
internal sealed class Descendants
{
    public const string Variable = "TLSPCLINK_RUN";

    private const int Terminate = 15; // SIGTERM

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(10);

    public string Mark { get; } = Guid.NewGuid().ToString("N");

    /// <summary>Kills those that have the mark.</summary>
    public void Kill() => Kill(FindMarked());

    /// <summary>
    /// Sends SIGTERM to the host and to all its descendants, and kills those that outlast the time. Windows has no such
    /// signal for a console program, so there it does nothing.
    /// </summary>
    public async Task EndAsync(Process host, TimeSpan time)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        // The tree is read first, since a shell that ends leaves its children without a parent.
        var children = ListRunning().ToLookup(process => process.Parent, process => process.Id);
        var all = FindMarked().Union(host.HasExited ? [] : [host.Id]).ToList();
        for (var i = 0; i < all.Count; i++)
        {
            all.AddRange([.. children[all[i]].Except(all)]);
        }

        all.ForEach(id => _ = Libc.SendSignal(id, Terminate));
        var start = Stopwatch.GetTimestamp();
        while (all.Count > 0 && Stopwatch.GetElapsedTime(start) < time)
        {
            await Task.Delay(LookEvery);
            all = [.. all.Intersect(ListRunning().Select(process => process.Id))];
        }

        Kill(all);
    }

    private static void Kill(IEnumerable<int> ids)
    {
        foreach (var id in ids)
        {
            try
            {
                using var process = Process.GetProcessById(id);
                process.Kill(entireProcessTree: true);
            }
            catch (Exception failure) when (failure is ArgumentException or Win32Exception or AggregateException)
            {
                // It has ended meanwhile, or is another user's.
            }
        }
    }

    /// <summary>It leaves out the processes that have ended, and only wait for their parent.</summary>
    private static IEnumerable<(int Id, int Parent)> ListRunning() =>
        from line in OperatingSystem.IsLinux() ? ReadEach("stat").Select(WithoutName) : ListWithPs()
        let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        where words is [_, [not 'Z', ..], _, ..]
        select (int.Parse(words[0], CultureInfo.InvariantCulture), int.Parse(words[2], CultureInfo.InvariantCulture));

    // The file has the id, the name in brackets, the state and the parent's id.
    private static string WithoutName((int Id, string Text) stat) =>
        $"{stat.Id}{stat.Text[(stat.Text.LastIndexOf(')') + 1)..]}";

    private static string[] ListWithPs()
    {
        using var ps = Process.Start(
            new ProcessStartInfo("/bin/ps", "-A -o pid= -o state= -o ppid=") { RedirectStandardOutput = true }
        )!;
        return ps.StandardOutput.ReadToEnd().Split('\n');
    }

    /// <summary>Reads one file of each process on Linux.</summary>
    private static IEnumerable<(int Id, string Text)> ReadEach(string file)
    {
        foreach (var folder in OperatingSystem.IsLinux() ? Directory.EnumerateDirectories("/proc") : [])
        {
            if (
                int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id)
                && TryRead(Path.Join(folder, file)) is { } text
            )
            {
                yield return (id, text);
            }
        }
    }

    private static string? TryRead(string path)
    {
        try
        {
            return File.ReadAllText(path, Encoding.Latin1);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            // The process has ended meanwhile, or is another user's.
            return null;
        }
    }

    private IEnumerable<int> FindMarked() =>
        from process in ReadEach("environ")
        where process.Text.Contains($"{Variable}={Mark}\0", StringComparison.Ordinal)
        select process.Id;
}
