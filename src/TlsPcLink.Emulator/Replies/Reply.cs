using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Replies;

/// <summary>
/// The part of a printer's bytes that answers one command. With no <paramref name="Forecast"/>, it is what was left
/// over.
/// </summary>
internal sealed record Reply(Answer? Forecast, byte[] Bytes, int DataLength)
{
    /// <summary>All of it has arrived.</summary>
    public bool IsComplete { get; private init; }

    /// <summary>It is a list of images, and its last line so far could also be an image's name.</summary>
    public bool CouldGoOn { get; private init; }

    /// <summary>It is the version line of a restart, in place of the answer.</summary>
    private bool IsRestart { get; init; }

    /// <summary>It has the form that its command's reply should have, whether or not it reports an error.</summary>
    public bool IsWellFormed =>
        Forecast is not null
        && !IsRestart
        && Bytes.Length > 0
        && Feedback.Length == Forecast.FeedbackCount
        && (DataLength == 0 || DataWords is not null)
        && Feedback.All(feedback => ReplyWords.OfFeedback(feedback) is not null);

    /// <summary>It is well formed, and its command can get these feedback characters.</summary>
    public bool IsPossible => IsWellFormed && HasPossibleFeedback;

    /// <summary>The feedback characters that have arrived so far are ones that its command can get.</summary>
    public bool HasPossibleFeedback =>
        Feedback.All(feedback => ReplyShapes.CanAlsoGet(Forecast!.Cause.Verb, Forecast.Feedback, feedback));

    public bool IsError => !IsWellFormed || Feedback.Any(ReplyWords.IsError);

    public string Words
    {
        get
        {
            if (Bytes.Length == 0)
            {
                return "no reply";
            }

            if (IsRestart)
            {
                return "the version line: the printer has restarted";
            }

            var parts = Feedback
                .CountBy(value => ReplyWords.OfFeedback(value) ?? "not a feedback character")
                .Select(group => group.Value == 1 ? group.Key : $"{group.Key}, {group.Value} times");
            return string.Join("; ", DataLength == 0 ? parts : parts.Prepend(DataWords ?? "unexpected data"));
        }
    }

    private byte[] Feedback => Bytes[DataLength..];

    private string? DataWords => ReplyWords.OfData(Forecast!.Cause.Verb, Bytes.AsSpan(0, DataLength));

    /// <summary>Whether the bytes begin with a version line that the command which is due has not asked for.</summary>
    public static bool BeginsRestart(Answer? due, ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'V', ..]
        && due?.Cause.Verb is not (Verb.SendVersion or Verb.ListImages or Verb.Reset or Verb.Panel);

    /// <summary>Gives one reply for each answer, and more if bytes are left over.</summary>
    public static List<Reply> Split(List<Answer> forecast, ReadOnlySpan<byte> bytes)
    {
        var replies = new List<Reply>();
        for (var i = 0; i < forecast.Count; i++)
        {
            var isListLater =
                forecast[i].Cause.Verb == Verb.ListImages
                && forecast.FindIndex(i + 1, later => later.Cause.Verb == Verb.ListImages) >= 0;
            replies.Add(ReadRestart(forecast[i], bytes) ?? Read(forecast[i], bytes, isListLater));
            bytes = bytes[replies[i].Bytes.Length..];
        }

        while (!bytes.IsEmpty)
        {
            replies.Add(ReadRestart(null, bytes) ?? new Reply(null, bytes.ToArray(), 0));
            bytes = bytes[replies[^1].Bytes.Length..];
        }

        return replies;
    }

    /// <summary>Takes the reply to a command from the start of the bytes.</summary>
    /// <param name="answer">What the emulator answers to that command.</param>
    /// <param name="bytes">What the printer has sent since the reply before.</param>
    /// <param name="isListLater">A later command asks for the list of images.</param>
    public static Reply Read(Answer answer, ReadOnlySpan<byte> bytes, bool isListLater)
    {
        var couldGoOn = false;
        var expectedData =
            answer.Cause.Verb == Verb.ListImages
                ? DirectoryLength(answer, bytes, isListLater, out couldGoOn)
                : DataLengthOf(answer, bytes);
        var data = Math.Min(expectedData ?? bytes.Length, bytes.Length);
        var length = Math.Min(data + answer.FeedbackCount, bytes.Length);
        return new Reply(answer, bytes[..length].ToArray(), data)
        {
            IsComplete = length > 0 && length == expectedData + answer.FeedbackCount,
            CouldGoOn = couldGoOn,
        };
    }

    private static Reply? ReadRestart(Answer? due, ReadOnlySpan<byte> bytes)
    {
        var line = BeginsRestart(due, bytes) ? bytes[..(bytes.IndexOf(Octet.Cr) + 1)] : [];
        return line.IsEmpty ? null : new Reply(due, line.ToArray(), line.Length) { IsRestart = true };
    }

    /// <summary>Null if the end of the data has not arrived.</summary>
    private static int? DataLengthOf(Answer answer, ReadOnlySpan<byte> bytes)
    {
        if (ReplyShapes.ReturnsLine(answer.Cause.Verb))
        {
            var end = bytes.IndexOf(Octet.Cr);
            return end < 0 ? null : end + 1;
        }

        // An unreadable cell gives E and no data. A cell that starts with that byte is told apart by the forecast.
        var isUnreadable = bytes is [(byte)'E', ..] && answer.Data is not [(byte)'E', ..];
        return isUnreadable ? 0 : ReplyShapes.TouchCellLength(answer.Cause.Verb);
    }

    private static int? DirectoryLength(Answer answer, ReadOnlySpan<byte> bytes, bool isListLater, out bool couldGoOn)
    {
        var ends = ReplyShapes.DirectoryEnds(bytes, out couldGoOn);
        if (ends.Count == 0)
        {
            return null;
        }

        // A later list would pass for more of this one. Then only the images that the job itself stores count as names.
        if (isListLater)
        {
            var lookalikes = ReplyShapes.DirectoryEnds(answer.Data, out _).Count;
            return ends[Math.Min(lookalikes, ends.Count) - 1];
        }

        return ends[^1];
    }
}
