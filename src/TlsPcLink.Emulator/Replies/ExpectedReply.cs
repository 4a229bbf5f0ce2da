using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Replies;

/// <summary>All that the emulator answers to one command: its data, then its feedback characters.</summary>
internal sealed class ExpectedReply(Command cause, Unit unit, Diagnostic? error)
{
    public Command Cause { get; } = cause;

    public Unit Unit { get; } = unit;

    /// <summary>Why the emulator refused the command, if it did.</summary>
    public Diagnostic? Error { get; set; } = error;

    /// <summary>The bytes that followed a rejected command.</summary>
    public ErrorRun? Run { get; set; }

    /// <summary>The command in the notation.</summary>
    public string Spelling => CommandWords.Spell(Cause, Run);

    public byte[] Data { get; set; } = [];

    public byte Feedback { get; set; }

    /// <summary>More than one in an error run.</summary>
    public int FeedbackCount { get; set; }

    /// <summary>
    /// How long a real printer would have moved its media up to this reply, since the forecast began.
    /// </summary>
    public TimeSpan PrintingTime { get; init; }

    /// <summary>Set by a link, which waits for it.</summary>
    public Due Due { get; set; }

    /// <summary>A real printer may rightly never send it.</summary>
    public bool IsOptional { get; set; }

    /// <summary>
    /// Its time is over. It may still come, since only the printer knows its speed and its pause button.
    /// </summary>
    public bool IsOverdue { get; set; }

    /// <summary>It answers an immediate command, so it may come before replies to earlier commands.</summary>
    public bool MayOvertake => Cause.Verb is Verb.SendStatus or Verb.SendBatchQuantity;

    /// <summary>The media moves between the reply before and this one, if only for a print with feedback off.</summary>
    public bool FollowsMove { get; set; }

    /// <summary>Only the printer knows how long that takes.</summary>
    public bool WaitsForMedia => FollowsMove || Cause.IsPrint || Cause.Verb is Verb.FeedLabel or Verb.FeedToCut;

    public byte[] ToBytes() => [.. Data, .. Enumerable.Repeat(Feedback, FeedbackCount)];
}

/// <summary>When some bytes were sent, and by when a slow printer would be done with them.</summary>
/// <param name="Offset">How many bytes the link had sent before them.</param>
/// <param name="SentAt">By the link's clock.</param>
/// <param name="DoneBy">It assumes that all earlier work was slow too.</param>
internal readonly record struct Due(long Offset, TimeSpan SentAt, TimeSpan DoneBy);
