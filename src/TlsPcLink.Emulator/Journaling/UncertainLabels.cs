using System.Collections.Immutable;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>The latest ranges of labels that a real printer may not have printed. Any thread may read them.</summary>
internal sealed class UncertainLabels
{
    public ImmutableList<LabelsDoubted> Ranges { get; private set; } = [];

    public void Add(LabelsDoubted range)
    {
        var ranges = Ranges.Add(range);
        Ranges = ranges.Count > Limits.KeptDiagnostics ? ranges.RemoveAt(0) : ranges;
    }

    public void Remove(LabelsConfirmed confirmed) =>
        Ranges = [
            .. from range in Ranges
            from part in new[]
            {
                range with
                {
                    Last = Math.Min(range.Last, confirmed.First - 1),
                },
                range with
                {
                    First = Math.Max(range.First, confirmed.Last + 1),
                },
            }
            where part.First <= part.Last
            select part,
        ];
}
