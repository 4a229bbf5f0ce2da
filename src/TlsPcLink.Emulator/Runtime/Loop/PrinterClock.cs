using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>
/// The printer's time, with one alarm. It counts whole milliseconds, so that a transcript can hold it exactly. Any
/// thread may read it; only the loop sets it.
/// </summary>
/// <param name="time">The source of time.</param>
/// <param name="standsStillForWork">
/// With instant timing a print takes no time, however long its files take. Otherwise a long batch would look like a
/// silent host, and time it out.
/// </param>
internal sealed class PrinterClock(TimeProvider time, bool standsStillForWork) : IDisposable
{
    private readonly Lock gate = new();
    private readonly long start = time.GetTimestamp();
    private TimeSpan stoodStill;
    private TimeSpan? stoppedAt;
    private ITimer? alarm;
    private bool isAlarmSet;

    public bool StandsStillForWork => standsStillForWork;

    /// <summary>A test's clock, which moves only when it is told to.</summary>
    public bool IsManual => time != TimeProvider.System;

    public TimeSpan Now
    {
        get
        {
            var elapsed = time.GetElapsedTime(start);
            lock (gate)
            {
                var ticks = ((stoppedAt ?? elapsed) - stoodStill).Ticks;
                return TimeSpan.FromMilliseconds(ticks / TimeSpan.TicksPerMillisecond);
            }
        }
    }

    // Work takes no time on a test's clock anyway, and each of its moves must count, even one made during a batch.
    public static PrinterClock For(PrinterSetup setup, TimeProvider time) =>
        new(time, standsStillForWork: !setup.RealTiming && time == TimeProvider.System);

    public static TimeSpan RoundUp(TimeSpan moment) =>
        TimeSpan.FromMilliseconds((moment.Ticks + TimeSpan.TicksPerMillisecond - 1) / TimeSpan.TicksPerMillisecond);

    public void OnAlarm(Action ring) =>
        alarm = time.CreateTimer(_ => ring(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public void BeginWork()
    {
        if (standsStillForWork && stoppedAt is null)
        {
            var elapsed = time.GetElapsedTime(start);
            lock (gate)
            {
                stoppedAt = elapsed;
            }
        }
    }

    public void EndWork()
    {
        if (stoppedAt is { } since)
        {
            var elapsed = time.GetElapsedTime(start);
            lock (gate)
            {
                stoodStill += elapsed - since;
                stoppedAt = null;
            }
        }
    }

    /// <summary>
    /// Sets the alarm, or clears it. For a moment that has passed it does not ring: the caller must look.
    /// </summary>
    public void SetAlarm(TimeSpan? at)
    {
        if (at is null)
        {
            if (isAlarmSet)
            {
                alarm!.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
                isAlarmSet = false;
            }

            return;
        }

        // A timer counts from when it is set. If the clock moved meanwhile, the timer is late, and is set again.
        TimeSpan? setAt = null;
        for (var now = Now; now != setAt && now < at; now = Now)
        {
            alarm!.Change(RoundUp(at.Value - now), Timeout.InfiniteTimeSpan);
            isAlarmSet = true;
            setAt = now;
        }
    }

    public void Dispose() => alarm?.Dispose();
}
