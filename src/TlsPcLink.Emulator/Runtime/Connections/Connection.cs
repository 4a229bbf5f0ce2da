using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Runtime.Connections;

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

    /// <summary>Ends if the printer drops the host, which must then not be read any further.</summary>
    public TaskCompletionSource Dropped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the host has sent, and the printer has not been given yet.</summary>
    public Queue<byte[]> Input { get; } = new();

    /// <summary>Where the next byte that the printer is given will be.</summary>
    public Position Next { get; set; }

    public int Id => Next.Connection;

    public bool HasFinishedSending { get; set; }

    /// <summary>The printer has had bytes in this turn, so it must be told when they end.</summary>
    public bool HasSpoken { get; set; }

    /// <summary>
    /// By the printer's clock: when the host joined the queue, last sent, or was last owed or given a reply.
    /// </summary>
    public TimeSpan LastActive { get; set; }
}
