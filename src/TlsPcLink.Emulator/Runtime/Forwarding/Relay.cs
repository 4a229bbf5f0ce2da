using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>One connection of a host that is passed through. Only its <see cref="Relay"/> changes it.</summary>
internal sealed class RelayedHost(ITransport transport, Outbox outbox)
{
    public ITransport Transport => transport;

    public Outbox Outbox => outbox;

    /// <summary>Ends when the host has finished sending, and has all its replies.</summary>
    public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the link has yet to take, and the signal that it has.</summary>
    public (byte[] Bytes, TaskCompletionSource Taken)? Input { get; set; }

    /// <summary>Each of its turns has a connection number of its own.</summary>
    public HashSet<int> Connections { get; } = [];

    /// <summary>Where its next byte will be.</summary>
    public Position Next { get; set; }

    /// <summary>How many bytes the link had been sent after this host's last.</summary>
    public long End { get; set; }

    public bool HasFinishedSending { get; set; }
}

/// <summary>The turn has passed to this host.</summary>
internal sealed record HostBegan(int Connection, ITransport Transport) : PrinterEvent;

/// <summary>The printer has sent bytes that no host could be given.</summary>
internal sealed record RepliesUnread : PrinterEvent;

/// <summary>
/// Gives a link to one host at a time. The next host need not wait for the replies of the one before, since the link
/// tells whom each reply is for. It has no thread, and is for one thread at a time.
/// </summary>
internal sealed class Relay
{
    // A serial host never hangs up, so it loses its turn to another after so long a silence.
    private static readonly TimeSpan SerialSilence = TimeSpan.FromSeconds(2);

    // A host that has only closed its sending side is kept so long for a print's reply that is overdue.
    private static readonly TimeSpan LongestLinger = TimeSpan.FromSeconds(60);

    private readonly List<RelayedHost> hosts = [];
    private readonly List<RelayedHost> queue = [];
    private readonly Link link;
    private readonly IEventSink events;
    private RelayedHost? owner;
    private int lastConnection;
    private bool wasReady;
    private bool wasConnected;
    private PrinterEvent? lastLoss;
    private PrinterEvent? lastGreeting;

    /// <summary><paramref name="events"/> is told of all that the link and the relay do.</summary>
    public Relay(Link link, IEventSink events)
    {
        this.link = link;
        this.events = events;
        link.Listener = new Listener(Note);
    }

    /// <summary>What hosts have sent, and the printer has not taken. More may wait unread behind it.</summary>
    public long HeldBytes => link.Waiting + hosts.Sum(host => host.Input?.Bytes.Length ?? 0);

    public bool HoldsHostsBack =>
        !link.IsConnected || (link.Unwritten > 0 && link.Now - link.LastProgress > Link.Quiet);

    /// <summary>Bytes are on their way in either direction, and the printer has not taken too long over them.</summary>
    public bool IsAtWork =>
        link.IsConnected
        && (HeldBytes > 0 || link.Pairing.Owes(link.Sent, link.Now, LongestLinger))
        && link.Now < link.Deadline;

    public void Connect(ICable cable)
    {
        link.Connect(cable);
        wasConnected = true;
    }

    /// <summary>The same reason is given only once while the printer stays away.</summary>
    public void NoteMissing(string reason) => EmitIfNew(new RealPrinterLost(link.Address, reason), ref lastLoss);

    public RelayedHost Add(ITransport transport, Outbox outbox)
    {
        hosts.Add(new RelayedHost(transport, outbox));
        return hosts[^1];
    }

    public void AskForTurn(ITransport transport)
    {
        if (hosts.Find(host => host.Transport == transport) is { } asking && asking != owner && !queue.Contains(asking))
        {
            queue.Add(asking);
        }
    }

