using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>A command, a reply or a diagnostic. It is put into words only when someone looks.</summary>
internal abstract record WireEntry(Position At)
{
    public DateTime Time { get; } = DateTime.UtcNow;

    /// <summary>The number of the host's connection. Null for the front panel and the emulator itself.</summary>
    public int? Connection => At.Connection == Position.Panel.Connection ? null : At.Connection;

    public abstract string Kind { get; }

    public abstract bool IsError { get; }

    public abstract string Bytes { get; }

    /// <summary>The same, but not shortened to fit a column.</summary>
    public virtual string WholeBytes => Bytes;

    public abstract string Words { get; }

    /// <summary>The command that a reply answers, or that an error refused.</summary>
    public virtual Command? Answered => null;
}

/// <summary>A command. A rejected one has the bytes that followed it in <paramref name="Run"/>.</summary>
internal sealed record CommandEntry(Command Command, Unit Unit, ErrorRun? Run = null) : WireEntry(Command.Start)
{
    /// <summary>The numbers of the labels that it has printed.</summary>
    public (int First, int Last)? Labels { get; init; }

    public override string Kind => "command";

    public override bool IsError => Command is BadCommand;

    public override string Bytes => CommandWords.Spell(Command, Run);

    public override string WholeBytes => Command is ImageCommand ? Bytes : Notation.Write(Run?.Text ?? Command.Text);

    public override string Words => CommandWords.Describe(Command, Unit);

    public override string ToString() => $"> {Bytes, -32} {Words}";
}

/// <summary>Data, or a feedback character. One entry stands for all the replies to an error run.</summary>
internal sealed record ReplyEntry(Command Cause, byte[] Reply, long Times = 1) : WireEntry(Cause.Start)
{
    public override string Kind => "reply";

    public override Command? Answered => Cause == Command.Panel ? null : Cause;

    public override bool IsError => Reply is [var feedback] && ReplyWords.IsError(feedback);

    public override string Bytes => Notation.Shorten(Reply, 64);

    public override string Words =>
        Reply switch
        {
            [var feedback] when Times > 1 => $"{ReplyWords.OfFeedback(feedback)}, {Times} times",
            [var feedback] => ReplyWords.OfFeedback(feedback) ?? "not a feedback character",
            _ => ReplyWords.OfData(Cause.Verb, Reply) ?? "unexpected data",
        };

    public override string ToString() => $"< {Bytes, -32} {Words}";
}

internal sealed record DiagnosticEntry(Diagnostic Diagnostic) : WireEntry(Diagnostic.Position)
{
    /// <summary>Counts a running printer's diagnostics from 1.</summary>
    public long Number { get; init; }

    public override string Kind => "diagnostic";

    public override Command? Answered => Diagnostic.Command == Command.Panel ? null : Diagnostic.Command;

    public override bool IsError => Diagnostic.Severity == Severity.Error;

    public override string Bytes => Diagnostic.Code;

    public override string Words => $"{Diagnostic.Message}; {Diagnostic.Fix}";

    public override string ToString() => $"! {Diagnostic}";
}
