using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>One host's life: it waits for its turn, is read as fast as the printer has room, hangs up, and gets its last replies.</summary>
internal sealed class HostSession(Device device, Host host, CancellationToken cancellation)
{
    private const int SmallRead = 4 << 10;

    // How long a host that has hung up, with its own buffers already full of replies, may keep the next one waiting.
    // A few replies always fit those buffers, so they are waited for however busy this machine is.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private HostLink Link => host.Link;

    private Switchboard Switchboard => device.Switchboard;

    public static async Task RunAsync(Device device, HostLink link, CancellationToken cancellation)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, device.Stopping);
        var host = device.Read(_ => device.Switchboard.Connect(link, ended.Token));
        try
        {
            await new HostSession(device, host, ended.Token).ServeAsync().ConfigureAwait(false);
        }
        finally
        {
            await ended.CancelAsync().ConfigureAwait(false);
            device.Act(_ => device.Switchboard.Disconnect(host));
        }
    }

    private async Task ServeAsync()
    {
        // Its place in the queue is taken on the caller's thread, so hosts keep the order in which they came. All else is not.
        var mustWait = Link.AsksAtOnce && !device.Act(_ => Switchboard.Request(host), returnSoon: true);
        await (mustWait ? TurnAsync() : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

        for (int room; ; )
        {
            while ((room = device.Read(Room)) == 0)
            {
                await device.UntilAsync(printer => Room(printer) > 0, cancellation).ConfigureAwait(false);
            }

            var bytes = await Link.ReceiveAsync(room, cancellation).ConfigureAwait(false);
            if (bytes.IsEmpty)
            {
                break;
            }

            while (!device.Act(_ => Switchboard.TryReceive(host, bytes.Span), returnSoon: true))
            {
                await TurnAsync().ConfigureAwait(false);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        device.Act(_ => Switchboard.EndInput(host));
        await device.UntilAsync(IsServed, cancellation).ConfigureAwait(false);
        if (!Link.IsGone)
        {
            var patience = host.Outbox.BytesEver < SmallRead ? Timeout.InfiniteTimeSpan : Linger;
            await host
                .Outbox.Sent.WaitAsync(patience, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // A serial host may be given the line and lose it again before it wakes, so it asks anew each time.
    private Task TurnAsync()
    {
        cancellation.ThrowIfCancellationRequested();
        return device.UntilAsync(_ => Switchboard.Owner == host, cancellation);
    }

    /// <summary>How much to read now. A full receive buffer stops the reading, which holds the host back.</summary>
    private int Room(Printer printer)
    {
        var ahead =
            printer.IsBufferFull ? 1
            : printer.Mechanism.IsPaused ? SmallRead
            : Link.ReadAhead;
        return printer.BytesOnCable > ahead * 3L / 4 ? 0 : (int)Math.Max(ahead - printer.BytesOnCable, SmallRead);
    }

    // A host that can hear nothing need not keep the line through its batch: the next one may want to cancel it.
    private bool IsServed(Printer printer) =>
        Switchboard.Owner != host || printer.IsSettled || (Link.IsGone && printer.BytesOnCable == 0);
}
