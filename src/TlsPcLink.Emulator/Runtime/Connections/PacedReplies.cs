using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>
/// Replies that leave a byte at a time, at 9600 baud. On an idle cable the first byte leaves at once, so a feedback
/// character still comes at the moment when its command ends.
/// </summary>
internal sealed class PacedReplies
{
    private readonly Queue<ReplyByte> waiting = new();
    private TimeSpan cableFreeAt;

    /// <summary>By the printer's clock. Null if no byte waits.</summary>
    public TimeSpan? NextDeparture => waiting.Count > 0 ? cableFreeAt : null;

    /// <summary>False if the reply was dropped, because too many bytes wait.</summary>
    public bool TryAdd(Replied reply, TimeSpan now)
    {
        if (waiting.Count + reply.Bytes.Length > Limits.UnreadReplyBytes)
        {
            return false;
        }

        if (waiting.Count == 0 && cableFreeAt < now)
        {
            cableFreeAt = now;
        }

        foreach (var value in reply.Bytes)
        {
            waiting.Enqueue(new ReplyByte(value, reply.IsFeedback));
        }

        return true;
    }

    /// <summary>Null if no byte is due.</summary>
    public ReplyByte? Take(TimeSpan now)
    {
        if (!(NextDeparture <= now))
        {
            return null;
        }

        cableFreeAt += PortSpeed.ByteTime;
        return waiting.Dequeue();
    }
}

internal readonly record struct ReplyByte(byte Value, bool IsFeedback);
