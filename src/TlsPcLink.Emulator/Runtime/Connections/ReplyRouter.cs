using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>Collects the replies of a slice, each for the host whose command caused it.</summary>
/// <param name="isPaced">Replies leave a byte at a time.</param>
internal sealed class ReplyRouter(bool isPaced) : IEventSink
{
    private readonly Dictionary<int, Connection> connections = [];
    private readonly List<Connection> answered = [];
    private readonly HashSet<Connection> overflowed = [];
    private readonly Queue<Position> newOverflows = new();
    private readonly Dictionary<Connection, PacedReplies> paced = [];
    private int lastId;
    private TimeSpan now;
    private Connection? pulled;

    /// <summary>The host whose turn it is.</summary>
    public Connection? Owner { get; set; }

    public Connection[] Connections => [.. connections.Values];

    /// <summary>When the next byte of a paced reply is due.</summary>
    public TimeSpan? NextDeparture => paced.Count == 0 ? null : paced.Values.Min(replies => replies.NextDeparture);

    public void Add(Connection connection)
    {
        lastId++;
        connection.Next = new Position(lastId, 0);
        connections.Add(lastId, connection);
        connection.Transport.NoteNumber(lastId);
    }

    public Connection? Find(ITransport transport) =>
        connections.Values.FirstOrDefault(connection => connection.Transport == transport);

    /// <summary>Later replies to this host are lost.</summary>
    public void Remove(Connection connection)
    {
        connections.Remove(connection.Id);
        overflowed.Remove(connection);
        paced.Remove(connection);
    }

    public bool WasAnswered(Connection connection) => answered.Contains(connection);

    public bool HasPacedBytesFor(Connection connection) =>
        paced.GetValueOrDefault(connection)?.NextDeparture is not null;

    /// <summary>Adds the paced bytes that are due to the replies of this slice.</summary>
    public void ReleasePacedBytes()
    {
        foreach (var (connection, replies) in paced)
        {
            while (replies.Take(now) is var (value, isFeedback))
            {
                NoteIfDropped(connection, Send(connection, [value], isFeedback), connection.Next);
            }
        }
    }

    /// <summary>The command at which a host first lost a reply, once for each host.</summary>
    public bool TryTakeOverflow(out Position command) => newOverflows.TryDequeue(out command);

    /// <summary>The connection whose cable was pulled since the last call. Null if its host had gone already.</summary>
    public Connection? TakePulled()
    {
        var connection = pulled;
        pulled = null;
        return connection;
    }

    public void Flush()
    {
        foreach (var connection in answered)
        {
            connection.Outbox.Flush();
        }

        answered.Clear();
    }

    public void Emit(PrinterEvent happened)
    {
        if (happened is Replied reply)
        {
            Route(reply);
        }
        else if (happened is CablePulled(var end))
        {
            pulled = connections.GetValueOrDefault(end.Connection);
        }
        else if (happened is ClockMoved(var clock))
        {
            now = clock;
        }
        else if (happened is LabelPrinted(var label))
        {
            connections.GetValueOrDefault(label.Label.Cause.Start.Connection)?.Transport.NoteLabel(label.Number);
        }
    }

    private void Route(Replied reply)
    {
        if (reply.Cause.Verb == Verb.Panel)
        {
            // After a power cycle the version line goes to whoever is on the cable. With nobody's turn, that is
            // everyone.
            foreach (
                var connection in connections.Values.Where(connection =>
                    Owner is null || connection == Owner || connection.Rules.IsSerial
                )
            )
            {
                Deliver(connection, reply);
            }
        }
        else if (connections.TryGetValue(reply.Cause.Start.Connection, out var connection))
        {
            Deliver(connection, reply);
        }
    }

    private void Deliver(Connection connection, Replied reply)
    {
        var fits = isPaced ? PacedFor(connection).TryAdd(reply, now) : Send(connection, reply.Bytes, reply.IsFeedback);
        NoteIfDropped(connection, fits, reply.Cause.Start);
    }

    private PacedReplies PacedFor(Connection connection)
    {
        if (!paced.TryGetValue(connection, out var replies))
        {
            replies = new PacedReplies();
            paced[connection] = replies;
        }

        return replies;
    }

    /// <inheritdoc cref="Outbox.TryAdd"/>
    private bool Send(Connection connection, ReadOnlySpan<byte> bytes, bool isFeedback)
    {
        if (!WasAnswered(connection))
        {
            answered.Add(connection);
        }

        return connection.Outbox.TryAdd(bytes, isFeedback);
    }

    private void NoteIfDropped(Connection connection, bool fits, Position command)
    {
        if (!fits && overflowed.Add(connection))
        {
            newOverflows.Enqueue(command);
        }
    }
}
