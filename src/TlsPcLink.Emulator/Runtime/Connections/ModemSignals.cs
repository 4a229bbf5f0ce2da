using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>The modem lines that the printer drives, as its host sees them.</summary>
/// <param name="Cts">The printer has room for more.</param>
/// <param name="Dsr">The printer is on. A null-modem cable gives the host carrier detect from the same wire.</param>
internal readonly record struct ModemSignals(bool Cts, bool Dsr)
{
    public static ModemSignals Of(Snapshot snapshot) =>
        snapshot.Printer.IsSwitchedOff
            ? new(Cts: false, Dsr: false)
            : new(Cts: !snapshot.Printer.IsBufferFull, Dsr: true);
}
