using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>The sign that starts a line of a transcript.</summary>
internal enum Mark
{
    Host = '>',
    Printer = '<',

    /// <summary>A line from the printer whose text may differ, as the version line does.</summary>
    AnyLine = '~',

    /// <summary>The host hung up, or someone used the front panel.</summary>
    Event = '!',

    /// <summary>The name of what the following lines test.</summary>
    Rule = '=',

    /// <summary>Something to tell whoever replays it.</summary>
    Note = '*',
}

/// <summary>One line of a transcript. An event with no <paramref name="Action"/> is the host hanging up.</summary>
internal sealed record Entry(int Line, TimeSpan Delay, Mark Mark, string Text, byte[] Bytes, PanelAction? Action)
{
    /// <summary>
    /// How many labels had been printed when the event happened. With instant timing, only this can place an event
    /// within a batch.
    /// </summary>
    public long? AtLabel { get; init; }

    public bool IsReply => Mark is Mark.Printer or Mark.AnyLine;

    public bool IsHangUp => Mark == Mark.Event && Action is null;
}

/// <summary>Both directions of a conversation, and the printer's setup. See docs/transcripts.md.</summary>
internal sealed record Transcript(PrinterSetup Setup, IReadOnlyList<Entry> Entries)
{
    public const string Signature = WrongFiles.TranscriptSignature;
    public const int Version = 1;
    public const string HangUp = "hang-up";
    public const string AtLabel = ", after label ";
}
