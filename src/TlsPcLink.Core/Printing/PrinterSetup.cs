using System.Collections.Immutable;
using TlsPcLink.Core.Media;

namespace TlsPcLink.Core.Printing;

/// <summary>The printer options, checked: what a printer is built with.</summary>
internal sealed record PrinterSetup
{
    public const string DefaultFirmware = "Version 01.01 12/21/00";

    public static PrinterSetup Default { get; } = new();

    public PrinterModel Model { get; init; } = PrinterModel.Default;

    public Stock Stock { get; init; } = Stock.Default;

    /// <summary>A roll with a count runs out.</summary>
    public int? Labels
    {
        get;
        init => field = Roll.CheckCount(value);
    }

    public string Firmware
    {
        get;
        init => field = CheckFirmware(value);
    } = DefaultFirmware;

    /// <summary>Input at 9600 baud and media at the model's speed, instead of no time at all.</summary>
    public bool RealTiming { get; init; }

    /// <summary>
    /// Null unless the printer is as hard on a host as a real one, in its timing and on its serial port.
    /// </summary>
    public SlowTiming? Slow { get; init; }

    /// <summary>Null for a printer that has just been switched on.</summary>
    public Leftovers? Leftovers { get; init; }

    /// <summary>Replies leave a byte at a time.</summary>
    public bool PacesReplies => RealTiming || Slow is not null;

    public ImmutableArray<PlannedFault> Faults { get; init; } = [];

    /// <summary>Null if nobody clears the faults.</summary>
    public Mending? Mending { get; init; }

    public static bool IsFirmware(string line) =>
        line.Length is >= 1 and <= 80 && !line.AsSpan().ContainsAnyExceptInRange(' ', '~');

    private static string CheckFirmware(string line)
    {
        if (!IsFirmware(line))
        {
            throw new SetupException(
                $"The firmware line must be 1 to 80 printable ASCII characters; write it like \"{DefaultFirmware}\"."
            );
        }

        return line;
    }
}
