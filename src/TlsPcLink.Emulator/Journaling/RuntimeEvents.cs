using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Journaling;

internal sealed record ClockMoved(TimeSpan Clock) : PrinterEvent;

/// <summary>The next input is from this connection, on this port.</summary>
internal sealed record TurnBegan(int Connection, string Port) : PrinterEvent;

internal sealed record InputArrived(ReadOnlyMemory<byte> Bytes) : PrinterEvent
{
    /// <summary>Where the first of them is in what its connection has sent.</summary>
    public Position Start { get; init; }
}

/// <summary>A connection's bytes end here. If it was broken off, more may have been lost.</summary>
internal sealed record InputEnded(Position End, bool WasBrokenOff) : PrinterEvent;

/// <summary>An action of the front panel is about to be carried out, on a printer in this state.</summary>
internal sealed record PanelUsed(PanelAction Action, PrinterState Before) : PrinterEvent;

/// <summary>A reset is complete, and the lists start afresh.</summary>
internal sealed record ResetDone : PrinterEvent;

/// <summary>The label is in the store.</summary>
internal sealed record LabelPrinted(PrintedLabel Label) : PrinterEvent;

internal sealed record StripSaved(PrintedStrip Strip) : PrinterEvent;

/// <summary>A slice of work has ended. With no more work, it is time to write out what was buffered.</summary>
internal sealed record SliceEnded(bool HasMoreWork) : PrinterEvent;

/// <summary>The printer is being put away, in this state.</summary>
internal sealed record Stopped(PrinterState Last, Leftovers Leftovers) : PrinterEvent;

/// <summary>Hosts are being passed through to a real printer, which is there now.</summary>
internal sealed record RealPrinterConnected(string Address) : PrinterEvent;

/// <summary>The real printer may not have printed these labels, or not as they are shown.</summary>
internal sealed record LabelsDoubted(int First, int Last) : PrinterEvent;

/// <summary>The real printer has confirmed these labels after all.</summary>
internal sealed record LabelsConfirmed(int First, int Last) : PrinterEvent;

/// <summary>How the passing through to a real printer stands.</summary>
/// <param name="Address">The printer's.</param>
/// <param name="IsConnected">Whether it is there.</param>
/// <param name="HeldBytes">What hosts have sent, and it has not taken. More may wait unread behind it.</param>
/// <param name="LostBytes">What was on its way when a connection to it ended.</param>
internal sealed record ForwardingState(string Address, bool IsConnected, long HeldBytes, long LostBytes);
