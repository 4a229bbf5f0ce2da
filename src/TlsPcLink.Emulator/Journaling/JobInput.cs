using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>A copy of what the journal still has of the hosts' bytes, and of where their jobs begin.</summary>
internal sealed class JobInput(Position[] jobStarts, InputArrived[] input)
{
    private readonly Dictionary<int, long[]> starts = jobStarts
        .GroupBy(start => start.Connection, start => start.Offset)
        .ToDictionary(group => group.Key, group => group.ToArray());

    private readonly Dictionary<int, InputArrived[]> pieces = input
        .GroupBy(piece => piece.Start.Connection)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public bool IsPartOf(JobEntry job, Position at) =>
        at.Connection == job.Connection && at.Offset >= job.Start && at.Offset < EndOf(job);

    /// <summary>Null unless all of them are still there.</summary>
    public byte[]? BytesOf(JobEntry job)
    {
        if (!pieces.TryGetValue(job.Connection, out var own))
        {
            return null;
        }

        var found = own.AsSpan().BinarySearch(new ByOffset(job.Start));
        var first = found < 0 ? ~found - 1 : found;
        if (first < 0)
        {
            return null;
        }

        var end = EndOf(job);
        var bytes = new List<byte>();
        foreach (var piece in own.Skip(first).TakeWhile(piece => piece.Start.Offset < end))
        {
            var from = (int)Math.Clamp(job.Start - piece.Start.Offset, 0, piece.Bytes.Length);
            var to = (int)Math.Min(end - piece.Start.Offset, piece.Bytes.Length);
            bytes.AddRange(piece.Bytes.Span[from..to]);
        }

        return [.. bytes];
    }

    /// <summary>Where its connection's next job begins.</summary>
    private long EndOf(JobEntry job)
    {
        var own = starts.GetValueOrDefault(job.Connection, []);
        var found = Array.BinarySearch(own, job.Start + 1);
        var next = found < 0 ? ~found : found;
        return next < own.Length ? own[next] : long.MaxValue;
    }

    private readonly record struct ByOffset(long Offset) : IComparable<InputArrived>
    {
        public int CompareTo(InputArrived? other) => Offset.CompareTo(other!.Start.Offset);
    }
}
