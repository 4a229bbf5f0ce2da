using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Cli.Testing;

/// <summary>Shows a printer's diagnostics while its host runs.</summary>
internal sealed class DiagnosticLog(string prefix) : PrinterObserver
{
    private readonly DiagnosticThrottle throttle = new(TimeProvider.System, (code, count) =>
        Terminal.Remark($"{prefix}: {count} more {code}")
    );

    /// <summary>A printer that the host made has its name or id as the title.</summary>
    public static PrinterObserver[] Of(string? title) =>
        [new DiagnosticLog(title is null ? "printer" : $"printer {title}")];

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (throttle.Admits(diagnostic.Code))
        {
            Terminal.Remark($"{prefix}: {diagnostic}");
        }
    }

    public override void OnStop(PrinterState last) => throttle.Flush();
}
