using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Core.Events;

/// <summary>Is told all that a printer does, in order. Calls come on the printer's thread, and must be quick.</summary>
internal interface IEventSink
{
    void Emit(PrinterEvent happened);
}

/// <summary>A sink that is a function.</summary>
internal sealed class Listener(Action<PrinterEvent> listen) : IEventSink
{
    public void Emit(PrinterEvent happened) => listen(happened);
}

internal static class EventSinks
{
    public static void Report(this IEventSink sink, Severity severity, Position at, Problem problem) =>
        sink.Emit(new Diagnosed(new Diagnostic(severity, at, problem)));
}
