using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>An action on the front panel. With no action, it only asks for a snapshot that is up to date.</summary>
internal sealed record Request(PanelAction? Action) : Message
{
    /// <summary>Every connection is dropped before the action.</summary>
    public bool Disconnects { get; init; }

    public TaskCompletionSource<RequestResult> Answer { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// Work for the loop's thread. It is done once the printer has nothing to do, after all earlier steps.
/// </summary>
internal sealed record Step(Action<PrintEngine> Do) : Message;
