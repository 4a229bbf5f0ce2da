using System.Runtime.InteropServices;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Collects the bytes of an error run, so that there is one event and not one per byte.</summary>
internal sealed class ErrorRunCollector(BadCommand command)
{
    // The longest line that a format can have.
    private const int KeptBytes = RecordHeader.Length + Limits.FieldDataBytes;

    private readonly List<byte> text = [.. command.Text];
    private long errors = 1;
    private long reportedErrors = 1;

    public BadCommand Command { get; } = command;

    public ReadOnlySpan<byte> Text => CollectionsMarshal.AsSpan(text);

    public void Add(byte value)
    {
        errors++;
        if (text.Count < KeptBytes)
        {
            text.Add(value);
        }
    }

    public void ReportIfGrown(IEventSink events)
    {
        if (errors > reportedErrors)
        {
            reportedErrors = errors;
            events.Emit(new ErrorRunGrew(new ErrorRun(Command, [.. text], errors)));
        }
    }
}
