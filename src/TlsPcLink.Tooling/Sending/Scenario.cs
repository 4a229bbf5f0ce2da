using System.Text;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// One state that earlier hosts may have left the printer in, and the job's replies as they would be then.
/// </summary>
internal sealed class Scenario
{
    private const string FeedbackOn = "\u0002a";
    private const string ImmediateOn = "\u0002H";
    private const string OpenFormat = "\u0002L";

    // One pairing finds out how far the bytes fit. The other follows, and makes each reply again when it is shown. So
    // no reply is kept, however long it stays unclear which scenario is the true one.
    private readonly Pairing ahead;
    private readonly Lazy<Pairing> behind;
    private Reply? lastMade;
    private bool hasError;

    private Scenario(byte[] job, string earlierCommands, bool realTiming)
    {
        HasOpenFormat = earlierCommands.EndsWith(OpenFormat, StringComparison.Ordinal);
        var earlier = Encoding.ASCII.GetBytes(earlierCommands);
        ahead = new Pairing(job, earlier, realTiming);
        behind = new Lazy<Pairing>(() => new Pairing(job, earlier, realTiming));
    }

    public bool HasOpenFormat { get; }

    public TimeSpan PrintingTime => ahead.PrintingTime;

    public int BytesPaired => ahead.BytesPaired;

    public bool IsRuledOut => ahead.IsRuledOut;

    public Answer? Awaited => ahead.Awaited;

    public Command? HeldPrint => ahead.HeldPrint;

    /// <summary>
    /// All replies have come. In an open format they must also be free of errors, as when the job starts with X.
    /// </summary>
    public bool HasGoneAsMeant => !IsRuledOut && Awaited is null && !(HasOpenFormat && hasError);

    /// <summary>The likeliest first.</summary>
    public static List<Scenario> AllFor(byte[] job)
    {
        string[] states = ["", FeedbackOn];
        bool[] timings = [false];

        // With real timing an immediate command overtakes a print.
        if (job.Contains(Octet.Soh))
        {
            states = [.. states, FeedbackOn + ImmediateOn, ImmediateOn];
            timings = [false, true];
        }

        var scenarios = timings.SelectMany(isReal => states.Select(state => new Scenario(job, state, isReal)));
        return [.. scenarios, new Scenario(job, FeedbackOn + OpenFormat, realTiming: false)];
    }

    /// <inheritdoc cref="Pairing.TryTakeNext"/>
    public void Match(ReadOnlySpan<byte> received, bool isQuiet)
    {
        while (ahead.TryTakeNext(received, isQuiet) is { } reply)
        {
            hasError |= reply.IsError;
        }
    }

    /// <summary>Null if that reply has not been matched. The index must never go back.</summary>
    public Reply? ReplyAt(int index, ReadOnlySpan<byte> received)
    {
        if (index >= ahead.Count)
        {
            return null;
        }

        while (behind.Value.Count <= index)
        {
            lastMade = behind.Value.TryTakeNext(received[..BytesPaired], isQuiet: true);
            if (lastMade is null)
            {
                break;
            }
        }

        return lastMade;
    }
}
