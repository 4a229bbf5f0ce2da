using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Runtime.Forwarding;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Tests.Linking;

/// <summary>The relay and the follower of <c>--forward</c>, over a fake cable and with no thread.</summary>
internal sealed class FakeForwarding : IDisposable
{
    private readonly FakeCable cable;
    private readonly Relay relay;
    private readonly List<Host> hosts = [];

    public FakeForwarding(FakeCable cable)
    {
        this.cable = cable;
        var setup = PrinterSetup.Default;
        var follower = new Follower(setup.Model);
        var engine = new PrintEngine(setup, new NumberingStore(), Drawing.Dots, follower.Before(Journal));
        Link = new Link("fake", cable, Pairing.FromAnyState(setup));
        relay = new Relay(Link, new Listener(Follow));
        relay.Connect(cable);

        void Follow(PrinterEvent happened)
        {
            follower.Follow(happened, cable.Now, engine);
            while (engine.Run()) { }
        }
    }

    public Link Link { get; }

    public Journal Journal { get; } = new(Retention.Library);

    public string Codes => string.Join(' ', Journal.Diagnostics.Select(found => found.Code));

    public string Uncertain => string.Join(' ', Journal.Uncertain.Ranges.Select(one => $"{one.First}-{one.Last}"));

    /// <summary>
    /// A host sends these pieces, each when the one before was taken. Then it closes its sending side.
    /// </summary>
    public Host Connect(params string[] pieces)
    {
        hosts.Add(new Host(relay, pieces));
        return hosts[^1];
    }

    /// <summary>
    /// Runs until all hosts are served, or the printer has taken too long, as <c>serve -- HOST</c> does.
    /// </summary>
    public void RunToEnd()
    {
        Run(seconds: 0.1);
        RunUntil(() => hosts.Count == 0 || !relay.IsAtWork);
    }

    public void Run(double seconds)
    {
        var end = cable.Now + TimeSpan.FromSeconds(seconds);
        RunUntil(() => cable.Now >= end);
    }

    public void RunUntil(Func<bool> isDone)
    {
        while (true)
        {
            hosts.ForEach(host => host.Step());
            Step();
            hosts.RemoveAll(host => host.TryEnd());
            if (isDone())
            {
                return;
            }

            cable.WaitAsync(Link.NextStepIn, default).Wait();
        }
    }

    public void Dispose() => Link.Dispose();

    private void Step()
    {
        if (!Link.IsConnected && cable.IsPlugged && cable.FloodPerRead == 0)
        {
            relay.Connect(cable);
        }

        relay.Step();
    }

    internal sealed class Host : ITransport
    {
        private readonly Relay relay;
        private readonly RelayedHost relayed;
        private readonly Queue<string> pieces;

        public Host(Relay relay, string[] pieces)
        {
            this.relay = relay;
            this.pieces = new Queue<string>(pieces);
            relayed = relay.Add(this, new Outbox(this, default));
        }

        public TransportRules Rules { get; } = new("test");

        public bool IsGone { get; set; }

        public bool IsServed => relayed.Done.Task.IsCompleted;

        public string Replies { get; private set; } = "";

        public ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation) =>
            throw new NotSupportedException();

        public ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            Replies += Latin1(bytes.Span);
            return default;
        }

        public void Step()
        {
            if (relayed.Input is null && pieces.TryDequeue(out var piece))
            {
                _ = relay.Send(relayed, Bytes(piece));
            }

            relayed.HasFinishedSending = relayed.Input is null;
        }

        public bool TryEnd()
        {
            if (IsServed)
            {
                relay.Remove(relayed);
            }

            return IsServed;
        }
    }
}
