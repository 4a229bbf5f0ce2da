namespace TlsPcLink.Emulator.Runtime;

/// <summary>Carries one connection's input to the loop, and waits until the host has its last replies.</summary>
internal static class HostSession
{
    // So many replies fit the system's buffers, so they are waited for however busy this machine is.
    private const int RepliesThatAlwaysFit = 4 << 10;

    // How long a host that has finished sending may take to make room for more replies than that.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Serves one host until it has hung up and been answered. False if nothing of its input had reached the printer
    /// after <paramref name="turnTimeout"/>; then nothing of it ever does. Input that is ready is posted before this
    /// returns, so hosts keep the order in which they came, and a job is on its way before its sender can move a fake
    /// clock.
    /// </summary>
    public static async Task<bool> RunAsync(
        PrinterLoop loop,
        IConnection connection,
        TimeSpan? turnTimeout,
        CancellationToken cancellation
    )
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, loop.Stopping);
        var host = new Host(connection, new Outbox(connection, ended.Token));
        loop.Post(new Message.Connect(host));
        using var turnTimer = turnTimeout is { } wait
            ? new Timer(_ => loop.Post(new Message.Withdraw(host)), null, wait, Timeout.InfiniteTimeSpan)
            : null;
        try
        {
            var serving = ServeAsync(loop, host, ended.Token);
            var first = await Task.WhenAny(serving, host.Outbox.Failed, host.Dropped.Task).ConfigureAwait(false);
            await first.ConfigureAwait(false);
            var wasServed = first == serving && await serving.ConfigureAwait(false);
            if (!wasServed)
            {
                ended.Token.ThrowIfCancellationRequested();
            }

            return wasServed;
        }
        catch (Exception failure) when (!ended.IsCancellationRequested)
        {
            var problem = InternalError.Of(connection.Rules.Name, failure, "its host was disconnected");
            loop.Post(new Message.Report(Severity.Error, problem));
            return true;
        }
        finally
        {
            loop.Post(new Message.Disconnect(host));
            await ended.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task<bool> ServeAsync(PrinterLoop loop, Host host, CancellationToken cancellation)
    {
        await ReadAllAsync(loop, host, cancellation).ConfigureAwait(false);
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        loop.Post(new Message.EndOfInput(host));
        var wasServed = await host.Done.Task.WaitAsync(cancellation).ConfigureAwait(false);
        if (!host.Connection.IsGone)
        {
            var timeout = host.Outbox.BytesEver < RepliesThatAlwaysFit ? Timeout.InfiniteTimeSpan : Linger;
            await host
                .Outbox.Sent.WaitAsync(timeout, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return wasServed;
    }

    private static async Task ReadAllAsync(PrinterLoop loop, Host host, CancellationToken cancellation)
    {
        long bytesRead = 0;
        while (await host.Connection.ReceiveAsync(cancellation).ConfigureAwait(false) is { IsEmpty: false } bytes)
        {
            loop.Post(new Message.Input(host, bytes.ToArray()));
            bytesRead += bytes.Length;
            await host.Window.WaitForRoomAsync(bytesRead, cancellation).ConfigureAwait(false);
        }
    }
}
