using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Events;

/// <summary>Something that happened. It never changes. The runtime adds its own kinds to those here.</summary>
internal abstract record PrinterEvent;

/// <summary>A command is about to be carried out, with its lengths in <paramref name="Unit"/>.</summary>
internal sealed record CommandRead(Command Command, Unit Unit) : PrinterEvent
{
    /// <summary>What is loaded at that moment.</summary>
    public required Stock Stock { get; init; }
}

/// <summary>More bytes have followed a rejected command. A long run is reported again as it grows.</summary>
internal sealed record ErrorRunGrew(ErrorRun Run) : PrinterEvent;

/// <summary>Bytes for the host that sent <paramref name="Cause"/>: its data, or its feedback.</summary>
internal sealed record Replied(Command Cause, byte[] Bytes) : PrinterEvent
{
    /// <summary>Feedback is one character, or several for an error run.</summary>
    public bool IsFeedback => Bytes.Length == 1 || Cause is BadCommand;
}

internal sealed record Diagnosed(Diagnostic Diagnostic) : PrinterEvent;

/// <summary>A cancel or a loss of power has ended a print, of which so many labels were not yet whole.</summary>
internal sealed record PrintStopped(Command Print, int LabelsLeft) : PrinterEvent;

/// <summary>So many bytes of one host's work were still unread when the power or the cable went.</summary>
internal sealed record UnreadInputLost(int Connection, int Bytes) : PrinterEvent;

/// <summary>A blank label of so many dots was fed.</summary>
internal sealed record FedBlank(int Dots) : PrinterEvent;

/// <param name="IsCut">It was fed to the cut. Otherwise its roll was taken out, or the printer was put away.</param>
internal sealed record StripEnded(bool IsCut) : PrinterEvent;

internal sealed record FaultPlanned(PlannedFault Planned) : PrinterEvent;

/// <summary>A host has met a planned fault. A fault that lasts strikes again at each try.</summary>
internal sealed record FaultStruck(Fault Fault) : PrinterEvent;

/// <summary>The fault has struck. The connection whose input ends here must now be cut.</summary>
internal sealed record CablePulled(Position EndOfInput) : PrinterEvent;

/// <summary>The operator who stands by has cleared a fault.</summary>
internal sealed record FaultMended(Fault Fault, int TimesTold) : PrinterEvent;

/// <summary>Bytes that a host has sent will never be processed.</summary>
/// <param name="Cause">What threw them away.</param>
/// <param name="Bytes">How many they are.</param>
/// <param name="HoldsWork">They are more than line ends and questions, so a label may be lost with them.</param>
internal sealed record InputDiscarded(DiscardCause Cause, long Bytes, bool HoldsWork) : PrinterEvent
{
    public static InputDiscarded Of(DiscardCause cause, ReadOnlySpan<byte> bytes) =>
        new(cause, bytes.Length, !Questions.AreAllOf(bytes));
}

internal enum DiscardCause
{
    /// <summary>The printer was off or restarted. A real one would have lost the bytes too.</summary>
    PowerLoss,

    /// <summary>They were still on their way when the cable was pulled, as they could be on a real one.</summary>
    CablePulled,

    /// <summary>The receive buffer was full, and the host had no flow control.</summary>
    Overrun,

    /// <summary>The host's serial port was not set to 9600 8N1.</summary>
    WrongSettings,

    /// <summary>They had not left for a real printer when the connection to it ended.</summary>
    Undelivered,

    /// <summary>The sender was told that its job did not get its turn.</summary>
    Refusal,

    /// <summary>The connection was broken off before its turn was over.</summary>
    Disconnect,

    Reset,

    /// <summary>The printer was ended.</summary>
    Stop,
}
