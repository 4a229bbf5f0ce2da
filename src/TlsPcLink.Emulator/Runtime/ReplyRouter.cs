using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>Collects the replies of a slice, each for the host whose command caused it.</summary>
internal sealed class ReplyRouter : PrinterObserver
{
    private readonly Dictionary<int, Host> hosts = [];
    private readonly List<Host> answered = [];
    private readonly HashSet<Host> overflowed = [];
    private readonly Queue<Position> newOverflows = new();
    private int lastId;

    /// <summary>The host whose turn it is.</summary>
    public Host? Owner { get; set; }

    public Host[] Hosts => [.. hosts.Values];

    public void Add(Host host)
    {
        lastId++;
        host.Next = new Position(lastId, 0);
        hosts.Add(lastId, host);
        host.Connection.NoteNumber(lastId);
    }

    public bool Has(Host host) => hosts.ContainsKey(host.Next.Host);

    public Host? Find(IConnection connection) => hosts.Values.FirstOrDefault(host => host.Connection == connection);

    /// <summary>Later replies to this host are lost.</summary>
    public void Remove(Host host)
    {
        hosts.Remove(host.Next.Host);
        overflowed.Remove(host);
    }

    public bool WasAnswered(Host host) => answered.Contains(host);

    /// <summary>The command at which a host first lost a reply, once for each host.</summary>
    public bool TryTakeOverflow(out Position command) => newOverflows.TryDequeue(out command);

    public void Flush()
    {
        foreach (var host in answered)
        {
            host.Outbox.Flush();
        }

        answered.Clear();
    }

    public override void OnLabel(PrintedLabel label) =>
        hosts.GetValueOrDefault(label.Label.Cause.Start.Host)?.Connection.NoteLabel(label.Number);

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        if (cause.Verb == Verb.Panel)
        {
            // After a power cycle the version line goes to whoever is on the cable. With nobody's turn, that is
            // everyone.
            foreach (var host in hosts.Values.Where(host => Owner is null || host == Owner || host.Rules.IsSerial))
            {
                Deliver(host, cause, bytes);
            }
        }
        else if (hosts.TryGetValue(cause.Start.Host, out var host))
        {
            Deliver(host, cause, bytes);
        }
    }

    private void Deliver(Host host, Command cause, ReadOnlySpan<byte> bytes)
    {
        if (!WasAnswered(host))
        {
            answered.Add(host);
        }

        if (!host.Outbox.TryAdd(bytes) && overflowed.Add(host))
        {
            newOverflows.Enqueue(cause.Start);
        }
    }
}
