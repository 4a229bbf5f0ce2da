namespace TlsPcLink.Emulator.Runtime;

/// <summary>The printer's time, in whole milliseconds so that a transcript can hold it exactly, with one alarm.</summary>
internal sealed class PrinterClock : IDisposable
{
    private readonly TimeProvider time;
    private readonly long start;
    private readonly ITimer timer;
    private TimeSpan stoodStill;
    private long? stoppedAt;
    private bool isArmed;

    public PrinterClock(TimeProvider time, Action alarm)
    {
        this.time = time;
        start = time.GetTimestamp();
        timer = time.CreateTimer(_ => alarm(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public TimeSpan Now =>
        TimeSpan.FromMilliseconds(
            (time.GetElapsedTime(start, stoppedAt ?? time.GetTimestamp()) - stoodStill).Ticks
                / TimeSpan.TicksPerMillisecond
        );

    /// <summary>
    /// With instant timing a print takes no time, however long the files take: a long batch must not look like a silent host.
    /// </summary>
    public void Stop() => stoppedAt ??= time.GetTimestamp();

    public void Resume()
    {
        stoodStill += stoppedAt is { } since ? time.GetElapsedTime(since) : default;
        stoppedAt = null;
    }

    public void SetAlarm(TimeSpan? at)
    {
        if (at is not null || isArmed)
        {
            var wait = at is null
                ? Timeout.InfiniteTimeSpan
                : TimeSpan.FromMilliseconds(Math.Max(Math.Ceiling((at.Value - Now).TotalMilliseconds), 1));
            timer.Change(wait, Timeout.InfiniteTimeSpan);
            isArmed = at is not null;
        }
    }

    public void Dispose() => timer.Dispose();
}
