using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>Tells of each long silence once. A printer that is at work is not silent.</summary>
internal sealed class SilenceWatch : IDisposable
{
    public const int Seconds = 10;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(0.25);

    private readonly Lock gate = new();
    private readonly PrinterPool printers;
    private readonly TimeProvider time;
    private readonly Action<Stall> onSilence;
    private readonly ITimer timer;
    private DateTime lastEntry;
    private long silentSince;
    private bool hasTold;

    public SilenceWatch(PrinterPool printers, TimeProvider time, Action<Stall> onSilence)
    {
        this.printers = printers;
        this.time = time;
        this.onSilence = onSilence;
        silentSince = time.GetTimestamp();
        timer = time.CreateTimer(_ => Look(), null, LookEvery, LookEvery);
    }

    public void Dispose() => timer.Dispose();

    private void Look()
    {
        lock (gate)
        {
            var all = printers.All;
            var latest = all.Max(printer => printer.Journal.Wire.Last?.Time ?? default);
            if (latest > lastEntry || all.Any(printer => !printer.Snapshot.Printer.IsSettled))
            {
                lastEntry = latest;
                silentSince = time.GetTimestamp();
                hasTold = false;
            }
            else if (!hasTold && time.GetElapsedTime(silentSince).TotalSeconds >= Seconds)
            {
                hasTold = true;
                onSilence(Stall.Of(printers));
            }
        }
    }
}
