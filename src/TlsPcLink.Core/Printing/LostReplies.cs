using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>The replies that the faults <c>reply-lost</c> and <c>cable-pulled</c> keep from the host.</summary>
internal sealed class LostReplies(Hardware hardware, IEventSink events)
{
    private Command? printAtFault;
    private Position? pulledAt;

    public void NoteLabelStart(Command print)
    {
        if (hardware.Has(Fault.ReplyLost))
        {
            printAtFault = print;
        }
    }

    /// <summary>No command that this connection sent before the position is answered any more.</summary>
    public void NoteCablePulled(Position endOfInput) => pulledAt = endOfInput;

    public bool IsCutOff(Command command) =>
        pulledAt is { } end && command.Start.Connection == end.Connection && command.Start.Offset < end.Offset;

    /// <summary>Whether this is the one reply that <c>reply-lost</c> takes. The fault is then over.</summary>
    public bool Takes(Command command, Feedback feedback)
    {
        if (command != printAtFault || feedback != Feedback.PrintingComplete || !hardware.TakeOnce(Fault.ReplyLost))
        {
            return false;
        }

        events.Emit(new FaultStruck(Fault.ReplyLost));
        events.Report(Severity.Error, command.Start, FaultKind.Of(Fault.ReplyLost).Problem);
        return true;
    }
}
