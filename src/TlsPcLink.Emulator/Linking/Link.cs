using System.Runtime.InteropServices;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Linking;

/// <summary>
/// The one way to a real printer, under <c>send</c>, <c>replay</c>, <c>calibrate</c> and <c>--forward</c>.
/// </summary>
/// <remarks>
/// <para>
/// A byte that is sent first waits in the link. It is then written to the cable, where it may wait again in a driver's
/// queue. It is delivered once the cable says that it has left this machine. A byte that is not delivered when the
/// connection ends is reported as discarded. So every byte is either delivered or reported.
/// </para>
/// <para>
/// Each delivered byte goes to the <see cref="Pairing"/>, which knows what replies are owed, to which host and by when.
/// Each byte from the printer goes through it too, and reaches only the host that has asked.
/// </para>
/// <para>
/// The link has one <see cref="Deadline"/>: the time by which a slow printer would have made progress. Delivered bytes
/// and owed replies move it. Bytes that nobody has asked for do not, so noise cannot keep a command waiting.
/// </para>
/// <para>
/// The link has no thread and no timer. <see cref="Step"/> does what can be done now, and <see cref="WaitAsync"/>
/// repeats it, with the clock that is passed in. It is for one thread at a time.
/// </para>
/// </remarks>
internal sealed class Link(string address, ILinkClock clock, Pairing pairing) : IDisposable
{
    /// <summary>Long enough for one more reply to cross a 9600-baud cable and a USB adapter.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(150);

    private const int BytesPerWrite = 4 << 10;

    // For a cable's delays and a real mechanism's unknowns, on top of what the model says.
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan TimeForGreeting = TimeSpan.FromMilliseconds(100);

    // A server that has refused may refuse again. It answers late while it closes its port for the other program.
    private static readonly TimeSpan TimeForGreetingAgain = TimeSpan.FromSeconds(2);

    // A driver tells of its queue only when it is asked.
    private static readonly TimeSpan QueuePollInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan StepInterval = TimeSpan.FromMilliseconds(50);

    private readonly Outgoing outgoing = new();
    private readonly List<byte> opening = [];
    private ICable? cable;
    private TimeSpan? greetingEndsAt;
    private TimeSpan lastReceived;
    private Greeting? greeting;
    private long unaskedBytes;
    private bool isClosing;

    public string Address => address;

    public Pairing Pairing => pairing;

    public TimeSpan Now => clock.Now;

    /// <summary>It is told the events in LinkEvents.cs, and of discarded input.</summary>
    public IEventSink Listener { get; set; } = new Listener(_ => { });

    /// <summary>It is told of all that goes either way, as a recorder expects it.</summary>
    public IEventSink? Tape { get; set; }

    public bool IsConnected => cable is not null;

    /// <summary>It is connected, and a serial server has had its time to greet.</summary>
    public bool IsReady => cable is not null && greetingEndsAt is null;

    /// <summary>Why the connection has ended before its time, as a part of a sentence. Null if it has not.</summary>
    public string? Failure { get; private set; }

    /// <summary>How many bytes were ever sent.</summary>
    public long Sent => outgoing.Sent;

    /// <summary>How many of them wait in the link or in the driver.</summary>
    public long Waiting => outgoing.Sent - outgoing.Left;

    /// <summary>How many of them wait in the link.</summary>
    public long Unwritten => outgoing.Sent - outgoing.Written;

    /// <summary>How many of them were given up.</summary>
    public long Undelivered { get; private set; }

    /// <inheritdoc cref="ICable.Signals"/>
    public ModemSignals? Signals { get; private set; }

    /// <summary>When bytes last left, or began to wait.</summary>
    public TimeSpan LastProgress { get; private set; }

    /// <summary>A working printer has taken more bytes, answered or finished by then.</summary>
    public TimeSpan Deadline => (pairing.HasWork ? Now : Times.Max(pairing.ExpectedBy, LastProgress)) + Margin;

