using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// Watches a printer: the log, a recording, the front panel. Calls come on the printer's thread, and must be quick.
/// </summary>
internal abstract class PrinterObserver
{
    /// <summary>The printer's clock has moved on.</summary>
    public virtual void OnTime(TimeSpan clock) { }

    /// <summary>The next input is from the host with this number, on this line.</summary>
    public virtual void OnHost(int connection, string port) { }

    public virtual void OnInput(ReadOnlySpan<byte> bytes) { }

    /// <summary>A host's bytes end at <paramref name="end"/>. If the line was reset, more may have been lost.</summary>
    public virtual void OnHangUp(Position end, bool wasReset) { }

    public virtual void OnPanel(PanelAction action) { }

    /// <summary>The printer is about to be reset, in this state.</summary>
    public virtual void OnReset(PrinterState last) { }

    /// <summary>A command is about to be carried out, with its lengths in <paramref name="unit"/>.</summary>
    public virtual void OnCommand(Command command, Unit unit) { }

    /// <inheritdoc cref="IPrinterListener.OnErrorRun"/>
    public virtual void OnErrorRun(ErrorRun run) { }

    public virtual void OnReply(Command cause, ReadOnlySpan<byte> bytes) { }

    public virtual void OnDiagnostic(Diagnostic diagnostic) { }

    /// <summary>The label is in the store.</summary>
    public virtual void OnLabel(PrintedLabel label) { }

    public virtual void OnStrip(PrintedStrip strip) { }

    /// <summary>
    /// A slice of work has ended. With no more work, this is the moment to write out what was buffered.
    /// </summary>
    public virtual void OnSliceEnd(bool hasMoreWork) { }

    /// <summary>The printer is being put away, in this state.</summary>
    public virtual void OnStop(PrinterState last) { }
}
