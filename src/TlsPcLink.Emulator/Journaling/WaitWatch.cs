using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// A host stopped waiting after <paramref name="Waited"/>, and its reply came after <paramref name="Takes"/>.
/// </summary>
internal sealed record AbandonedWait(TimeSpan Waited, TimeSpan Takes);

/// <summary>
/// Finds the first reply that a host did not wait for. Such a host is silent for a while, and then hangs up or sends
/// more before the reply has come.
/// </summary>
internal sealed class WaitWatch
{
    private const int KeptPauses = 64;

    // A shorter silence lies between two writes, and is no timeout.
    private static readonly TimeSpan ShortestTimeout = TimeSpan.FromMilliseconds(40);

    private readonly List<Pause> pausesSinceReply = [];
    private TimeSpan now;
    private TimeSpan silentSince;

    public AbandonedWait? First { get; private set; }

    public void Note(PrinterEvent happened)
    {
        switch (happened)
        {
            case ClockMoved(var clock):
                now = clock;
                break;
            // A host that polls with an immediate command is still waiting.
            case InputArrived { Bytes.Span: not [Octet.Soh, _] } input:
                NoteHost(input.Start);
                break;
            case InputEnded(var end, _):
                NoteHost(end);
                break;
            case Replied({ Text: not [Octet.Soh, ..] } cause, _):
                NoteReply(cause);
                break;
        }
    }

    private void NoteHost(Position at)
    {
        if (now - silentSince >= ShortestTimeout && pausesSinceReply.Count < KeptPauses)
        {
            pausesSinceReply.Add(new Pause(silentSince, now, at));
        }

        silentSince = now;
    }

    private void NoteReply(Command cause)
    {
        if (pausesSinceReply.Find(pause => cause.Start.IsBefore(pause.Next)) is { } pause && cause.Verb != Verb.Panel)
        {
            First ??= new AbandonedWait(pause.End - pause.Start, now - pause.Start);
        }

        pausesSinceReply.Clear();
        silentSince = now;
    }

    /// <summary>A silence of the host, which ended with its input at <paramref name="Next"/>.</summary>
    private sealed record Pause(TimeSpan Start, TimeSpan End, Position Next);
}
