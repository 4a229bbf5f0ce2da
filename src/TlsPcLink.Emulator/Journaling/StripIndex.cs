using System.Collections.Concurrent;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>What is known of a strip. It has no number until it has ended.</summary>
internal sealed record StripSummary(int? Number, int LabelCount, bool IsCut = false);

/// <summary>
/// Tells what became of the strip that a label was printed on. It keeps the latest strips, without pictures.
/// </summary>
internal sealed class StripIndex(int mostStrips)
{
    private readonly ConcurrentDictionary<int, StripSummary> byFirstLabel = new();
    private readonly Queue<int> firstLabels = new();

    public StripSummary Find(StripPlace place) =>
        byFirstLabel.GetValueOrDefault(place.FirstLabel, new StripSummary(null, place.Ordinal));

    public void Add(PrintedLabel label)
    {
        if (label.OnStrip is not { } place)
        {
            return;
        }

        byFirstLabel[place.FirstLabel] = new StripSummary(null, place.Ordinal);
        if (place.Ordinal == 1)
        {
            firstLabels.Enqueue(place.FirstLabel);
        }

        if (firstLabels.Count > mostStrips)
        {
            byFirstLabel.TryRemove(firstLabels.Dequeue(), out _);
        }
    }

    public void Add(PrintedStrip strip) =>
        byFirstLabel[strip.FirstLabel] = new StripSummary(strip.Number, strip.LabelCount, strip.IsCut);
}
