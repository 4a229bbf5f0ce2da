using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Loop;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// A real printer behind the emulator's ports. It runs a <see cref="Relay"/> for the hosts' threads, and keeps its link
/// connected. The emulator is only told of what happens, so nothing that it does can delay or change a byte.
/// </summary>
internal sealed class ForwardedPrinter : IPrinterEnd
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan SignalPollInterval = TimeSpan.FromMilliseconds(10);

    // How long a host that is done may take to make room for its last replies.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Link link;
    private readonly SystemClock clock;
    private readonly PrinterLoop loop;
    private readonly Backlog backlog;
    private readonly Relay relay;

    public ForwardedPrinter(Link link, SystemClock clock, PrinterLoop loop, Follower follower)
    {
        this.link = link;
        this.clock = clock;
        this.loop = loop;
        backlog = new Backlog(loop, follower, clock);
        relay = new Relay(link, backlog);
    }

    public CancellationToken Stopping => loop.Stopping;

    public bool HoldsHostsBack => Locked(() => relay.HoldsHostsBack);

    public bool NeedsRightSettings => false;

    /// <inheritdoc cref="Relay.IsAtWork"/>
    public bool IsAtWork => Locked(() => relay.IsAtWork);

    public ForwardingState State =>
        Locked(() => new ForwardingState(link.Address, link.IsReady, relay.HeldBytes, link.Undelivered));

    /// <summary>
    /// Keeps the printer connected until the emulator stops. What is not delivered by then is given up.
    /// </summary>
    public async Task RunAsync(Func<SystemClock, CancellationToken, Task<ICable>> open)
    {
        while (!Stopping.IsCancellationRequested)
        {
            await ConnectAndRunAsync(open).ConfigureAwait(false);
            await Task.Delay(RetryInterval, Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task<bool> ServeAsync(
        ITransport transport,
        TimeSpan? turnTimeout = null,
        CancellationToken cancellation = default
    )
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, Stopping);
        var host = Locked(() => relay.Add(transport, new Outbox(transport, ended.Token)));
        try
        {
            while (await transport.ReceiveAsync(ended.Token).ConfigureAwait(false) is { IsEmpty: false } bytes)
            {
                var taken = Task.CompletedTask;
                Change(() => taken = relay.Send(host, bytes.ToArray()));
                await taken
                    .WaitAsync(turnTimeout ?? Timeout.InfiniteTimeSpan, ended.Token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                ended.Token.ThrowIfCancellationRequested();
                if (Locked(() => Withdraws(host)))
                {
                    return false;
                }

                turnTimeout = null;
            }

            Change(() => host.HasFinishedSending = true);
            await host.Done.Task.WaitAsync(ended.Token).ConfigureAwait(false);
            await host
                .Outbox.Sent.WaitAsync(Linger, ended.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // A job from the page or the API is answered with its labels, which only the emulator knows.
            await (transport.Rules.AsksAtOnce ? backlog.CatchUpAsync() : Task.CompletedTask)
                .WaitAsync(ended.Token)
                .ConfigureAwait(false);
            return true;
        }
        finally
        {
            // What a host still holds when the emulator stops stays on record as not delivered.
            if (!Stopping.IsCancellationRequested)
            {
                Change(() => relay.Remove(host));
            }

            await ended.CancelAsync().ConfigureAwait(false);
        }
    }

    public void AskForTurn(ITransport transport) => Change(() => relay.AskForTurn(transport));

    public bool Post(Message message) => loop.Post(message);

    public void Warn(Problem problem) => loop.Warn(problem);

    public ModemSignals ReadSignals() => PeekSignals();

    public ModemSignals PeekSignals() =>
        Locked(() => link.Signals ?? new ModemSignals(Cts: !relay.HoldsHostsBack, Dsr: link.IsConnected));

    public async Task UntilSignalsAsync(Func<ModemSignals, bool> condition, CancellationToken cancellation)
    {
        while (!condition(PeekSignals()))
        {
            await Task.Delay(SignalPollInterval, cancellation).ConfigureAwait(false);
        }
    }

    private bool Withdraws(RelayedHost host)
    {
        if (host.Input is not null)
        {
            relay.Remove(host);
        }

        return host.Input is not null;
    }

    private async Task ConnectAndRunAsync(Func<SystemClock, CancellationToken, Task<ICable>> open)
    {
        try
        {
            var cable = await open(clock, Stopping).ConfigureAwait(false);
            Change(() => relay.Connect(cable));
            while (Locked(Step) is { } pause)
            {
                await clock.WaitAsync(pause, Stopping).ConfigureAwait(false);
            }
        }
        catch (SetupException missing)
        {
            Change(() => relay.NoteMissing(missing.Message.TrimEnd('.')));
        }
        catch (OperationCanceledException)
        {
            Change(link.Dispose);
        }
    }

    /// <summary>Gives how soon to step again. Null once the connection has ended.</summary>
    private TimeSpan? Step()
    {
        relay.Step();
        return link.IsConnected ? link.NextStepIn : null;
    }

    // The step is made on the caller's thread, which saves a host's bytes the wait for another.
    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            relay.Step();
        }

        clock.Wake();
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
