using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Cli.Testing;

/// <summary>Shows a printer's diagnostics while its host runs.</summary>
internal sealed class DiagnosticLog(string prefix) : PrinterObserver
{
    private readonly DiagnosticFilter filter = new(
        (code, count) => Terminal.Remark($"{prefix}: {count} more {code}"),
        line => Terminal.Remark($"{prefix}: {line}")
    );

    /// <summary>A printer that the host made has its name or id as the title.</summary>
    public static PrinterObserver[] Of(string? title) =>
        [new DiagnosticLog(title is null ? "printer" : $"printer {title}")];

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (filter.Admits(diagnostic))
        {
            Terminal.Remark($"{prefix}: {diagnostic}");
        }
    }

    public override void OnStop(PrinterState last)
    {
        filter.Flush();
        foreach (var planned in last.Faults.Where(planned => planned.AfterLabels > 0))
        {
            Terminal.Remark(
                $"{prefix}: {FaultKind.Of(planned.Fault).Name} never began, because too few labels printed"
            );
        }
    }
}
