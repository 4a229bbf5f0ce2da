using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports;

/// <summary>
/// A serial line's settings as a host made them. The default is the printer's: 9600 baud, 8N1, RTS/CTS.
/// </summary>
internal sealed record PortSettings
{
    /// <summary>0 if it is not known.</summary>
    public long Baud { get; init; } = PortSpeed.Baud;

    public int DataBits { get; init; } = 8;

    public bool HasParity { get; init; }

    public decimal StopBits { get; init; } = 1;

    public bool Echoes { get; init; }

    public bool HasRtsCts { get; init; } = true;

    public bool Is9600With8N1 => this is { Baud: PortSpeed.Baud, DataBits: 8, HasParity: false, StopBits: 1 };

    /// <summary>Null if a real printer would understand the host.</summary>
    public Problem? ToProblem(string line)
    {
        string?[] departures =
        [
            Baud switch
            {
                PortSpeed.Baud => null,
                0 => "an unusual speed",
                _ => $"{Baud} baud",
            },
            DataBits == 8 ? null : $"{DataBits} data bits",
            HasParity ? "parity" : null,
            StopBits == 1 ? null : FormattableString.Invariant($"{StopBits} stop bits"),
            Echoes ? "echo" : null,
        ];
        var words = string.Join(" and ", departures.OfType<string>());
        return words.Length == 0
            ? null
            : new Problem(
                DiagnosticCodes.LineSettings,
                $"the host has set {line} to {words}, which a real printer would not understand",
                "use 9600 baud, 8N1, in raw mode"
            );
    }
}

/// <summary>Warns of wrong settings when a host sends with them, and again only if they change.</summary>
internal sealed class PortSettingsCheck(string line, IPrinterEnd printer)
{
    private PortSettings last = new();

    /// <summary>False if the bytes are lost, as they are on a printer that needs the right settings.</summary>
    public bool Admits(PortSettings settings, ReadOnlySpan<byte> bytes)
    {
        if (settings != last && settings.ToProblem(line) is { } problem)
        {
            printer.Warn(problem);
        }

        last = settings;
        if (settings.Is9600With8N1 || !printer.NeedsRightSettings)
        {
            return true;
        }

        printer.Post(new Message.Discarded(InputDiscarded.Of(DiscardCause.WrongSettings, bytes)));
        return false;
    }
}
