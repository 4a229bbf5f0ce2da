using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Tooling.Replies;

/// <summary>
/// The part of a printer's bytes that answers one command. With no <paramref name="Forecast"/>, it is what was left over.
/// </summary>
internal sealed record Reply(Answer? Forecast, byte[] Bytes, int DataLength)
{
    /// <summary>It has the shape that its command's reply should have, whether that is good news or bad.</summary>
    public bool IsWellFormed =>
        Forecast is not null
        && Bytes.Length > 0
        && Feedback.Length == Forecast.FeedbackCount
        && (DataLength == 0 || DataWords is not null)
        && Feedback.All(feedback => ReplyWords.OfFeedback(feedback) is not null);

    public bool IsError => !IsWellFormed || Feedback.Any(ReplyWords.IsError);

    public string Words
    {
        get
        {
            var feedback = Feedback
                .CountBy(value => ReplyWords.OfFeedback(value) ?? "not a feedback character")
                .Select(group => group.Value == 1 ? group.Key : $"{group.Key}, {group.Value} times");
            return Bytes.Length == 0
                ? "no reply"
                : string.Join("; ", DataLength == 0 ? feedback : feedback.Prepend(DataWords ?? "unexpected data"));
        }
    }

    private byte[] Feedback => Bytes[DataLength..];

    private string? DataWords => ReplyWords.OfData(Forecast!.Cause.Verb, Bytes.AsSpan(0, DataLength));

    /// <summary>Gives one reply for each answer, and one more if bytes are left over.</summary>
    public static List<Reply> Split(IEnumerable<Answer> forecast, ReadOnlySpan<byte> bytes)
    {
        var replies = new List<Reply>();
        foreach (var answer in forecast)
        {
            var data = Math.Min(MeasureData(answer, bytes), bytes.Length);
            var length = Math.Min(data + answer.FeedbackCount, bytes.Length);
            replies.Add(new Reply(answer, bytes[..length].ToArray(), data));
            bytes = bytes[length..];
        }

        if (!bytes.IsEmpty)
        {
            replies.Add(new Reply(null, bytes.ToArray(), 0));
        }

        return replies;
    }

    private static int MeasureData(Answer answer, ReadOnlySpan<byte> bytes)
    {
        var isUnreadable = bytes is [(byte)'E', ..] && answer.Bytes is not [(byte)'E', _, ..];
        return answer.Cause.Verb switch
        {
            Verb.SendStatus or Verb.SendBatchQuantity or Verb.SendVersion or Verb.Reset or Verb.Panel => LineLength(
                bytes
            ),
            Verb.SendTouchCell => isUnreadable ? 0 : Stock.CellBytes,
            Verb.SendTouchCellHex => isUnreadable ? 0 : 2 * Stock.CellBytes,
            Verb.ListImages => DirectoryLength(bytes),
            _ => 0,
        };
    }

    private static int LineLength(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf(Octet.Cr) is >= 0 and var end ? end + 1 : bytes.Length;

    private static int DirectoryLength(ReadOnlySpan<byte> bytes)
    {
        var length = 0;
        for (var isLast = false; !isLast && length < bytes.Length; length += LineLength(bytes[length..]))
        {
            isLast = bytes[length..].StartsWith("MEM "u8);
        }

        return length;
    }
}
