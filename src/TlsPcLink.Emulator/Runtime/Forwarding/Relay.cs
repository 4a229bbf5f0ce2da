using System.Diagnostics;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// Passes hosts through to a real printer. Each direction reads only once its last bytes have been taken, which passes
/// flow control on. The emulator is only told, so nothing that it does can delay or change a byte.
/// </summary>
internal sealed class Relay(RealPrinter printer, Follower follower, Action<Relayed> tell)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    // Long enough for a reply that nobody expects to cross a 9600-baud cable and a USB adapter.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(100);

    // A host that has finished is given this long when another waits, or when it does not read.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Turns turns = new();
    private readonly Lock telling = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private volatile IPrinterCable? cable;
    private volatile bool isWriting;
    private volatile bool isReplying;
    private long lastActive;
    private long told;
    private long toldBytes;
    private bool isSkipping;
    private int heldBytes;

    public string Address => printer.Address;

    public bool IsConnected => cable is not null;

    /// <summary>What was read from hosts, and not yet taken by the printer. More may wait unread behind it.</summary>
    public int HeldBytes => Volatile.Read(ref heldBytes);

    public bool HoldsHostsBack => !IsConnected || (isWriting && Silence > Quiet);

    public ModemSignals Signals
    {
        get
        {
            try
            {
                return cable?.Signals ?? new ModemSignals(Cts: !HoldsHostsBack, Dsr: IsConnected);
            }
            catch (Exception failure) when (IsAboutCable(failure))
            {
                return new ModemSignals(Cts: false, Dsr: false);
            }
        }
    }

    private TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastActive));

    /// <summary>Keeps the printer connected, and hands its bytes on, until the emulator stops.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        var isKnownToBeLost = false;
        while (!stopping.IsCancellationRequested)
        {
            var reason = "it has closed the connection";
            try
            {
                using var opened = await printer.OpenAsync(stopping).ConfigureAwait(false);
                isKnownToBeLost = false;
                cable = opened;
                Tell(new Relayed.Connected());
                await PassRepliesAsync(opened.Stream, stopping).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is SetupException || IsAboutCable(failure))
            {
                reason = failure.Message.Split(';')[0].TrimEnd('.');
            }

            cable = null;
            if (!isKnownToBeLost && !stopping.IsCancellationRequested)
            {
                isKnownToBeLost = true;
                Tell(new Relayed.Lost(reason));
            }

            await Task.Delay(RetryInterval, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void AskForTurn(ITransport transport) => turns.Ask(transport);

    /// <summary>False if the host did not get its turn within the timeout. Then nothing of it is sent.</summary>
    public async Task<bool> ServeAsync(ITransport transport, TimeSpan? turnTimeout, CancellationToken cancellation)
    {
        using var left = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var guest = turns.Add(transport, left.Token);
        try
        {
            while (await transport.ReceiveAsync(left.Token).ConfigureAwait(false) is { IsEmpty: false } bytes)
            {
                if (!await TryPassAsync(guest, bytes.ToArray(), turnTimeout).ConfigureAwait(false))
                {
                    return false;
                }

                turnTimeout = null;
            }

            while (turns.Owner == guest && !HasLastReplies())
            {
                await Task.Delay(PollInterval, left.Token).ConfigureAwait(false);
            }

            return true;
        }
        finally
        {
            turns.Remove(guest);
            await left.CancelAsync().ConfigureAwait(false);
        }
    }

    // Windows reports an unplugged adapter as a cancelled read.
    private static bool IsAboutCable(Exception failure) =>
        failure
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or TimeoutException
                or OperationCanceledException;

    // Only the emulator knows whether a reply is still due. If it has fallen behind, a waiting host goes first.
    private bool HasLastReplies()
    {
        var (followed, awaitsReply) = follower.Standing;
        if (followed < Volatile.Read(ref told))
        {
            return Silence > Linger && turns.Waiting > 0;
        }

        return isReplying ? Silence > Linger : Silence > Quiet && !awaitsReply;
    }

    private async Task<bool> TryPassAsync(Guest guest, byte[] bytes, TimeSpan? turnTimeout)
    {
        Interlocked.Add(ref heldBytes, bytes.Length);
        var asked = Stopwatch.GetTimestamp();
        var open = cable;
        while (open is null || !turns.TryTake(guest, IsOwnerSilent))
        {
            turns.Ask(guest.Transport);
            if (Stopwatch.GetElapsedTime(asked) > turnTimeout)
            {
                Interlocked.Add(ref heldBytes, -bytes.Length);
                return false;
            }

            await Task.Delay(PollInterval, guest.Left).ConfigureAwait(false);
            open = cable;
        }

        Tell(new Relayed.Sent(guest.Number, guest.Transport, bytes));
        isWriting = true;
        try
        {
            await open.Stream.WriteAsync(bytes, guest.Left).ConfigureAwait(false);
        }
        catch (Exception failure) when (IsAboutCable(failure) && !guest.Left.IsCancellationRequested)
        {
            // That ends the reading too, which reports the loss.
            open.Dispose();
        }
        finally
        {
            isWriting = false;
            Volatile.Write(ref lastActive, Stopwatch.GetTimestamp());
        }

        Interlocked.Add(ref heldBytes, -bytes.Length);
        return true;
    }

    private bool IsOwnerSilent() => !isWriting && Silence > Linger && HasLastReplies();

    private async Task PassRepliesAsync(Stream stream, CancellationToken stopping)
    {
        var buffer = new byte[4 << 10];
        while (await stream.ReadAsync(buffer, stopping).ConfigureAwait(false) is var length and > 0)
        {
            var bytes = buffer[..length];
            isReplying = true;
            Tell(new Relayed.Answered(bytes));
            var isHeard = false;
            foreach (var guest in turns.Listeners)
            {
                isHeard |= await TryReplyAsync(guest, bytes).ConfigureAwait(false);
            }

            isReplying = false;
            if (!isHeard)
            {
                Tell(new Relayed.Unheard(length));
            }
        }
    }

    private static async Task<bool> TryReplyAsync(Guest guest, byte[] bytes)
    {
        try
        {
            if (bytes.Length > 1)
            {
                guest.Transport.NoteDataReply();
            }

            await guest.Transport.SendAsync(bytes, guest.Left).ConfigureAwait(false);
            return !guest.Transport.IsGone;
        }
        catch (Exception failure) when (IsAboutCable(failure))
        {
            return false;
        }
    }

    private void Tell(Relayed happened)
    {
        lock (telling)
        {
            Volatile.Write(ref lastActive, Stopwatch.GetTimestamp());
            var lag = toldBytes - follower.FollowedBytes;
            var wasSkipping = isSkipping;
            isSkipping = lag > (wasSkipping ? 0 : Limits.UnfollowedBytes);
            if (isSkipping && !wasSkipping)
            {
                Post(new Relayed.Skipping());
            }

            if (!isSkipping || happened.Weight == 0)
            {
                Post(happened);
            }
        }
    }

    private void Post(Relayed happened)
    {
        toldBytes += happened.Weight;
        Interlocked.Increment(ref told);
        tell(happened with { At = Stopwatch.GetElapsedTime(start) });
    }
}
