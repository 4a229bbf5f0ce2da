using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// A terminal's line settings. Linux and macOS lay the structure out differently, and number its flags differently.
/// </summary>
internal static class Termios
{
    private const int Size = 128;
    private const uint CheckParity = 0x10;
    private const uint Echo = 0x8;
    private const uint LinuxSpeedBits = 0x100F;
    private const uint Linux9600 = 13;
    private const int MacInputSpeedAt = 56;
    private const int MacOutputSpeedAt = 64;

    private static readonly bool IsMac = OperatingSystem.IsMacOS();
    private static readonly int[] LinuxSpeeds =
    [
        0,
        50,
        75,
        110,
        134,
        150,
        200,
        300,
        600,
        1200,
        1800,
        2400,
        4800,
        9600,
        19200,
        38400,
        0,
        57600,
        115200,
        230400,
        460800,
    ];

    private enum Flags
    {
        Input,
        Output,
        Control,
        Local,
    }

    /// <summary>Sets 9600 8N1 with no byte translated, so that a host that sets nothing works too.</summary>
    public static bool TrySetRaw9600(SafeHandle terminal)
    {
        Span<byte> settings = stackalloc byte[Size];
        if (Libc.GetSettings(terminal, settings) != 0)
        {
            return false;
        }

        Field(settings, Flags.Input) = 0;
        Libc.MakeRaw(settings);
        ref var control = ref Field(settings, Flags.Control);
        control &= ~(ControlFlag(0x40) | ControlFlag(0x200));
        if (IsMac)
        {
            MemoryMarshal.Write(settings[MacInputSpeedAt..], 9600L);
            MemoryMarshal.Write(settings[MacOutputSpeedAt..], 9600L);
        }
        else
        {
            // The input speed's bits lie 16 above, and follow the output speed when clear.
            control = (control & ~(LinuxSpeedBits | (LinuxSpeedBits << 16))) | Linux9600;
        }

        return Libc.SetSettings(terminal, 0, settings) == 0;
    }

    /// <summary>
    /// What is not 9600 8N1, in words. Linux forces 8 bits and no parity on a pseudo-terminal, so there only traces of
    /// them show.
    /// </summary>
    public static string? Departures(SafeHandle terminal)
    {
        Span<byte> settings = stackalloc byte[Size];
        if (Libc.GetSettings(terminal, settings) != 0)
        {
            return null;
        }

        var control = Field(settings, Flags.Control);
        var speedIndex = (int)((control & 0xF) + ((control & 0x1000) >> 8));
        var speed = IsMac
            ? MemoryMarshal.Read<long>(settings[MacOutputSpeedAt..])
            : LinuxSpeeds.ElementAtOrDefault(speedIndex);
        string?[] departures =
        [
            speed switch
            {
                9600 => null,
                0 => "an unusual speed",
                _ => $"{speed} baud",
            },
            (control & ControlFlag(0x30)) != ControlFlag(0x30) ? "fewer than 8 data bits" : null,
            (control & ControlFlag(0x300)) != 0 || (Field(settings, Flags.Input) & CheckParity) != 0 ? "parity" : null,
            (control & ControlFlag(0x40)) != 0 ? "2 stop bits" : null,
            (Field(settings, Flags.Local) & Echo) != 0 ? "echo" : null,
        ];
        return string.Join(" and ", departures.OfType<string>()) is { Length: > 0 } words ? words : null;
    }

    // CSIZE (0x30), CSTOPB (0x40), PARENB (0x100) and PARODD (0x200) all lie four bits higher on macOS.
    private static uint ControlFlag(uint onLinux) => IsMac ? onLinux << 4 : onLinux;

    private static ref uint Field(Span<byte> settings, Flags which) =>
        ref MemoryMarshal.AsRef<uint>(settings[((int)which * (IsMac ? 8 : 4))..]);
}
