using System.Diagnostics;
using System.Net.Sockets;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>
/// Holds a connection's first feedback until the host has stopped writing. If a host closes with a reply unread, its
/// system resets the connection and throws away what it had still to send.
/// </summary>
internal sealed class FeedbackHold(Socket socket)
{
    // No longer than a real printer's line needs for a short command.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastInput;

    private bool IsReleased => released.Task.IsCompleted;

    private bool IsHostWriting =>
        socket.Available > 0 || Stopwatch.GetElapsedTime(Volatile.Read(ref lastInput)) < Quiet;

    public void NoteInput() => Volatile.Write(ref lastInput, Stopwatch.GetTimestamp());

    public void Release() => released.TrySetResult();

    /// <summary>False if the connection ended meanwhile, which its next read shows.</summary>
    public async ValueTask<bool> TryWaitAsync(CancellationToken cancellation)
    {
        try
        {
            if (!IsReleased)
            {
                await WaitForQuietAsync(cancellation).ConfigureAwait(false);
            }

            return true;
        }
        catch (Exception failure)
            when (failure is SocketException or OperationCanceledException or ObjectDisposedException)
        {
            return false;
        }
    }

    private async Task WaitForQuietAsync(CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        while (!IsReleased && IsHostWriting && Stopwatch.GetElapsedTime(start) < LongestHold)
        {
            await released
                .Task.WaitAsync(Quiet / 4, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }

        Release();
    }
}
