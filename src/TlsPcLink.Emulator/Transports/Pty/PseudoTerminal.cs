using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// A pseudo-terminal. While it has no host, the slave end is held open here, because otherwise the master reports a
/// hang-up without pause. While it has one, the slave is the host's alone, so that its closing or its death shows.
/// </summary>
internal sealed class PseudoTerminal : IDisposable
{
    private SafeFileHandle? slave;

    private PseudoTerminal(Socket master, string name)
    {
        Master = master;
        Name = name;
    }

    /// <summary>
    /// Not a socket, but that class gives any descriptor reads and writes that need no thread and can be cancelled.
    /// </summary>
    public Socket Master { get; }

    /// <summary>The device that a host opens.</summary>
    public string Name { get; }

    public static PseudoTerminal Open()
    {
        Span<byte> name = stackalloc byte[128];
        var master = Libc.OpenMaster(Libc.TerminalFlags);
        var handle = new SafeSocketHandle(master, ownsHandle: true);
        if (
            master >= 0
            && Libc.GrantSlave(master) == 0
            && Libc.UnlockSlave(master) == 0
            && Libc.SlaveName(master, name, (nuint)name.Length) == 0
        )
        {
            var terminal = new PseudoTerminal(
                new Socket(handle),
                Encoding.UTF8.GetString(name[..name.IndexOf((byte)0)])
            );
            if (!OperatingSystem.IsWindows() && terminal.TryTakeBack())
            {
                // Any user of this machine may print, as over the TCP port.
                File.SetUnixFileMode(terminal.Name, (UnixFileMode)0b110_110_110);
                return terminal;
            }
        }

        var reason = Marshal.GetLastPInvokeErrorMessage();
        handle.Dispose();
        throw new SetupException(
            $"Cannot create a pseudo-terminal ({reason}); check that /dev/ptmx exists and /dev/pts is mounted."
        );
    }

    /// <summary>Lifts the exclusive mode that .NET sets on a port, and that outlives a host that crashes.</summary>
    public void Unlock() => _ = Libc.Control(slave!, Libc.NotExclusive);

    public void HandOver()
    {
        Unlock();
        slave!.Dispose();
    }

    /// <summary>Makes the terminal as new: no unread replies, and the printer's line settings.</summary>
    public bool TryTakeBack()
    {
        slave = new SafeFileHandle(Libc.Open(Name, Libc.TerminalFlags), ownsHandle: true);
        return !slave.IsInvalid && Libc.Flush(slave, Libc.InputQueue) == 0 && Termios.TrySetRaw9600(slave);
    }

    public string? WrongSettings() => Termios.Departures(Master.SafeHandle);

    public void Dispose()
    {
        slave?.Dispose();
        Master.Dispose();
    }
}
