using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>The modem lines that the printer drives, as its host sees them.</summary>
/// <param name="Cts">The printer has room for more.</param>
/// <param name="Dsr">The printer is on.</param>
internal readonly record struct ModemSignals(bool Cts, bool Dsr)
{
    /// <summary>
    /// The printer's cable has no carrier detect. Hosts that wait for it worked with earlier releases, so it follows
    /// DSR unless the printer is slow.
    /// </summary>
    public bool Carrier { get; init; } = Dsr;

    public static ModemSignals Of(PrinterState printer, PrinterSetup setup) =>
        printer.IsSwitchedOff
            ? new(Cts: false, Dsr: false)
            : new(Cts: !printer.IsBufferFull, Dsr: true) { Carrier = setup.Slow is null };
}
