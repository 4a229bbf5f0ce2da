using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Everything that comes out of a <see cref="Printer"/>, in the order it happens.</summary>
internal interface IPrinterListener
{
    /// <summary>A command is about to be carried out.</summary>
    void OnCommand(Command command);

    /// <summary>More bytes have followed a rejected command. A long run is reported again as it grows.</summary>
    void OnErrorRun(ErrorRun run);

    /// <summary>Bytes for the host that sent <paramref name="cause"/>: its data, or its feedback character.</summary>
    void OnReply(Command cause, ReadOnlySpan<byte> bytes);

    void OnDiagnostic(Diagnostic diagnostic);

    /// <summary>A label has passed the head. Returns null if it was saved, or else the reason why not.</summary>
    Problem? OnLabel(Label label);

    /// <summary>The media was fed to the cut or taken out, which ends a strip.</summary>
    void OnCut();
}
