using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Replies;

/// <summary>
/// The part of a printer's bytes that answers one command. With no <paramref name="Expected"/>, it is what was left
/// over.
/// </summary>
internal sealed record ActualReply(ExpectedReply? Expected, byte[] Bytes, int DataLength)
{
    /// <summary>All of it has arrived.</summary>
    public bool IsComplete { get; private init; }

    /// <summary>It is a list of images, and its last line so far could also be an image's name.</summary>
    public bool CouldGoOn { get; private init; }

    /// <summary>It is the version line of a restart, in place of the answer.</summary>
    public bool IsRestart { get; private init; }

    /// <summary>It has the form that its command's reply should have, whether or not it reports an error.</summary>
    public bool IsWellFormed =>
        Expected is not null
        && !IsRestart
        && Bytes.Length > 0
        && Feedback.Length == Expected.FeedbackCount
        && (DataLength == 0 || DataWords is not null)
        && Feedback.All(feedback => ReplyWords.OfFeedback(feedback) is not null);

    /// <summary>It is well formed, and its command can get these feedback characters.</summary>
    public bool IsPossible => IsWellFormed && HasPossibleFeedback;

    /// <summary>The feedback characters that have arrived so far are ones that its command can get.</summary>
    public bool HasPossibleFeedback =>
        Feedback.All(feedback => ReplyShapes.CanAlsoGet(Expected!.Cause.Verb, Expected.Feedback, feedback));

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

    public byte[] Data => Bytes[..DataLength];

    public byte[] Feedback => Bytes[DataLength..];

    private string? DataWords => ReplyWords.OfData(Expected!.Cause.Verb, Bytes.AsSpan(0, DataLength));

    /// <summary>Whether the bytes begin with a version line that the command which is due has not asked for.</summary>
    public static bool BeginsRestart(ExpectedReply? due, ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'V', ..]
        && due?.Cause.Verb is not (Verb.SendVersion or Verb.ListImages or Verb.Reset or Verb.Panel);

    public static ActualReply Missing(ExpectedReply expected) => new(expected, [], 0);

    /// <summary>Bytes that answer no command.</summary>
    public static ActualReply Stray(ReadOnlySpan<byte> bytes) => new(null, bytes.ToArray(), 0);

    /// <summary>Takes the reply to a command from the start of the bytes.</summary>
    /// <param name="answer">What the emulator answers to that command.</param>
    /// <param name="bytes">What the printer has sent since the reply before.</param>
    /// <param name="isListLater">A later command asks for the list of images.</param>
    public static ActualReply Read(ExpectedReply answer, ReadOnlySpan<byte> bytes, bool isListLater)
    {
        var couldGoOn = false;
        var expectedData =
            answer.Cause.Verb == Verb.ListImages
                ? DirectoryLength(answer, bytes, isListLater, out couldGoOn)
                : DataLengthOf(answer, bytes);
        var data = Math.Min(expectedData ?? bytes.Length, bytes.Length);
        var length = Math.Min(data + answer.FeedbackCount, bytes.Length);
        return new ActualReply(answer, bytes[..length].ToArray(), data)
        {
            IsComplete = length > 0 && length == expectedData + answer.FeedbackCount,
            CouldGoOn = couldGoOn,
        };
    }

    /// <summary>Null unless the bytes begin with a whole version line that was not asked for.</summary>
    public static ActualReply? ReadRestart(ExpectedReply? due, ReadOnlySpan<byte> bytes)
    {
        var line = BeginsRestart(due, bytes) ? bytes[..(bytes.IndexOf(Octet.Cr) + 1)] : [];
        return line.IsEmpty ? null : new ActualReply(due, line.ToArray(), line.Length) { IsRestart = true };
    }

    /// <summary>
    /// Whether the other bytes are the same, apart from the count of the roll if this is a touch cell.
    /// </summary>
    public bool EqualsButForRollCount(ReadOnlySpan<byte> other)
    {
        var count = IsWellFormed && DataLength > 0 ? ReplyShapes.RollCountIn(Expected!.Cause.Verb) : ..0;
        return other.Length == Bytes.Length
            && other[..count.Start].SequenceEqual(Bytes.AsSpan(..count.Start))
            && other[count.End..].SequenceEqual(Bytes.AsSpan(count.End..));
    }

    /// <summary>Null if the end of the data has not arrived.</summary>
    private static int? DataLengthOf(ExpectedReply answer, ReadOnlySpan<byte> bytes)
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

    private static int? DirectoryLength(
        ExpectedReply answer,
        ReadOnlySpan<byte> bytes,
        bool isListLater,
        out bool couldGoOn
    )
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
