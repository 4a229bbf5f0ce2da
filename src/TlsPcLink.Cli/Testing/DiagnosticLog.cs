using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Cli.Testing;

/// <summary>Shows a printer's diagnostics while its host runs.</summary>
internal sealed class DiagnosticLog(string prefix) : IEventSink
{
    private readonly DiagnosticFilter filter = new(
        (code, count) => Terminal.Remark($"{prefix}: {count} more {code}"),
        line => Terminal.Remark($"{prefix}: {line}")
    );

    /// <summary>A printer that the host made has its name or id as the title.</summary>
    public static IEventSink[] Of(string? title) => [new DiagnosticLog(title is null ? "printer" : $"printer {title}")];

    public void Emit(PrinterEvent happened)
    {
        if (happened is Diagnosed(var diagnostic) && filter.Admits(diagnostic))
        {
            Terminal.Remark($"{prefix}: {diagnostic}");
        }
        else if (happened is Stopped(var last))
        {
            Finish(last);
        }
    }

    private void Finish(PrinterState last)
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
