using TlsPcLink.Core;
using TlsPcLink.Core.Events;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>Where a connection stands with the printer. <see cref="Switchboard"/> has the table of changes.</summary>
internal enum ConnectionState
{
    /// <summary>It is open, and does not ask for the printer.</summary>
    Idle,

    /// <summary>It is in the queue.</summary>
    Waiting,

    /// <summary>It has its turn, and the printer expects no bytes from it: none have come, or all.</summary>
    Holding,

    /// <summary>It has its turn, and the printer must be told when its bytes end.</summary>
    Sending,

    /// <summary>The printer is done with it.</summary>
    Closed,
}

/// <summary>
/// One visit of a host. Its session may use the members down to <see cref="Dropped"/>; the rest belong to the loop.
/// </summary>
internal sealed class Connection(ITransport transport, Outbox outbox)
{
    public ITransport Transport { get; } = transport;

    public TransportRules Rules { get; } = transport.Rules;

    public Outbox Outbox { get; } = outbox;

    public ReadWindow Window { get; } = new(transport.Rules.ReadAheadWhileHeld);

    /// <summary>Ends when the printer is done with the host: true if it was served, false if it withdrew.</summary>
    public TaskCompletionSource<bool> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends if the cable is pulled, once the replies from before that are on their way.</summary>
    public TaskCompletionSource Cut { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends if the printer drops the host, which must then not be read any further.</summary>
    public TaskCompletionSource Dropped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the host has sent, and the printer has not been given yet.</summary>
    public Queue<byte[]> Input { get; } = new();

    /// <summary>Where the next byte that the printer is given will be.</summary>
    public Position Next { get; set; }

    public int Id => Next.Connection;

    public bool HasFinishedSending { get; set; }

    /// <summary>What discards its input once it is closed.</summary>
    public DiscardCause ClosedBy { get; set; }

    public ConnectionState State { get; set; }

    public bool HasTurn => State is ConnectionState.Holding or ConnectionState.Sending;

    /// <summary>
    /// By the printer's clock: when the host joined the queue, last sent, or was last owed or given a reply.
    /// </summary>
    public TimeSpan LastActive { get; set; }
}
