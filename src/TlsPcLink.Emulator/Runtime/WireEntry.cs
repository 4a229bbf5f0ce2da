using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>A command, a reply to it, or a diagnostic. It is put into words only if someone looks.</summary>
internal readonly record struct WireEntry(Command Command, Unit Unit, byte[]? Reply, Diagnostic? Diagnostic)
{
    public string Kind =>
        Diagnostic is not null ? "diagnostic"
        : Reply is not null ? "reply"
        : "command";

    public bool IsError =>
        Diagnostic is { } diagnostic ? diagnostic.Severity == Severity.Error
        : Reply is { } reply ? reply is [var feedback] && ReplyWords.IsError(feedback)
        : Command is BadCommand;

    public string Bytes =>
        Diagnostic?.Code ?? (Reply is { } reply ? Notation.Shorten(reply, 64) : CommandWords.Spell(Command));

    public string Words =>
        Diagnostic is { } diagnostic
            ? $"{diagnostic.Message}; {diagnostic.Fix}"
            : Reply switch
            {
                null => CommandWords.Describe(Command, Unit),
                [var feedback] => ReplyWords.OfFeedback(feedback)
                    + (Command is BadCommand { RunLength: > 0 } run ? $", {run.RunLength + 1} times" : ""),
                _ => ReplyWords.OfData(Command.Verb, Reply)!,
            };

    public override string ToString() =>
        Diagnostic is not null ? $"! {Diagnostic}" : $"{(Reply is null ? '>' : '<')} {Bytes, -32} {Words}";
}
