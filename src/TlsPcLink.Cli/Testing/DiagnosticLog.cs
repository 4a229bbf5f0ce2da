using TlsPcLink.Core.Events;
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
        else if (happened is Stopped)
        {
            filter.Flush();
        }
    }
}
