using TlsPcLink.Core;
using TlsPcLink.Core.Events;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>Hands each event to every sink. One that throws is reported once, and stops nothing else.</summary>
internal sealed class EventStream(IEventSink[] sinks) : IEventSink
{
    private readonly HashSet<IEventSink> failed = [];

    /// <summary>For a printer on its caller's thread, where a sink's exception belongs to the caller.</summary>
    public bool PassesFailuresOn { get; init; }

    public void Emit(PrinterEvent happened)
    {
        foreach (var sink in sinks)
        {
            try
            {
                sink.Emit(happened);
            }
            catch (Exception failure) when (!PassesFailuresOn)
            {
                if (failed.Add(sink))
                {
                    var effect = "its record may be incomplete, but the printer carries on";
                    this.Report(Severity.Error, Position.Panel, InternalError.Of(sink.GetType().Name, failure, effect));
                }
            }
        }
    }
}
