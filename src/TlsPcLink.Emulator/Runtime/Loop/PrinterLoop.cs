using System.Threading.Channels;
using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>
/// The one owner of a running printer: a thread that reads a channel. Everyone else posts a message or reads the
/// <see cref="Snapshot"/>. Saving a label blocks, which is why it is not a pool thread.
/// </summary>
/// <remarks>
/// <para>
/// The loop takes one message, and then runs one slice: at most one label, or 16 KiB of input. So a cancel gets in
/// between two labels of any batch. After a slice it sets the alarm if no work is left, publishes a snapshot, hands the
/// replies to the connections, and answers requests, in that order. Whoever has a reply therefore also finds its label
/// and its state. A request is answered when the work that follows it is done, or after 100 slices of that work.
/// </para>
/// <para>
/// Labels are saved one after another, because a failed save must end the batch at that very label. Meanwhile the
/// batch's next labels are drawn on pool threads.
/// </para>
/// <para>
/// Each message carries the time at which it was posted. The loop moves the printer from deadline to deadline up to
/// that time, and then handles the message. So one long step of a fake clock has the same effect as many short ones.
/// With instant timing the clock stands still during work, so that a long batch does not look like a silent host.
/// </para>
/// </remarks>
internal sealed class PrinterLoop : IPrinterEnd, IDisposable
{
    private readonly Channel<(Message Message, TimeSpan PostedAt)> inbox = Channel.CreateUnbounded<(Message, TimeSpan)>(
        // The only continuation is the one that wakes this loop's thread.
        new() { SingleReader = true, AllowSynchronousContinuations = true }
    );

    private readonly CancellationTokenSource stopping = new();
    private readonly OpenRequests requests = new();
    private readonly PrinterClock clock;
    private readonly Journal journal;
    private readonly PrintEngine engine;
    private readonly Switchboard switchboard;
    private readonly Queue<Step> steps = new();
    private readonly Thread thread;
    private readonly Lock startGate = new();
    private volatile Snapshot snapshot;
    private volatile bool hasBegun;
    private int actionsInInbox;
    private bool isWorking;
    private bool needsPowerCycle;

    public PrinterLoop(
        PrinterSetup setup,
        ILabelStore store,
        PrinterClock clock,
        Journal journal,
        IEventSink[] sinks,
        Func<IEventSink, IEventSink>? filter = null
    )
    {
        var router = new ReplyRouter(setup.PacesReplies);
        this.clock = clock;
        this.journal = journal;
        var keepsPictures = journal.Retention.KeepsPictures || store is not NumberingStore;
        IEventSink events = new EventStream([journal, .. sinks, router]);
        engine = new PrintEngine(
            setup,
            store,
            keepsPictures ? Drawing.Png : Drawing.Dots,
            filter?.Invoke(events) ?? events
        );
        switchboard = new Switchboard(engine, router);
        snapshot = TakeSnapshot();
        Stopping = stopping.Token;
        clock.OnAlarm(Wake);
        thread = new Thread(Run) { IsBackground = true, Name = "printer" };
    }

    public Snapshot Snapshot => snapshot;

    public CancellationToken Stopping { get; }

    public bool HoldsHostsBack => Snapshot.Printer.HoldsHostBack;

    public bool NeedsRightSettings => engine.Printer.Setup.Slow is not null;

    private TimeSpan? NextDeadline => Times.Earlier(engine.Printer.NextDeadline, switchboard.NextDeadline);

    /// <summary>
    /// The message counts as made now, however late the loop gets to it. False if the printer has stopped.
    /// </summary>
    public bool Post(Message message)
    {
        var isPosted = inbox.Writer.TryWrite((message, clock.Now));

        // The thread is most of what a printer costs to make, so it starts only once there is something to do.
        if (!hasBegun && message is not Message.Connect { Connection.Rules.AsksAtOnce: false })
        {
            BeginOnce(thread.UnsafeStart);
        }

        return isPosted;
    }

