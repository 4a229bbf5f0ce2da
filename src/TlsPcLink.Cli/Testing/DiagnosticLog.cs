using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Cli.Testing;

/// <summary>Shows a printer's diagnostics while its host runs.</summary>
internal sealed class DiagnosticLog(string prefix) : PrinterObserver
{
    private readonly DiagnosticThrottle throttle = new(TimeProvider.System, (code, count) =>
        Terminal.Remark($"{prefix}: {count} more {code}")
    );

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (throttle.Admits(diagnostic.Code))
        {
            Terminal.Remark($"{prefix}: {diagnostic}");
        }
    }

    public override void OnStop(PrinterState last) => throttle.Flush();
}
