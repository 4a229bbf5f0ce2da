using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Calibrating;

namespace TlsPcLink.Tooling.Tests.Calibrating;

/// <summary>An owner who knows nothing but the dots of the last label, and counts them off its own scale.</summary>
internal sealed class PictureReader : IOwner, IEventSink
{
    private PrintedLabel last = null!;

    public List<string> Typed { get; } = [];

    public void Emit(PrinterEvent happened) => last = (happened as LabelPrinted)?.Label ?? last;

    public bool? Sees(string what) => true;

    public string Read(Readings soFar)
    {
        Assert.Empty(soFar.Complaints);
        var label = soFar.Label;

        bool HasInk(int along, int across) =>
            label.IsVertical ? last.HasInk(across, along) : last.HasInk(along, across);
        var scale = Enumerable.Range(0, label.ScaleLength).ToList();

        // A scale ends with two rows of ticks at every second dot.
        bool HasTicks(int across) => scale.TrueForAll(along => HasInk(along, across) == (along % 2 == 0));
        var scaleEnds = Enumerable
            .Range(1, (label.IsVertical ? last.Width : last.Height) - 2)
            .Where(across => HasTicks(across) && HasTicks(across - 1) && !HasTicks(across + 1))
            .ToList();
        Assert.Equal(label.Gauges.Length, scaleEnds.Count);

        var differing = new List<string>();
        foreach (var (gauge, end) in label.Gauges.Zip(scaleEnds))
        {
            var line = Enumerable
                .Range(end + 7, 14)
                .First(across =>
                    HasInk(1, across) && HasInk(1, across + 1) && !HasInk(1, across - 1) && !HasInk(1, across + 2)
                );
            var mark = Ends(along => Enumerable.Range(end + 1, line - end - 1).Any(across => HasInk(along, across)));
            var reading = gauge.Bar is { } bar ? mark[bar - 1] : mark[^1];
            if (reading != Assert.Single(Ends(along => HasInk(along, line))))
            {
                differing.Add($"{gauge.Number}={reading}");
            }
        }

        Typed.Add(string.Join(' ', differing.Append("ok")));
        return Typed[^1];

        List<int> Ends(Func<int, bool> isInk) => scale.FindAll(along => along > 0 && isInk(along - 1) && !isInk(along));
    }
}