    /// <summary>
    /// Ends when the link has taken the bytes. The host must send no more before that, which holds it back.
    /// </summary>
    public Task Send(RelayedHost host, byte[] bytes)
    {
        host.Input = (bytes, new(TaskCreationOptions.RunContinuationsAsynchronously));
        AskForTurn(host.Transport);
        return host.Input.Value.Taken.Task;
    }

    public void Remove(RelayedHost host)
    {
        hosts.Remove(host);
        queue.Remove(host);
        owner = owner == host ? null : owner;
    }

    public void Step()
    {
        PassTurnOn();
        if (owner is { Input: var (bytes, taken) } && link is { IsReady: true, Unwritten: 0 })
        {
            link.Send(owner.Next, bytes);
            owner.Next = owner.Next.Plus(bytes.Length);
            owner.End = link.Sent;
            owner.Input = null;
            taken.SetResult();
        }

        link.Step();
        NoteConnection();
        link.Pairing.ExpireOverdue(link.Now, link.Listener);
        hosts.ForEach(host => host.Outbox.Flush());
        foreach (var host in hosts.Where(IsServed))
        {
            host.Done.TrySetResult();
        }
    }

    // A serial server whose port is in use accepts each connection, and closes it again. That is no printer.
    private void NoteConnection()
    {
        if (link.IsReady && !wasReady)
        {
            lastLoss = null;
            events.Emit(new RealPrinterConnected(link.Address));
        }

        if (wasReady && !link.IsConnected)
        {
            link.Pairing.NoteDisconnected();
        }

        if (wasConnected && link.Failure is { } failure)
        {
            NoteMissing(failure);
        }

        wasReady = link.IsReady;
        wasConnected = link.IsConnected;
    }

    private void EmitIfNew(PrinterEvent happened, ref PrinterEvent? last)
    {
        if (happened != last)
        {
            last = happened;
            events.Emit(happened);
        }
    }

    private bool IsServed(RelayedHost host) =>
        host.HasFinishedSending
        && link.Sent - link.Waiting >= host.End
        && (host.Transport.IsGone || !link.Pairing.Owes(host.End, link.Now, LongestLinger));

    // The rest of a command must not come from another host, so an unfinished one times out first.
    private void PassTurnOn()
    {
        if (
            queue is not [var next, ..]
            || link is not { IsReady: true, Waiting: 0, Pairing.IsMidCommand: false }
            || KeepsTurn(owner)
        )
        {
            return;
        }

        queue.RemoveAt(0);
        owner = next;
        lastConnection++;
        next.Connections.Add(lastConnection);
        next.Next = new Position(lastConnection, 0);
        next.Transport.NoteNumber(lastConnection);
        events.Emit(new HostBegan(lastConnection, next.Transport));
    }

    private bool KeepsTurn(RelayedHost? host) =>
        host switch
        {
            null or { HasFinishedSending: true } => false,
            { Input: not null } or { Transport.Rules.IsSerial: false } or { Next.Offset: 0 } => true,
            _ => link.Now - link.LastProgress < SerialSilence || link.Pairing.Owes(host.End, link.Now, TimeSpan.Zero),
        };

    private void Note(PrinterEvent happened)
    {
        switch (happened)
        {
            case BytesReceived(var connection, var bytes):
                Route(connection, bytes);
                break;
            case ServerGreeted:
                EmitIfNew(happened, ref lastGreeting);
                break;
            default:
                events.Emit(happened);
                break;
        }
    }

    private void Route(int? connection, byte[] bytes)
    {
        // After a restart, the version line goes to all but those who still wait for their first turn.
        var listeners = connection is { } asker
            ? hosts.FindAll(one => one.Connections.Contains(asker))
            : hosts.FindAll(one => one.End > 0 || !queue.Contains(one));
        var readers = listeners.Count(one =>
            one.Outbox.TryAdd(bytes, isFeedback: bytes.Length == 1) && !one.Transport.IsGone
        );
        if (readers == 0)
        {
            events.Emit(new RepliesUnread());
        }
    }
}