    public void Warn(Problem problem) => Post(new Message.Report(Severity.Warning, problem));

    public ModemSignals ReadSignals()
    {
        var now = Snapshot;
        if (now.Printer.IsSwitchedOff)
        {
            Post(new Message.SeenSwitchedOff());
        }

        return SignalsOf(now);
    }

    public ModemSignals PeekSignals() => SignalsOf(Snapshot);

    public Task UntilSignalsAsync(Func<ModemSignals, bool> condition, CancellationToken cancellation) =>
        UntilAsync(now => condition(SignalsOf(now)), cancellation);

    public void AskForTurn(ITransport transport) => Post(new Message.AskForTurn(transport));

    /// <inheritdoc cref="Session.RunAsync"/>
    public Task<bool> ServeAsync(
        ITransport transport,
        TimeSpan? turnTimeout = null,
        CancellationToken cancellation = default
    ) => Session.RunAsync(this, transport, turnTimeout, cancellation);

    /// <summary>Carries out an action after all that was posted before. On a stopped printer it does nothing.</summary>
    public Task<RequestResult> RequestAsync(PanelAction? action, bool disconnects = false)
    {
        var request = new Request(action) { Disconnects = disconnects };
        if (action is not null)
        {
            Interlocked.Increment(ref actionsInInbox);
        }

        return Post(request) ? request.Answer.Task : Task.FromResult(new RequestResult(Snapshot, null));
    }

    /// <summary>
    /// Waits for a snapshot that meets the condition. The condition never runs on the printer's thread.
    /// </summary>
    public async Task<Snapshot> UntilAsync(Func<Snapshot, bool> condition, CancellationToken cancellation)
    {
        var seen = Snapshot;
        while (!condition(seen))
        {
            await seen.Replaced.WaitAsync(cancellation).ConfigureAwait(false);
            seen = Snapshot;
        }

        return seen;
    }

    /// <summary>Stops between two labels, and returns once the thread has ended.</summary>
    public void Dispose()
    {
        BeginOnce(StopUnused);
        stopping.Cancel();
        inbox.Writer.TryComplete();
        if (!thread.ThreadState.HasFlag(ThreadState.Unstarted))
        {
            thread.Join();
        }
    }

    private ModemSignals SignalsOf(Snapshot now) => ModemSignals.Of(now.Printer, engine.Printer.Setup);

    private void BeginOnce(Action begin)
    {
        lock (startGate)
        {
            if (!hasBegun)
            {
                hasBegun = true;
                begin();
            }
        }
    }

    private void StopUnused()
    {
        stopping.Cancel();
        Stop();
    }

    private void Wake()
    {
        var caughtUp = RequestAsync(null);

        // A test that advances its clock expects the effects to be there when that call returns.
        if (clock.IsManual && Thread.CurrentThread != thread)
        {
            caughtUp.Wait();
        }
    }

    private void Run()
    {
        while (!Stopping.IsCancellationRequested)
        {
            try
            {
                if (PrepareSlice())
                {
                    RunSlice();
                }
                else
                {
                    inbox.Reader.WaitToReadAsync().AsTask().Wait();
                }
            }
            catch (Exception failure)
            {
                // The printer may be in any state now, and would most likely fail again at the same place.
                engine.Report(
                    Severity.Error,
                    Position.Panel,
                    InternalError.Of("the printer", failure, "it was switched off and on")
                );
                needsPowerCycle = true;
            }
        }

        Stop();
    }

