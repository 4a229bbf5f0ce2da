using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>What a read of a pseudo-terminal found.</summary>
internal enum PtyEvent
{
    Data,

    /// <summary>The host flushed its output. Bytes that had got through before that come after this event.</summary>
    Flush,

    /// <summary>Some host has the port open, and all that it wrote has been read.</summary>
    Nothing,

    /// <summary>No host has the port open, and all that was written has been read.</summary>
    Closed,
}

/// <summary>
/// The master end of a pseudo-terminal, which never blocks. As a rule the slave end is not kept open here, so the
/// system itself tells when the last host has closed it or died.
/// </summary>
internal sealed class PseudoTerminal : IDisposable
{
    /// <summary>What Linux keeps of a host's unread bytes through a flush.</summary>
    public const int BytesThatSurviveFlush = 4095;

    private const uint LinuxPacketMode = 0x5420; // TIOCPKT
    private const uint LinuxIsExclusive = 0x80045440; // TIOCGEXCL
    private const uint LinuxCountUnread = 0x541B; // FIONREAD
    private const uint LinuxSetLocalMode = 0x541A; // TIOCSSOFTCAR
    private const byte FlushedOutput = 0x02; // TIOCPKT_FLUSHWRITE
    private const short Readable = 0x01; // POLLIN
    private const short HungUp = 0x10; // POLLHUP

    private readonly SafeFileHandle master;
    private readonly byte[] buffer = new byte[8 << 10];
    private SafeFileHandle? keptSlave;

    private PseudoTerminal(SafeFileHandle master, string name)
    {
        this.master = master;
        Name = name;
    }

    public SafeHandle Master => master;

    /// <summary>The device that a host opens.</summary>
    public string Name { get; }

    public PortSettings Settings => Termios.Read(master);

    public bool HasHost => (Poll() & HungUp) == 0;

    private static nuint NotExclusive => OperatingSystem.IsMacOS() ? 0x2000740Eu : 0x540Du; // TIOCNXCL

    /// <summary>Opens a terminal at 9600 8N1.</summary>
    /// <param name="isRaw">No byte is translated.</param>
    /// <param name="keepsSlaveOpen">
    /// macOS resets the settings at the slave's first open, and discards unread output at its last close.
    /// </param>
    public static PseudoTerminal Open(bool isRaw = true, bool keepsSlaveOpen = false)
    {
        Span<byte> name = stackalloc byte[128];
        var descriptor = Libc.OpenMaster(Libc.TerminalFlags | Libc.NonBlocking);
        var master = new SafeFileHandle(descriptor, ownsHandle: true);
        var isOpen =
            descriptor >= 0
            && Libc.GrantSlave(descriptor) == 0
            && Libc.UnlockSlave(descriptor) == 0
            && Libc.SlaveName(descriptor, name, (nuint)name.Length) == 0;
        if (isOpen)
        {
            var terminal = new PseudoTerminal(master, Encoding.UTF8.GetString(name[..name.IndexOf((byte)0)]));
            terminal.keptSlave = keepsSlaveOpen ? terminal.OpenSlave() : null;
            if (terminal.TrySetUp(isRaw))
            {
                return terminal;
            }

            terminal.keptSlave?.Dispose();
        }

        var reason = Marshal.GetLastPInvokeErrorMessage();
        master.Dispose();
        throw new SetupException(
            $"Cannot create a pseudo-terminal ({reason}); check that /dev/ptmx exists and /dev/pts is mounted."
        );
    }

    /// <summary>The bytes are valid until the next read.</summary>
    public PtyEvent Read(out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        while (true)
        {
            var length = Libc.RetryIfInterrupted(() => (int)Libc.Read(master, buffer, (nuint)buffer.Length));
            if (length <= 0)
            {
                return length < 0 && Marshal.GetLastPInvokeError() == Libc.WouldBlock
                    ? PtyEvent.Nothing
                    : PtyEvent.Closed;
            }

            // In packet mode, which is on for Linux, a read is either a 0 and data, or one byte of events.
            if (!OperatingSystem.IsLinux() || buffer[0] == 0)
            {
                bytes = buffer.AsSpan((OperatingSystem.IsLinux() ? 1 : 0)..length);
                return PtyEvent.Data;
            }

            if ((buffer[0] & FlushedOutput) != 0)
            {
                return PtyEvent.Flush;
            }
        }
    }

    /// <summary>Linux shows only the first 4 KiB. A poll first makes it hand over what is still on its way.</summary>
    public int CountUnread()
    {
        Span<byte> count = stackalloc byte[sizeof(int)];
        _ = Poll();
        return Libc.ControlOnLinux(master, LinuxCountUnread, count) == 0 ? BitConverter.ToInt32(count) : 0;
    }

    /// <summary>
    /// Debian's C library fails a host that asks for parity, unless something else changes with it. So CLOCAL is
    /// cleared for the next host to set. It means nothing to a pseudo-terminal.
    /// </summary>
    public void ForgetLocalMode()
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Libc.ControlOnLinux(master, LinuxSetLocalMode, BitConverter.GetBytes(0));
        }
    }

    /// <summary>Gives how many of the bytes there was room for.</summary>
    public int Write(ReadOnlySpan<byte> bytes) => Math.Max((int)Libc.Write(master, bytes, (nuint)bytes.Length), 0);

    /// <summary>
    /// Does what the last close of a real port does: drops the unread replies, and ends the exclusive mode of a host
    /// that died in it. False if that mode keeps this process out too, as it does any but root's.
    /// </summary>
    public bool TryFinishClosing()
    {
        var slave = OpenSlave();
        if (slave.IsInvalid)
        {
            return Marshal.GetLastPInvokeError() != Libc.Busy || HasHost;
        }

        bool isExclusive;
        using (slave)
        {
            _ = Libc.Flush(slave, Libc.InputQueue);
            Span<byte> flag = stackalloc byte[sizeof(int)];
            isExclusive =
                !OperatingSystem.IsLinux()
                || (Libc.ControlOnLinux(slave, LinuxIsExclusive, flag) == 0 && flag.ContainsAnyExcept((byte)0));
        }

        // The next host may have come meanwhile, and then the lock is its own.
        if (isExclusive && !HasHost)
        {
            using var again = OpenSlave();
            _ = Libc.Control(again, NotExclusive);
        }

        return true;
    }

    public void Dispose()
    {
        keptSlave?.Dispose();
        master.Dispose();
    }

    private short Poll()
    {
        var request = new PollRequest((int)master.DangerousGetHandle(), Readable, 0);
        _ = Libc.Poll(ref request, 1, 0);
        return request.Found;
    }

    private SafeFileHandle OpenSlave() => new(Libc.Open(Name, Libc.TerminalFlags | Libc.NonBlocking), ownsHandle: true);

    private bool TrySetUp(bool isRaw)
    {
        using var slave = OpenSlave();
        if (OperatingSystem.IsWindows() || slave.IsInvalid || !Termios.TrySet9600(slave, isRaw))
        {
            return false;
        }

        // Any user of this machine may print, as over the TCP port.
        File.SetUnixFileMode(Name, (UnixFileMode)0b110_110_110);
        return !OperatingSystem.IsLinux()
            || Libc.ControlOnLinux(master, LinuxPacketMode, BitConverter.GetBytes(1)) == 0;
    }
}
