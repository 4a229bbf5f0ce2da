using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Replies;

/// <summary>
/// The replies that a printer owes, and the one rule by which its bytes are paired with them. Replies carry no sign of
/// what they answer, so the rule goes by their order and their form.
/// </summary>
internal sealed class DueReplies
{
    private readonly LinkedList<ExpectedReply> all = [];
    private readonly Queue<LinkedListNode<ExpectedReply>> overtaking = new();
    private int imageLists;

    // The printer has gone on to this one, so those before it are missing.
    private ExpectedReply? resumesAt;

    public ExpectedReply? First => all.First?.Value;

    public int Count => all.Count;

    /// <summary>
    /// Pairs bytes to which no more will be added. It gives a reply for each expected one, then what is left.
    /// </summary>
    public static List<ActualReply> PairAll(List<ExpectedReply> expected, ReadOnlySpan<byte> bytes)
    {
        var due = new DueReplies();
        expected.ForEach(due.Add);
        var replies = new List<ActualReply>();
        while (due.Count > 0 || !bytes.IsEmpty)
        {
            replies.Add(due.Take(bytes, isQuiet: true) ?? due.GiveUp(bytes));
            bytes = bytes[replies[^1].Bytes.Length..];
        }

        var paired = replies.Where(reply => reply.Expected is not null).ToDictionary(reply => reply.Expected!);
        return
        [
            .. expected.Select(one => paired.GetValueOrDefault(one) ?? ActualReply.Missing(one)),
            .. replies.Where(reply => reply.Expected is null),
        ];
    }

    public void Add(ExpectedReply expected)
    {
        var node = all.AddLast(expected);
        imageLists += expected.Cause.Verb == Verb.ListImages ? 1 : 0;
        if (expected.MayOvertake)
        {
            overtaking.Enqueue(node);
        }
    }

    public bool IsLike(DueReplies other) => all.Select(FormOf).SequenceEqual(other.all.Select(FormOf));

    public void Clear()
    {
        all.Clear();
        overtaking.Clear();
        imageLists = 0;
        resumesAt = null;
    }

    /// <summary>Pairs the start of the bytes. Null if more must come first.</summary>
    /// <param name="bytes">What the printer has sent since the last reply.</param>
    /// <param name="isQuiet">Nothing has come for a moment, so a reply that could end here does.</param>
    public ActualReply? Take(ReadOnlySpan<byte> bytes, bool isQuiet)
    {
        if (resumesAt is not null && resumesAt != First)
        {
            return Remove(ActualReply.Missing(First!));
        }

        resumesAt = null;
        if (bytes.IsEmpty)
        {
            return null;
        }

        if (overtaking.TryPeek(out var poll) && BeginsReplyTo(poll.Value, bytes))
        {
            // Feedback characters look like the first digits of a batch's count, until the printer falls quiet.
            var reply = Read(poll.Value, bytes);
            if (reply.IsComplete || !isQuiet || poll == all.First || !Octet.IsDigit(bytes[0]))
            {
                return reply.IsComplete ? Remove(reply) : null;
            }
        }

        while (First is { IsOptional: true })
        {
            Remove(ActualReply.Missing(First));
        }

        if (First is not { } first)
        {
            return TakeUnasked(bytes, isQuiet);
        }

        if (!Fits(first, bytes) && FindLaterFit(bytes) is { } later)
        {
            resumesAt = later;
            return Take(bytes, isQuiet);
        }

        return ActualReply.BeginsRestart(first, bytes) ? TakeRestart(bytes, isQuiet) : TakeFirst(first, bytes, isQuiet);
    }

    /// <summary>Ends the wait for the first reply, which gets as much as has come of it.</summary>
    public ActualReply GiveUp(ReadOnlySpan<byte> bytes)
    {
        if (First is not { } first)
        {
            return ActualReply.Stray(bytes);
        }

        return Remove(
            bytes.IsEmpty || FindLaterFit(bytes) is not null ? ActualReply.Missing(first) : Read(first, bytes)
        );
    }

    private static (Position, byte, int) FormOf(ExpectedReply reply) =>
        (reply.Cause.Start, reply.Feedback, reply.FeedbackCount);

    private static bool BeginsReplyTo(ExpectedReply poll, ReadOnlySpan<byte> bytes)
    {
        var letters = poll.Cause.Verb == Verb.SendStatus ? "YN"u8 : "0123456789"u8;
        var length = poll.Data.Length - 1;
        return !bytes[..Math.Min(length, bytes.Length)].ContainsAnyExcept(letters)
            && (bytes.Length <= length || bytes[length] == Octet.Cr);
    }

    private static ActualReply? TakeUnasked(ReadOnlySpan<byte> bytes, bool isQuiet) =>
        bytes.IndexOf((byte)'V') switch
        {
            < 0 => ActualReply.Stray(bytes),
            > 0 and var start => ActualReply.Stray(bytes[..start]),
            _ => ActualReply.ReadRestart(null, bytes) ?? (isQuiet ? ActualReply.Stray(bytes) : null),
        };

    private ActualReply Read(ExpectedReply expected, ReadOnlySpan<byte> bytes) =>
        ActualReply.Read(expected, bytes, isListLater: imageLists > 1);

    private bool Fits(ExpectedReply expected, ReadOnlySpan<byte> bytes) =>
        Read(expected, bytes) is var reply && (reply.IsComplete ? reply.IsPossible : reply.HasPossibleFeedback);

    // A reply can be lost. That is believed only if it is overdue, or if the bytes suit the next host's first reply.
    private ExpectedReply? FindLaterFit(ReadOnlySpan<byte> bytes)
    {
        var first = First!;
        if (first.IsOverdue && all.First!.Next?.Value is { } second && Fits(second, bytes))
        {
            return second;
        }

        var host = first.Cause.Start.Connection;
        var isOneHost = host == all.Last!.Value.Cause.Start.Connection || first.Due == default;
        for (var node = isOneHost ? null : all.First; node is not null; node = node.Next)
        {
            if (node.Value.Cause.Start.Connection != host && Fits(node.Value, bytes))
            {
                return node.Value;
            }

            host = node.Value.Cause.Start.Connection;
        }

        return null;
    }

    private ActualReply? TakeFirst(ExpectedReply first, ReadOnlySpan<byte> bytes, bool isQuiet)
    {
        var reply = Read(first, bytes);
        var isWhole = reply.IsComplete && (isQuiet || !reply.CouldGoOn);
        return isWhole || !reply.HasPossibleFeedback ? Remove(reply) : null;
    }

    private ActualReply? TakeRestart(ReadOnlySpan<byte> bytes, bool isQuiet)
    {
        // A restart that a host has asked for overtakes a print, and the replies before it are never sent.
        if (all.FirstOrDefault(expected => expected.Cause.Verb == Verb.Reset) is { } asked)
        {
            while (First != asked)
            {
                Remove(ActualReply.Missing(First!));
            }

            return TakeFirst(asked, bytes, isQuiet);
        }

        return ActualReply.ReadRestart(First, bytes) is { } restart ? Remove(restart) : null;
    }

    private ActualReply Remove(ActualReply reply)
    {
        var expected = reply.Expected!;
        imageLists -= expected.Cause.Verb == Verb.ListImages ? 1 : 0;
        all.Remove(expected.MayOvertake ? overtaking.Dequeue() : all.First!);
        return reply;
    }
}
