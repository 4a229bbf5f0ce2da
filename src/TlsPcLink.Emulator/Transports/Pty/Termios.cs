using System.Runtime.InteropServices;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// A terminal's line settings. Linux and macOS lay the structure out differently, and number its flags differently.
/// </summary>
internal static class Termios
{
    private const int Size = 128;
    private const uint Echo = 0x8;
    private const uint LinuxRtsCts = 0x8000_0000;
    private const uint MacStopsAtLowCts = 0x1_0000;
    private const uint LinuxSpeedBits = 0x100F;
    private const uint Linux9600 = 13;
    private const int MacInputSpeedAt = 56;
    private const int MacOutputSpeedAt = 64;

    // TCGETS2 gives the speed as a number, whether the host set it by a constant or by number (BOTHER).
    private const uint LinuxGetSettings2 = 0x802C542A;
    private const int LinuxOutputSpeedAt = 40;

    private static readonly bool IsMac = OperatingSystem.IsMacOS();

    private enum Flags
    {
        Input,
        Output,
        Control,
        Local,
    }

    /// <summary>
    /// Sets 9600 8N1. In raw mode no byte is translated, so that a host that sets nothing works too. Otherwise the
    /// terminal keeps the system's cooked mode.
    /// </summary>
    public static bool TrySet9600(SafeHandle terminal, bool isRaw)
    {
        Span<byte> settings = stackalloc byte[Size];
        if (Libc.GetSettings(terminal, settings) != 0)
        {
            return false;
        }

        if (isRaw)
        {
            Field(settings, Flags.Input) = 0;
            Libc.MakeRaw(settings);
        }
        ref var control = ref Field(settings, Flags.Control);
        control &= ~(ControlFlag(0x40) | ControlFlag(0x200));
        if (IsMac)
        {
            MemoryMarshal.Write(settings[MacInputSpeedAt..], (long)PortSpeed.Baud);
            MemoryMarshal.Write(settings[MacOutputSpeedAt..], (long)PortSpeed.Baud);
        }
        else
        {
            // The input speed's bits lie 16 above, and follow the output speed when clear.
            control = (control & ~(LinuxSpeedBits | (LinuxSpeedBits << 16))) | Linux9600;
        }

        return Libc.SetSettings(terminal, 0, settings) == 0;
    }

    /// <summary>Gives one terminal the settings of another.</summary>
    public static void Copy(SafeHandle from, SafeHandle to)
    {
        Span<byte> settings = stackalloc byte[Size];
        if (Libc.GetSettings(from, settings) == 0)
        {
            _ = Libc.SetSettings(to, 0, settings);
        }
    }

    /// <summary>
    /// Linux forces 8 bits and no parity on a pseudo-terminal, so there only odd parity leaves a trace.
    /// </summary>
    public static PortSettings Read(SafeHandle terminal)
    {
        Span<byte> settings = stackalloc byte[Size];
        var result = IsMac
            ? Libc.GetSettings(terminal, settings)
            : Libc.ControlOnLinux(terminal, LinuxGetSettings2, settings);
        if (result != 0)
        {
            return new PortSettings();
        }

        var control = Field(settings, Flags.Control);
        return new PortSettings
        {
            Baud = MemoryMarshal.Read<uint>(settings[(IsMac ? MacOutputSpeedAt : LinuxOutputSpeedAt)..]),
            DataBits = 5 + (int)((control & ControlFlag(0x30)) / ControlFlag(0x10)),
            HasParity = (control & ControlFlag(0x300)) != 0,
            StopBits = (control & ControlFlag(0x40)) == 0 ? 1 : 2,
            Echoes = (Field(settings, Flags.Local) & Echo) != 0,
            HasRtsCts = (control & (IsMac ? MacStopsAtLowCts : LinuxRtsCts)) != 0,
        };
    }

    // CSIZE (0x30), CSTOPB (0x40), PARENB (0x100) and PARODD (0x200) all lie four bits higher on macOS.
    private static uint ControlFlag(uint onLinux) => IsMac ? onLinux << 4 : onLinux;

    private static ref uint Field(Span<byte> settings, Flags which) =>
        ref MemoryMarshal.AsRef<uint>(settings[((int)which * (IsMac ? 8 : 4))..]);
}
