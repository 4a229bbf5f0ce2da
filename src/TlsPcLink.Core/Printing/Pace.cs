using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// Timing that is as hard on a host as a real printer's, in less time. The first labels and the job's longest wait take
/// their real time, and all else takes none.
/// </summary>
/// <param name="LongestWait">That of an earlier run of the same job.</param>
internal sealed record SlowTiming(TimeSpan LongestWait)
{
    public const int RealLabels = 3;

    /// <summary>A longer wait is cut short.</summary>
    public static readonly TimeSpan MostWait = TimeSpan.FromSeconds(60);
}

/// <summary>
/// Decides how long a byte and a move take: no time, their real time, or as <see cref="SlowTiming"/> says.
/// </summary>
internal sealed class Pace(PrinterSetup setup, JobTimer timer, Func<TimeSpan> now)
{
    // The longest wait is found by its length, since a host may send its job in another order each time. A job may also
    // differ a little between runs, so a wait that is nearly as long is taken too, and then each that is clearly
    // longer.
    private const double NearlyAll = 0.9;
    private static readonly TimeSpan ClearlyLonger = TimeSpan.FromMilliseconds(100);

    private TimeSpan? nextWaitToTake = setup.Slow?.LongestWait * NearlyAll;
    private TimeSpan realUntil;
    private int realLabelsLeft = setup.Slow is null ? 0 : SlowTiming.RealLabels;

    /// <summary>
    /// No byte arrives and no move starts before this. It makes up for what a wait has skipped so far.
    /// </summary>
    public TimeSpan ResumesAt { get; private set; }

    public TimeSpan ByteTime => IsReal ? PortSpeed.ByteTime : TimeSpan.Zero;

    private bool IsReal => setup.RealTiming || realLabelsLeft > 0 || (setup.Slow is not null && now() < realUntil);

    public void NoteByte()
    {
        timer.AddByte();
        TakeWaitIfDue(stillToCome: TimeSpan.Zero);
    }

    /// <summary>Gives when a move begins and ends. A feed has no labels left.</summary>
    public (TimeSpan Start, TimeSpan End) PlanMove(int dots, int labelsLeft)
    {
        var duration = setup.Model.TimeToMove(dots);
        TakeWaitIfDue(stillToCome: duration * Math.Max(labelsLeft, 1));
        timer.AddMove(duration);
        var start = Times.Max(now(), ResumesAt);
        var end = IsReal ? start + duration : start;
        if (labelsLeft > 0 && realLabelsLeft > 0)
        {
            realLabelsLeft--;
            realUntil = Times.Max(realUntil, end);
        }

        return (start, end);
    }

    private void TakeWaitIfDue(TimeSpan stillToCome)
    {
        if (nextWaitToTake is not { } due || timer.Wait + stillToCome < due)
        {
            return;
        }

        var limit = now() + SlowTiming.MostWait;
        var end = timer.WaitEnd + stillToCome;
        ResumesAt = Times.Min(timer.WaitEnd, limit);
        realUntil = Times.Max(realUntil, Times.Min(end, limit));

        var longer = timer.Wait + stillToCome + ClearlyLonger;
        nextWaitToTake = end < limit && longer < setup.Slow!.LongestWait ? longer : null;
    }
}