    public bool IsQuiet => Now - Times.Max(lastReceived, LastProgress) >= Quiet;

    /// <summary>How soon <see cref="Step"/> is due if the cable does not wake the clock.</summary>
    public TimeSpan NextStepIn =>
        this switch
        {
            { Pairing.HasWork: true } => TimeSpan.Zero,
            { Waiting: > 0 } or { greetingEndsAt: not null } => QueuePollInterval,
            _ => StepInterval,
        };

    public void Connect(ICable opened)
    {
        cable = opened;
        Failure = null;
        var timeForGreeting = greeting is null ? TimeForGreeting : TimeForGreetingAgain;
        greeting = null;
        isClosing = false;
        unaskedBytes = 0;
        opening.Clear();
        greetingEndsAt = opened.IsNetwork ? Now + timeForGreeting : null;
    }

    /// <summary>For a link that has one host. The bytes must not change afterwards.</summary>
    public void Send(ReadOnlyMemory<byte> bytes) => Send(new Position(1, Sent), bytes);

    /// <summary>Each host in turn has a higher connection number than the one before.</summary>
    public void Send(Position start, ReadOnlyMemory<byte> bytes)
    {
        LastProgress = Waiting == 0 ? Now : LastProgress;
        outgoing.Add(start, bytes);
    }

    /// <summary>Reads, pairs and writes, as far as that is possible without waiting.</summary>
    public void Step()
    {
        try
        {
            if (cable is not null)
            {
                Exchange(cable);
            }
        }
        catch (IOException failure)
        {
            Disconnect(failure.Message.TrimEnd('.'));
        }
    }

