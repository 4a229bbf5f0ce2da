using System.IO.Ports;
using System.Runtime.InteropServices;
using System.Text;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>The native library that gives a host modem lines and a true drain on the virtual COM port.</summary>
internal static class ModemLibrary
{
    private static readonly string[] Functions = ["ioctl", "tcdrain", "tcflush", "tcsendbreak", "tcsetattr"];
    private static readonly Lazy<bool> Attached = new(Attach);

    public static string FileName =>
        $"libtlspclink-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.so";

    /// <summary>Where it is, if it was built.</summary>
    public static string FullPath => Path.Join(AppContext.BaseDirectory, FileName);

    /// <summary>
    /// Lets <see cref="SerialPort"/> in this process use it, with no LD_PRELOAD. Other ports work as before. False
    /// where there is no such library.
    /// </summary>
    public static bool TryAttach() => Attached.Value;

    private static unsafe bool Attach()
    {
        if (
            !OperatingSystem.IsLinux()
            || !NativeLibrary.TryLoad(FullPath, out var ours)
            || !NativeLibrary.TryLoad("libSystem.IO.Ports.Native", typeof(SerialPort).Assembly, null, out var theirs)
            || !NativeLibrary.TryGetExport(ours, "tlspclink_redirect", out var address)
        )
        {
            return false;
        }

        var redirect = (delegate* unmanaged<nint, byte*, nint, int>)address;
        foreach (var name in Functions)
        {
            fixed (byte* text = Encoding.ASCII.GetBytes($"{name}\0"))
            {
                if (redirect(theirs, text, NativeLibrary.GetExport(ours, name)) != 0)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
