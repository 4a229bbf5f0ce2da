using System.Text;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Tooling.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// One state that earlier hosts may have left the printer in, and the job's replies as they would be then.
/// </summary>
internal sealed class Scenario
{
    private const string FeedbackOn = "\u0002a";
    private const string ImmediateOn = "\u0002H";
    private const string OpenFormat = "\u0002L";

    private readonly Forecast forecast;
    private int bytesMatched;

    private Scenario(byte[] job, string earlierCommands, bool realTiming)
    {
        HasOpenFormat = earlierCommands.EndsWith(OpenFormat, StringComparison.Ordinal);
        forecast = new Forecast(PrinterSetup.Default with { RealTiming = realTiming });
        Play(Encoding.ASCII.GetBytes(earlierCommands));
        forecast.Forget();
        Play(job);
    }

    public bool HasOpenFormat { get; }

    public TimeSpan PrintingTime => forecast.PrintingTime;

    /// <summary>The replies so far that fit this scenario.</summary>
    public List<Reply> Replies { get; } = [];

    /// <summary>Bytes have come that cannot answer <see cref="Awaited"/>.</summary>
    public bool IsRuledOut { get; private set; }

    /// <summary>The answer that is due next. Null if all have come.</summary>
    public Answer? Awaited => forecast.Answers.ElementAtOrDefault(Replies.Count);

    /// <summary>
    /// All replies have come. In an open format they must also be free of errors, as when the job starts with X.
    /// </summary>
    public bool HasGoneAsMeant =>
        Awaited is null && !IsRuledOut && !(HasOpenFormat && Replies.Exists(reply => reply.IsError));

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

    /// <summary>Reads on in all that the printer has sent.</summary>
    /// <param name="received">From the first byte.</param>
    /// <param name="isQuiet">Nothing has come for a moment, so a list of images that could end here does.</param>
    public void Match(ReadOnlySpan<byte> received, bool isQuiet)
    {
        while (!IsRuledOut && bytesMatched < received.Length)
        {
            if (Awaited is null)
            {
                IsRuledOut = true;
                return;
            }

            var reply = Reply.Read(forecast.Answers, Replies.Count, received[bytesMatched..]);
            if (reply.CouldGoOn && !isQuiet)
            {
                return;
            }

            IsRuledOut = reply.IsComplete ? !reply.IsPossible : !reply.HasPossibleFeedback;
            if (IsRuledOut || !reply.IsComplete)
            {
                return;
            }

            Replies.Add(reply);
            bytesMatched += reply.Bytes.Length;
        }
    }

    private void Play(byte[] bytes)
    {
        forecast.Send(bytes);
        forecast.HangUp();
        while (forecast.WaitForNext()) { }
    }
}
