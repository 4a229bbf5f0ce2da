using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>
/// A printer that runs: it has a clock, and any thread may act on it. It has no thread of its own. Whoever gives it work does
/// that work, a label at a time, and lets others in between labels.
/// </summary>
internal sealed class Device : IDisposable
{
    // How long a long batch keeps a pool thread before it queues up again.
    private const int SlicesPerTurn = 256;

    private readonly Lock gate = new();
    private readonly PrintEngine engine;
    private readonly PrinterClock clock;
    private readonly CancellationTokenSource stopping = new();
    private readonly List<(Func<Printer, bool> Condition, TaskCompletionSource Met)> waiters = [];
    private int contenders;
    private bool isWorking;
    private bool isStopped;

    public Device(PrinterSetup setup, ILabelStore store, TimeProvider time, params PrinterObserver[] observers)
    {
        Switchboard = new Switchboard(setup.Model.SerialTimeout);
        engine = new PrintEngine(setup, store, [.. observers, Switchboard]);
        Switchboard.Engine = engine;
        clock = new PrinterClock(time, () => Act(static _ => 0));
        Stopping = stopping.Token;
    }

    public PrinterSetup Setup => engine.Printer.Setup;

    /// <summary>To be used only inside <see cref="Act{T}"/> or <see cref="Read"/>.</summary>
    public Switchboard Switchboard { get; }

    public CancellationToken Stopping { get; }

    /// <summary>Goes up whenever something may have changed.</summary>
    public long Version { get; private set; }

    public string? Operate(PanelAction action) => Act(engine => engine.Operate(action));

    /// <summary>Warns of something about a line rather than a command.</summary>
    public void Warn(Problem problem) => Act(engine => engine.Report(Severity.Warning, Position.Panel, problem));

    /// <summary>Serves one host until it has hung up and been answered.</summary>
    public Task ServeAsync(HostLink link, CancellationToken cancellation = default) =>
        HostSession.RunAsync(this, link, cancellation);

    /// <summary>Waits until all that hosts have sent on these lines is processed, and the printer is idle or paused.</summary>
    public async Task DrainAsync(IEnumerable<ILine> lines, CancellationToken cancellation)
    {
        foreach (var line in lines)
        {
            await line.DrainAsync(cancellation).ConfigureAwait(false);
        }

        await UntilAsync(printer => Switchboard.IsFree && printer.IsSettled, cancellation).ConfigureAwait(false);
    }

    public T Read<T>(Func<Printer, T> look)
    {
        using (Enter())
        {
            return look(engine.Printer);
        }
    }

    /// <summary>
    /// Brings the printer up to the present, acts on it, and does the work that follows, unless another thread is at it.
    /// With <paramref name="returnSoon"/>, work beyond the first slice goes to the thread pool.
    /// </summary>
    public T? Act<T>(Func<PrintEngine, T> action, bool returnSoon = false)
    {
        T result;
        using (Enter())
        {
            if (isStopped)
            {
                return default;
            }

            var wasWorking = isWorking;
            if (!wasWorking)
            {
                CatchUp();
            }

            result = action(engine);
            if (wasWorking || !Slice())
            {
                return result;
            }
        }

        if (returnSoon)
        {
            ThreadPool.UnsafeQueueUserWorkItem(static device => device.WorkInTurns(), this, preferLocal: false);
        }
        else
        {
            Work(int.MaxValue);
        }

        return result;
    }

    /// <summary>Acts, and leaves any long work that follows to the thread pool.</summary>
    public void Act(Action<PrintEngine> action) =>
        Act(
            engine =>
            {
                action(engine);
                return true;
            },
            returnSoon: true
        );

    /// <summary>The condition is tested under the lock, now and after every slice of work, until it first holds.</summary>
    public async Task UntilAsync(Func<Printer, bool> condition, CancellationToken cancellation)
    {
        TaskCompletionSource met;
        using (Enter())
        {
            if (condition(engine.Printer))
            {
                return;
            }

            Stopping.ThrowIfCancellationRequested();
            met = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            waiters.Add((condition, met));
        }

        using var registration = cancellation.Register(() =>
        {
            using (Enter())
            {
                waiters.RemoveAll(waiter => waiter.Met == met);
                met.TrySetCanceled(cancellation);
            }
        });
        await met.Task.ConfigureAwait(false);
    }

    /// <summary>Stops between two labels.</summary>
    public void Dispose()
    {
        using (Enter())
        {
            if (isStopped)
            {
                return;
            }

            isStopped = true;
            clock.Dispose();
            engine.Finish();
        }

        stopping.Cancel();
        using (Enter())
        {
            waiters.ForEach(waiter => waiter.Met.TrySetCanceled(Stopping));
            waiters.Clear();
        }
    }

    private Lock.Scope Enter()
    {
        Interlocked.Increment(ref contenders);
        var scope = gate.EnterScope();
        Interlocked.Decrement(ref contenders);
        return scope;
    }

    private void CatchUp()
    {
        var now = clock.Now;
        if (now > engine.Printer.Clock)
        {
            engine.AdvanceTo(now);
            while (engine.Run() || Switchboard.PassLineOn()) { }
        }
    }

    private void WorkInTurns()
    {
        if (Work(SlicesPerTurn))
        {
            ThreadPool.UnsafeQueueUserWorkItem(static device => device.WorkInTurns(), this, preferLocal: false);
        }
    }

    private bool Work(int slices)
    {
        for (var done = 0; done < slices; done++)
        {
            // The lock is not fair, and would go straight back to this thread.
            for (var spins = 0; spins < 1000 && Volatile.Read(ref contenders) > 0; spins++)
            {
                Thread.Yield();
            }

            lock (gate)
            {
                if (isStopped || !Slice())
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Does up to one label's work, and sends the replies. True if there is more.</summary>
    private bool Slice()
    {
        if (!Setup.RealTiming)
        {
            clock.Stop();
        }

        isWorking = engine.Run() || Switchboard.PassLineOn();
        Switchboard.SendReplies();
        Version++;
        for (var i = 0; i < waiters.Count; i++)
        {
            if (waiters[i].Condition(engine.Printer))
            {
                waiters[i].Met.TrySetResult();
                waiters.RemoveAt(i--);
            }
        }

        if (!isWorking)
        {
            clock.Resume();
            var (printer, line) = (engine.Printer.NextDeadline, Switchboard.NextDeadline);
            clock.SetAlarm(printer is null || line < printer ? line : printer);
        }

        return isWorking;
    }
}
