using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>What other threads tell the <see cref="PrinterLoop"/>.</summary>
internal abstract record Message
{
    public sealed record Connect(Connection Connection) : Message;

    /// <summary>The host has begun to send. A transport says so itself where the order of its hosts matters.</summary>
    public sealed record AskForTurn(ITransport Transport) : Message;

    /// <summary>The line may have lost the end of what this host sent. With no loss, the host has carried on.</summary>
    public sealed record NoteLoss(ITransport Transport, PossibleLoss? Loss) : Message;

    public sealed record Input(Connection Connection, byte[] Bytes) : Message;

    public sealed record EndOfInput(Connection Connection) : Message;

    /// <summary>The host gives up, unless the printer has already been given some of its input.</summary>
    public sealed record Withdraw(Connection Connection) : Message;

    public sealed record Disconnect(Connection Connection) : Message;

    /// <summary>A reset is about to come, and must know which hosts have gone.</summary>
    public sealed record PrepareReset : Message;

    /// <summary>A diagnostic about a line rather than a command.</summary>
    public sealed record Report(Severity Severity, Problem Problem) : Message;

    /// <summary>An action on the front panel. With no action, it only asks for a snapshot that is up to date.</summary>
    public sealed record Request(PanelAction? Action) : Message
    {
        /// <summary>Every host is dropped before the action.</summary>
        public bool Disconnects { get; init; }

        public TaskCompletionSource<RequestResult> Answer { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

/// <summary>The state that a request left, and the reason if its action could not be carried out.</summary>
internal sealed record RequestResult(Snapshot Snapshot, string? Obstacle);
