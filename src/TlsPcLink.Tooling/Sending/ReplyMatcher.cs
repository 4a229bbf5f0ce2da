using System.Runtime.InteropServices;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>Why the rest of a printer's bytes is not paired with commands.</summary>
/// <param name="Awaited">The answer that was due. Null if none was.</param>
/// <param name="Rest">The bytes that came instead, which may be none.</param>
/// <param name="FitsOpenFormat">The bytes are those of a printer that was inside a label format.</param>
internal sealed record Mismatch(Answer? Awaited, byte[] Rest, bool FitsOpenFormat);

/// <summary>
/// Pairs a printer's bytes with a job's commands as they come. Replies carry no sign of what they answer, so it follows
/// each <see cref="Scenario"/>, and hands on a pair only when all that are still possible agree on it.
/// </summary>
internal sealed class ReplyMatcher(byte[] job, Action<Reply> onReply)
{
    private readonly List<Scenario> scenarios = Scenario.AllFor(job);
    private readonly List<byte> received = [];
    private int repliesGiven;
    private int bytesGiven;

    /// <summary>How long a real printer would move its media so far, in the slowest scenario.</summary>
    public TimeSpan PrintingTime => scenarios.Max(scenario => scenario.PrintingTime);

    /// <summary>Some scenario has all its replies, or none fits and there is nothing to wait for.</summary>
    public bool HasEnough => Possible.Count == 0 || Possible.Exists(scenario => scenario.Awaited is null);

    /// <summary>The answer that is due next in the likeliest scenario.</summary>
    public Answer? Awaited => Possible.FirstOrDefault()?.Awaited;

    /// <summary>A print that the job leaves paused, in the likeliest scenario that has all its replies.</summary>
    public Command? HeldPrint => Possible.Find(scenario => scenario.HasGoneAsMeant)?.HeldPrint;

    /// <summary>Bytes that have come, and are not paired yet.</summary>
    public byte[] Unpaired => [.. received.Skip(bytesGiven)];

    private ReadOnlySpan<byte> Received => CollectionsMarshal.AsSpan(received);

    private List<Scenario> Possible => scenarios.FindAll(scenario => !scenario.IsRuledOut);

    /// <summary>
    /// Takes more bytes, and hands on the pairs that are now certain. No bytes means that the printer is quiet.
    /// </summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        received.AddRange(bytes);
        foreach (var scenario in scenarios)
        {
            scenario.Match(Received, isQuiet: bytes.IsEmpty);
        }

        var possible = Possible;
        if (!possible.TrueForAll(scenario => scenario.HasOpenFormat))
        {
            GiveAgreed(possible);
        }
    }

    /// <summary>No more will come. Hands on the last pairs, and gives what does not fit.</summary>
    public Mismatch? Finish()
    {
        Add([]);
        var possible = Possible;
        if (possible.Find(scenario => scenario.HasGoneAsMeant) is { } complete)
        {
            GiveAgreed([complete]);
            return null;
        }

        var fitsOpenFormat = received.Count > 0 && possible is [{ HasOpenFormat: true }];
        if (fitsOpenFormat)
        {
            return new Mismatch(null, Unpaired, FitsOpenFormat: true);
        }

        // Either the printer fell silent, or no scenario fits. In that case the ones that fitted longest count.
        var usual = (possible.Count > 0 ? possible : scenarios).FindAll(scenario => !scenario.HasOpenFormat);
        var furthest = usual.Max(scenario => scenario.BytesPaired);
        var best = possible.Count > 0 ? usual : usual.FindAll(scenario => scenario.BytesPaired == furthest);
        GiveAgreed(best);
        var next = best[0].ReplyAt(repliesGiven, Received)?.Forecast ?? best[0].Awaited;
        return new Mismatch(next, Unpaired, FitsOpenFormat: false);
    }

    private static bool AreAlike(Reply one, Reply? other) =>
        other is not null
        && one.Forecast!.Cause.Start.Offset == other.Forecast!.Cause.Start.Offset
        && one.Bytes.Length == other.Bytes.Length;

    private void GiveAgreed(List<Scenario> among)
    {
        while (
            among[0].ReplyAt(repliesGiven, Received) is { } reply
            && among.TrueForAll(scenario => AreAlike(reply, scenario.ReplyAt(repliesGiven, Received)))
        )
        {
            onReply(reply);
            repliesGiven++;
            bytesGiven += reply.Bytes.Length;
        }
    }
}