    /// <summary>Steps until it is done. False if the connection has ended first, or if the time is over.</summary>
    /// <param name="isDone">It is asked after each step.</param>
    /// <param name="until">It is asked after each step too. Null stands for the <see cref="Deadline"/>.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="SetupException">What has answered is not a printer.</exception>
    public async Task<bool> WaitAsync(Func<bool> isDone, Func<TimeSpan>? until, CancellationToken cancellation)
    {
        while (true)
        {
            Step();
            if (greeting is not null)
            {
                var effect = outgoing.Written == 0 ? "Nothing was sent" : "Some bytes were sent, but no more are";
                throw new SetupException($"{effect}, because {greeting}.");
            }

            if (isDone())
            {
                return true;
            }

            var left = (until?.Invoke() ?? Deadline) - Now;
            if (cable is null || left <= TimeSpan.Zero)
            {
                return false;
            }

            await clock.WaitAsync(Times.Min(left, NextStepIn), cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Waits until the printer can be heard. What came before that is no reply to anything.</summary>
    public Task WaitUntilReadyAsync(CancellationToken cancellation) =>
        WaitAsync(() => greetingEndsAt is null, () => TimeSpan.MaxValue, cancellation);

    public Task PauseAsync(TimeSpan time, CancellationToken cancellation)
    {
        var end = Now + time;
        return WaitAsync(() => false, () => end, cancellation);
    }

    /// <summary>
    /// Delivers what still waits, and ends the connection. A server is first told so, and is given time to pass its
    /// last bytes on and to close.
    /// </summary>
    /// <param name="until">The end of the wait for the server. Null stands for the <see cref="Deadline"/>.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task CloseAsync(Func<TimeSpan>? until, CancellationToken cancellation)
    {
        if (await WaitAsync(() => Waiting == 0, null, cancellation).ConfigureAwait(false))
        {
            isClosing = cable?.TryEndSending() == true;
            await WaitAsync(() => !isClosing, until, cancellation).ConfigureAwait(false);
        }

        Dispose();
    }

    /// <summary>Ends the connection at once, and reports what is not delivered.</summary>
    public void Dispose() => Disconnect(failure: null);

    private void Exchange(ICable open)
    {
        if (open.Read() is not { } bytes)
        {
            NoteLeft(isClosing ? open.Unsent : outgoing.Written - outgoing.Left, hasReply: false);
            Disconnect(isClosing ? null : "the other end has closed the connection");
            return;
        }

        Signals = open.Signals;
        lastReceived = bytes.Length > 0 ? Now : lastReceived;
        bytes = open.IsNetwork ? WithoutGreeting(bytes) : bytes;
        NoteLeft(open.Unsent, hasReply: bytes.Length > 0);
        if (bytes.Length > 0)
        {
            Record(new Replied(Command.Panel, bytes));
        }

        if (pairing.TimesOutAt <= Now && Waiting == 0)
        {
            Tell(outgoing.Timeout(Now));
        }

        unaskedBytes = pairing.IsSettled ? unaskedBytes + bytes.Length : 0;
        pairing.Update(bytes, Now, Now - lastReceived >= Quiet, Listener);
        if (unaskedBytes > Limits.UnreadReplyBytes)
        {
            Disconnect("the other end sends without end, which no printer does");
        }
        else if (greetingEndsAt is null && Write(open))
        {
            NoteLeft(open.Unsent, hasReply: false);
        }
    }

    // With CTS low nothing is written, since a serial server would take the bytes and keep them.
    private bool Write(ICable open)
    {
        var room = Signals is { Cts: false } ? 0 : Math.Min(open.Room, BytesPerWrite);
        var bytes = outgoing.TakeToWrite(room);
        if (!bytes.IsEmpty)
        {
            open.Write(bytes);
            Record(new InputArrived(bytes));
        }

        return !bytes.IsEmpty;
    }

    // An adapter may count bytes as unsent after the printer has answered the first of them. So at a reply, the pairing
    // is told of all that was written.
    private void NoteLeft(long unsent, bool hasReply)
    {
        LastProgress = outgoing.NoteUnsent(unsent) ? Now : LastProgress;
        while (outgoing.TakeSent(hasReply ? outgoing.Written : outgoing.Left, Now) is { } sent)
        {
            Tell(sent);
        }
    }

    private void Tell(BytesSent sent)
    {
        pairing.NoteSent(sent);
        Listener.Emit(sent);
    }

    // The first bytes are held back until the server has had its time to greet, and until they pause.
    private byte[] WithoutGreeting(byte[] bytes)
    {
        var isUnasked = greetingEndsAt is not null;
        var isKnown = opening.Count >= Greeting.MostBytes;
        opening.AddRange(isKnown && !isUnasked ? [] : bytes);
        var hasPaused = Now - lastReceived >= TimeForGreeting || opening.Count is 0 or >= Greeting.MostBytes;
        if (isUnasked && !(Now >= greetingEndsAt && hasPaused))
        {
            return [];
        }

        greetingEndsAt = null;
        if (isUnasked || (bytes.Length > 0 && !isKnown))
        {
            Recognize(isUnasked);
        }

        if (!isUnasked)
        {
            return bytes;
        }

        return greeting is null ? [.. opening] : [];
    }

    private void Recognize(bool isUnasked)
    {
        if (greeting is null && Greeting.Find(address, CollectionsMarshal.AsSpan(opening), isUnasked) is { } found)
        {
            greeting = found;
            Listener.Emit(new ServerGreeted(found));
        }
    }

    private void Disconnect(string? failure)
    {
        if (greetingEndsAt is not null)
        {
            Recognize(isUnasked: true);
        }

        Failure ??= cable is null ? null : failure;
        cable?.Dispose();
        cable = null;
        greetingEndsAt = null;
        Signals = null;
        if (Waiting > 0)
        {
            Undelivered += Waiting;
            Listener.Emit(new InputDiscarded(DiscardCause.Undelivered, Waiting, HoldsWork: true));
        }

        outgoing.Clear();
    }

    private void Record(PrinterEvent happened)
    {
        Tape?.Emit(new ClockMoved(Now));
        Tape?.Emit(happened);
        Tape?.Emit(new SliceEnded(HasMoreWork: false));
    }
}