    /// <summary>
    /// Takes the next message, or moves the printer's time on, in the order in which things happened. False if there is
    /// nothing to do.
    /// </summary>
    private bool PrepareSlice()
    {
        if (needsPowerCycle)
        {
            needsPowerCycle = false;
            engine.Operate(new PanelAction.PowerCycle());
            return true;
        }

        // The clock is read first, so any message that was posted before that moment is in the inbox by now.
        var now = clock.Now;
        var hasMessage = inbox.Reader.TryPeek(out var next);
        if (hasMessage && IsDue(next.PostedAt))
        {
            inbox.Reader.TryRead(out _);
            Handle(next.Message);
            return true;
        }

        if (isWorking)
        {
            return true;
        }

        // Time moves one deadline at a time, so that the turn passes to the next host at the right moment.
        var until = hasMessage ? next.PostedAt : now;
        if (NextDeadline is { } deadline && deadline <= until)
        {
            engine.AdvanceTo(PrinterClock.RoundUp(deadline));
            return true;
        }

        if (hasMessage)
        {
            engine.AdvanceTo(until);
        }

        return hasMessage;
    }

    // A batch that takes no time on the clock still takes real time, and must let a cancel in between its labels.
    private bool IsDue(TimeSpan postedAt)
    {
        var isInInstantWork = isWorking && !engine.Printer.Setup.RealTiming;
        var mayOvertake = clock.StandsStillForWork || Volatile.Read(ref actionsInInbox) > 0;
        return postedAt <= engine.Printer.Clock || (isInInstantWork && mayOvertake);
    }

    private void Handle(Message message)
    {
        switch (message)
        {
            case Request request:
                Handle(request);
                break;
            case Step step:
                steps.Enqueue(step);
                break;
            case Message.SeenSwitchedOff:
                engine.Emit(new FaultStruck(Fault.SwitchedOff));
                break;
            case Message.Discarded(var input):
                engine.Emit(input);
                break;
            case Message.Report(var severity, var problem):
                engine.Report(severity, Position.Panel, problem);
                break;
            default:
                switchboard.Handle(message);
                break;
        }
    }

    private void Handle(Request request)
    {
        var open = requests.Add(request);
        if (request.Disconnects)
        {
            switchboard.DropAll();
        }

        if (request.Action is { } action)
        {
            Interlocked.Decrement(ref actionsInInbox);
            open.Obstacle = engine.Operate(action).Obstacle;
        }

        if (request.Action is PanelAction.Reset)
        {
            switchboard.DropHungUp();
            engine.Emit(new ResetDone());
        }
    }

    /// <summary>
    /// Does up to one label's work. Nobody is answered before the snapshot and the alarm reflect that work.
    /// </summary>
    private void RunSlice()
    {
        clock.BeginWork();
        switchboard.FeedPrinter();
        var hasMoreWork = engine.Run() || TryDoStep();
        var hasTurnChanged = switchboard.PassTurnOn();
        isWorking = hasMoreWork || hasTurnChanged;
        if (!isWorking)
        {
            clock.EndWork();
            clock.SetAlarm(NextDeadline);
        }

        Publish();
        switchboard.SendReplies();
        requests.AnswerDue(snapshot, isWorking);
    }

    private bool TryDoStep()
    {
        var hasStep = steps.TryDequeue(out var step);
        step?.Do(engine);
        return hasStep;
    }

    private void Publish()
    {
        var earlier = snapshot;
        snapshot = TakeSnapshot();
        earlier.MarkReplaced();
    }

    private Snapshot TakeSnapshot() =>
        new()
        {
            Printer = engine.Printer.CaptureState(),
            PortInUse = switchboard.PortInUse,
            IsBehind = steps.Count > 0,
            ConnectionsWaiting = switchboard.ConnectionsWaiting,
            IsHostListening = switchboard.IsHostListening,
            LabelsPrinted = journal.Labels.Added,
            DiagnosticsEver = journal.DiagnosticsEver,
        };

    private void Stop()
    {
        clock.Dispose();
        inbox.Writer.TryComplete();
        switchboard.Stop();
        while (inbox.Reader.TryRead(out var unread))
        {
            if (unread.Message is Request request)
            {
                requests.Add(request);
            }
            else if (unread.Message is Message.Input(_, var bytes))
            {
                engine.Emit(InputDiscarded.Of(DiscardCause.Stop, bytes));
            }
        }

        engine.Finish();
        Publish();
        snapshot.MarkLast();
        requests.AnswerDue(snapshot, isWorking: false);
    }
}
