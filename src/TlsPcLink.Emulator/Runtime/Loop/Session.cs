using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>Carries one connection's input to the loop, and waits until the host has its last replies.</summary>
internal static class Session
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
        ITransport transport,
        TimeSpan? turnTimeout,
        CancellationToken cancellation
    )
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, loop.Stopping);
        var connection = new Connection(transport, new Outbox(transport, ended.Token));
        loop.Post(new Message.Connect(connection));
        using var turnTimer = turnTimeout is { } wait
            ? new Timer(_ => loop.Post(new Message.Withdraw(connection)), null, wait, Timeout.InfiniteTimeSpan)
            : null;
        try
        {
            var serving = ServeAsync(loop, connection, ended.Token);
            var first = await Task.WhenAny(
                    serving,
                    connection.Outbox.Failed,
                    connection.Dropped.Task,
                    connection.Cut.Task
                )
                .ConfigureAwait(false);
            await first.ConfigureAwait(false);
            if (connection.Cut.Task.IsCompleted)
            {
                await CutAsync(connection, ended.Token).ConfigureAwait(false);
                return true;
            }
            var wasServed = first == serving && await serving.ConfigureAwait(false);
            if (!wasServed)
            {
                ended.Token.ThrowIfCancellationRequested();
            }

            return wasServed;
        }
        catch (Exception failure) when (!ended.IsCancellationRequested)
        {
            var problem = InternalError.Of(transport.Rules.Name, failure, "its host was disconnected");
            loop.Post(new Message.Report(Severity.Error, problem));
            return true;
        }
        finally
        {
            loop.Post(new Message.Disconnect(connection));
            await ended.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task<bool> ServeAsync(PrinterLoop loop, Connection connection, CancellationToken cancellation)
    {
        await ReadAllAsync(loop, connection, cancellation).ConfigureAwait(false);
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        loop.Post(new Message.EndOfInput(connection));
        var wasServed = await connection.Done.Task.WaitAsync(cancellation).ConfigureAwait(false);
        if (!connection.Transport.IsGone)
        {
            var timeout = connection.Outbox.BytesEver < RepliesThatAlwaysFit ? Timeout.InfiniteTimeSpan : Linger;
            await connection
                .Outbox.Sent.WaitAsync(timeout, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return wasServed;
    }

    // Replies that the printer has already sent still arrive, so that the same bytes always get the same replies.
    private static async Task CutAsync(Connection connection, CancellationToken cancellation)
    {
        connection.Transport.StopHoldingReplies();
        await connection
            .Outbox.Sent.WaitAsync(Linger, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection.Transport.Cut();
    }

    private static async Task ReadAllAsync(PrinterLoop loop, Connection connection, CancellationToken cancellation)
    {
        long bytesRead = 0;
        while (await connection.Transport.ReceiveAsync(cancellation).ConfigureAwait(false) is { IsEmpty: false } bytes)
        {
            loop.Post(new Message.Input(connection, bytes.ToArray()));
            bytesRead += bytes.Length;
            await connection.Window.WaitForRoomAsync(bytesRead, cancellation).ConfigureAwait(false);
        }
    }
}
