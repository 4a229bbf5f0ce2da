namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Where in its source each byte of a job stands. A run is a row of bytes that follow each other in the source too. A
/// large job has millions of runs, so each takes only two bytes, and a mark every so often gives the full position.
/// </summary>
internal sealed class SourceMap
{
    private const int RunsPerMark = 64;

    private readonly List<Run> runs = [];
    private readonly List<int> markOffsets = [];
    private readonly List<(int Index, int FirstRun)> marks = [];
    private int count;
    private int nextIndex;

    /// <summary>The job's next byte stands at this index in the source.</summary>
    public void Add(int index)
    {
        var jump = index - nextIndex;
        var isMarkNear = marks is [.., var mark] && runs.Count - mark.FirstRun < RunsPerMark;
        if (jump == 0 && runs is [.., { Length: < byte.MaxValue } last])
        {
            runs[^1] = last with { Length = (byte)(last.Length + 1) };
        }
        else if (isMarkNear && jump is >= sbyte.MinValue and <= sbyte.MaxValue)
        {
            runs.Add(new Run((sbyte)jump, Length: 1));
        }
        else
        {
            markOffsets.Add(count);
            marks.Add((index, runs.Count));
            runs.Add(new Run(Jump: 0, Length: 1));
        }

        nextIndex = index + 1;
        count++;
    }

    /// <summary>An offset beyond the job's end counts as its last byte.</summary>
    public int IndexOf(long offset)
    {
        var clamped = (int)Math.Min(offset, count - 1);
        if (clamped < 0)
        {
            return 0;
        }

        var found = markOffsets.BinarySearch(clamped);
        var mark = found < 0 ? ~found - 1 : found;
        var (index, run) = marks[mark];
        var left = clamped - markOffsets[mark];
        while (left >= runs[run].Length)
        {
            left -= runs[run].Length;
            index += runs[run].Length + runs[run + 1].Jump;
            run++;
        }

        return index + left;
    }

    private readonly record struct Run(sbyte Jump, byte Length);
}
