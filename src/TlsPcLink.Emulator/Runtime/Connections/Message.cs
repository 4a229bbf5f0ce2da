using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>What other threads tell the printer's loop.</summary>
internal abstract record Message
{
    public sealed record Connect(Connection Connection) : Message;

    /// <summary>The host has begun to send. A transport says so itself where the order of its hosts matters.</summary>
    public sealed record AskForTurn(ITransport Transport) : Message;

    /// <summary>The port may have lost the end of what this host sent. With no loss, the host has carried on.</summary>
    public sealed record NoteLoss(ITransport Transport, PossibleLoss? Loss) : Message;

    public sealed record Input(Connection Connection, byte[] Bytes) : Message;

    public sealed record EndOfInput(Connection Connection) : Message;

    /// <summary>The host gives up, unless the printer has already been given some of its input.</summary>
    public sealed record Withdraw(Connection Connection) : Message;

    public sealed record Disconnect(Connection Connection) : Message;

    /// <summary>A reset is about to come, and must know which hosts have gone.</summary>
    public sealed record PrepareReset : Message;

    /// <summary>A host has been given the modem signals of a printer that is switched off.</summary>
    public sealed record SeenSwitchedOff : Message;

    /// <summary>A port has thrown away bytes that its host sent.</summary>
    public sealed record Discarded(InputDiscarded Lost) : Message;

    /// <summary>A diagnostic about a port rather than a command.</summary>
    public sealed record Report(Severity Severity, Problem Problem) : Message;
}
