using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>Tells of each long silence once. Work on a printer ends a silence, and polling does not.</summary>
internal sealed class SilenceWatch : IDisposable
{
    public const int Seconds = 10;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(0.25);

    private readonly Lock gate = new();
    private readonly PrinterPool printers;
    private readonly TimeProvider time;
    private readonly Action<Stall> onSilence;
    private readonly ITimer timer;
    private (int Printers, long Progress) lastSeen;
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
            var seen = (all.Length, all.Sum(printer => printer.Journal.Progress));
            if (seen != lastSeen || all.Any(printer => printer.IsAtWork))
            {
                lastSeen = seen;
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
