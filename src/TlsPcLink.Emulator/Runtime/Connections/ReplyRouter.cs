using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>Collects the replies of a slice, each for the host whose command caused it.</summary>
internal sealed class ReplyRouter : IEventSink
{
    private readonly Dictionary<int, Connection> connections = [];
    private readonly List<Connection> answered = [];
    private readonly HashSet<Connection> overflowed = [];
    private readonly Queue<Position> newOverflows = new();
    private int lastId;

    /// <summary>The host whose turn it is.</summary>
    public Connection? Owner { get; set; }

    public Connection[] Connections => [.. connections.Values];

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
    }

    public bool WasAnswered(Connection connection) => answered.Contains(connection);

    /// <summary>The command at which a host first lost a reply, once for each host.</summary>
    public bool TryTakeOverflow(out Position command) => newOverflows.TryDequeue(out command);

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
        if (!WasAnswered(connection))
        {
            answered.Add(connection);
        }

        if (!connection.Outbox.TryAdd(reply.Bytes, reply.IsFeedback) && overflowed.Add(connection))
        {
            newOverflows.Enqueue(reply.Cause.Start);
        }
    }
}
