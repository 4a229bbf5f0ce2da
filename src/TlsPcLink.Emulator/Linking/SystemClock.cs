using System.Diagnostics;
using TlsPcLink.Emulator.Runtime.Loop;

namespace TlsPcLink.Emulator.Linking;

/// <summary>The clock of a link to a real printer. Any thread may wake it.</summary>
internal sealed class SystemClock : ILinkClock
{
    private readonly long start = Stopwatch.GetTimestamp();
    private volatile TaskCompletionSource woken = NewSignal();

    public TimeSpan Now => Stopwatch.GetElapsedTime(start);

    public void Wake() => woken.TrySetResult();

    public async Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        await woken
            .Task.WaitAsync(PrinterClock.RoundUp(timeout), cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();

        // A wake that comes just before this is not lost, since the caller looks at the cable next.
        if (woken.Task.IsCompleted)
        {
            woken = NewSignal();
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
