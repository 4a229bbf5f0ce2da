using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Ends a host's descendants that have lost their parent, and so are no longer in its tree. On Linux they are known by
/// a variable with a unique value, which they have inherited.
/// </summary>
internal sealed class Descendants
{
    public const string Variable = "TLSPCLINK_RUN";

    public string Mark { get; } = Guid.NewGuid().ToString("N");

    public void Kill()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        var entry = Encoding.ASCII.GetBytes($"{Variable}={Mark}\0");
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            try
            {
                if (
                    int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id)
                    && File.ReadAllBytes(Path.Join(folder, "environ")).AsSpan().IndexOf(entry) >= 0
                )
                {
                    using var process = Process.GetProcessById(id);
                    process.Kill(entireProcessTree: true);
                }
            }
            catch (Exception failure)
                when (FileErrors.IsAboutFiles(failure)
                    || failure is ArgumentException or Win32Exception or AggregateException
                )
            {
                // It has ended meanwhile, or is another user's.
            }
        }
    }
}
