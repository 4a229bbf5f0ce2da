using System.Runtime.InteropServices;
using TlsPcLink.Tooling.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>Why the rest of a printer's bytes is not paired with commands.</summary>
/// <param name="Awaited">The answer that was due. Null if none was.</param>
/// <param name="Rest">The bytes that came instead, which may be none.</param>
/// <param name="FitsOpenFormat">The bytes are those of a printer that was inside a label format.</param>
internal sealed record Mismatch(Answer? Awaited, byte[] Rest, bool FitsOpenFormat);

/// <summary>
/// Pairs a printer's bytes with a job's commands as they come. Replies carry no sign of what they answer, so it follows
/// each <see cref="Scenario"/>, and gives a pair only when all that are still possible agree on it.
/// </summary>
internal sealed class ReplyMatcher(byte[] job)
{
    private readonly List<Scenario> scenarios = Scenario.AllFor(job);
    private readonly List<byte> received = [];
    private int repliesGiven;
    private int bytesGiven;

    /// <summary>How long a real printer would move its media for the job.</summary>
    public TimeSpan PrintingTime => scenarios[0].PrintingTime;

    /// <summary>Some scenario has all its replies, or none fits and there is nothing to wait for.</summary>
    public bool HasEnough => Possible.Count == 0 || Possible.Exists(scenario => scenario.Awaited is null);

    /// <summary>The answer that is due next in the likeliest scenario.</summary>
    public Answer? Awaited => Possible.FirstOrDefault()?.Awaited;

    /// <summary>Bytes that have come, and are not paired yet.</summary>
    public byte[] Unpaired => [.. received.Skip(bytesGiven)];

    private List<Scenario> Possible => scenarios.FindAll(scenario => !scenario.IsRuledOut);

    /// <summary>
    /// Takes more bytes, and gives the pairs that have become certain. No bytes means that the line is quiet.
    /// </summary>
    public List<Reply> Add(ReadOnlySpan<byte> bytes)
    {
        received.AddRange(bytes);
        foreach (var scenario in scenarios)
        {
            scenario.Match(CollectionsMarshal.AsSpan(received), isQuiet: bytes.IsEmpty);
        }

        var possible = Possible;
        return possible.TrueForAll(scenario => scenario.HasOpenFormat) ? [] : TakeAgreed(possible);
    }

    /// <summary>No more will come. Gives the last pairs, and what does not fit.</summary>
    public (List<Reply> Replies, Mismatch? Mismatch) Finish()
    {
        var replies = Add([]);
        var possible = Possible;
        if (possible.Find(scenario => scenario.HasGoneAsMeant) is { } complete)
        {
            return ([.. replies, .. TakeAgreed([complete])], null);
        }

        var fitsOpenFormat = received.Count > 0 && possible is [{ HasOpenFormat: true }];
        if (fitsOpenFormat)
        {
            return (replies, new Mismatch(null, Unpaired, FitsOpenFormat: true));
        }

        // Either the printer fell silent, or no scenario fits. In that case the ones that fitted longest count.
        var usual = (possible.Count > 0 ? possible : scenarios).FindAll(scenario => !scenario.HasOpenFormat);
        var furthest = usual.Max(BytesPaired);
        var best = possible.Count > 0 ? usual : usual.FindAll(scenario => BytesPaired(scenario) == furthest);
        replies.AddRange(TakeAgreed(best));
        var next = best[0].Replies.ElementAtOrDefault(repliesGiven)?.Forecast ?? best[0].Awaited;
        return (replies, new Mismatch(next, Unpaired, FitsOpenFormat: false));
    }

    private static int BytesPaired(Scenario scenario) => scenario.Replies.Sum(reply => reply.Bytes.Length);

    private static bool AreAlike(Reply one, Reply? other) =>
        other is not null
        && one.Forecast!.Cause.Start.Offset == other.Forecast!.Cause.Start.Offset
        && one.Bytes.Length == other.Bytes.Length;

    private List<Reply> TakeAgreed(List<Scenario> among)
    {
        var agreed = new List<Reply>();
        while (
            among[0].Replies.ElementAtOrDefault(repliesGiven) is { } reply
            && among.TrueForAll(scenario => AreAlike(reply, scenario.Replies.ElementAtOrDefault(repliesGiven)))
        )
        {
            agreed.Add(reply);
            repliesGiven++;
            bytesGiven += reply.Bytes.Length;
        }

        return agreed;
    }
}
