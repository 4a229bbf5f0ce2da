using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Replies;

/// <summary>All that the emulator answers to one command: its data, then its feedback characters.</summary>
internal sealed class Answer(Command cause, Unit unit, Diagnostic? error)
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

    public byte[] ToBytes() => [.. Data, .. Enumerable.Repeat(Feedback, FeedbackCount)];
}
