using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// The whole printer, without I/O, threads or a clock. Tell it what arrived and how much time passed, then call
/// <see cref="Run"/> until it returns false. This file decides what happens next. Printer.Panel.cs has immediate
/// commands and the front panel, Printer.Faults.cs the faults, Printer.Power.cs the power, and Printer.State.cs the
/// state.
/// </summary>
internal sealed partial class Printer
{
    // Bytes in and out before Run lets its caller send replies and serve others.
    private const int SliceBytes = 16 << 10;

    private readonly IEventSink events;
    private readonly Cable cable;
    private readonly ReceiveBuffer receiveBuffer = new();
    private readonly ImmediateFilter immediate = new();
    private readonly Parser parser;
    private readonly Responder responder;
    private readonly JobTimer timer;
    private readonly Pace pace;
    private readonly SystemCommands system;
    private readonly ImageCommands images;
    private readonly Interpreter interpreter;
    private bool hasWarnedOfFullBuffer;
    private TimeSpan now;
    private TimeSpan quietSince;

    /// <summary>
    /// <paramref name="save"/> takes each label that has passed the head. It gives null once the label is safe, or else
    /// the reason why it is not.
    /// </summary>
    public Printer(PrinterSetup setup, IEventSink events, Func<Label, Problem?> save)
    {
        Setup = setup;
        this.events = events;
        timer = new JobTimer(setup.Model, () => now);
        pace = new Pace(setup, timer, () => now);
        cable = new Cable(pace);
        parser = new Parser(setup.Model);

        Memory = new PrinterMemory(setup.Model);
        Hardware = new Hardware(new Roll(setup.Stock, setup.Labels), setup.Mending, events, () => now);

        responder = new Responder(events, Hardware, Memory, parser, timer);
        Mechanism = new Mechanism(setup, Memory, Hardware, responder, pace, events, save);
        system = new SystemCommands(setup, Memory, Hardware, Mechanism, responder, events);
        images = new ImageCommands(setup.Model, Memory.Images, immediate, responder);
        interpreter = new Interpreter(
            system,
            new FormatCommands(setup.Model, Memory, responder),
            images,
            immediate,
            responder,
            events
        );
        if (setup.Leftovers is { } leftovers)
        {
            Restore(leftovers);
        }

        foreach (var fault in setup.Faults)
        {
            Raise(fault);
        }
    }

    public PrinterSetup Setup { get; }

    public PrinterMemory Memory { get; }

    public Hardware Hardware { get; }

    public Mechanism Mechanism { get; }

    /// <summary>The total time passed to <see cref="Advance"/>.</summary>
    public TimeSpan Clock { get; private set; }

    public bool IsFeedbackOn => responder.IsFeedbackOn;

    public bool IsImmediateOn => immediate.IsEnabled;

    public bool IsInFormat => parser.InFormat;

    public int BufferedBytes => receiveBuffer.Bytes;

    /// <summary>CTS is low.</summary>
    public bool IsBufferFull => receiveBuffer.Bytes >= Setup.Model.ReceiveBufferBytes;

    /// <summary>
    /// The host sends whatever CTS says. Only a slow printer then loses bytes; any other holds it back anyway.
    /// </summary>
    public bool HostIgnoresCts { get; set; }

    /// <summary>Flow control has stopped the host.</summary>
    public bool HoldsHostBack => IsBufferFull && !(HostIgnoresCts && Setup.Slow is not null);

    /// <summary>Bytes that were sent but not taken yet. A port stops reading while there are many.</summary>
    public long BytesOnCable => cable.Bytes;

    /// <summary>Idle or paused: nothing more happens until a host or the operator acts.</summary>
    public bool IsSettled =>
        WorkDeadline is null && !Mechanism.CanStartLabel && (Mechanism.Working is not null || !receiveBuffer.HasInput);

    /// <summary>The <see cref="Clock"/> time at which something next happens by itself.</summary>
    public TimeSpan? NextDeadline => Times.Earlier(WorkDeadline, Hardware.FreshRollAt);

    private TimeSpan? WorkDeadline => Times.Earlier(CanTakeInput ? cable.NextArrival : TimeoutAt, Mechanism.MoveEnd);

    private bool CanTakeInput => !cable.IsEmpty && (!HoldsHostBack || cable.IsAtEnd);

    // After a feed from the panel, the rest of a command may be waiting in the buffer.
    private bool AwaitsRestOfCommand =>
        (!parser.IsBetweenCommands || interpreter.AwaitsCause) && !receiveBuffer.HasInput;

    private TimeSpan? TimeoutAt =>
        cable.IsEmpty && (immediate.IsMidCommand || AwaitsRestOfCommand)
            ? quietSince + Setup.Model.SerialTimeout
            : null;

    /// <summary>These bytes were sent, the first of them being at <paramref name="start"/>.</summary>
    public void Receive(Position start, ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            cable.Put(start, bytes.ToArray(), now);
        }
    }

    /// <summary>The host closed its sending side, or gave up its turn.</summary>
    public void EndInput(Position at) => cable.Put(at, [], now);

    public void Advance(TimeSpan time) => Clock += time;

    /// <summary>Whether something that this host sent may still be answered.</summary>
    public bool OwesReplyTo(int connection) =>
        !cable.IsEmpty
        || TimeoutAt is not null
        || receiveBuffer.HasCommandFrom(connection)
        || (IsFeedbackOn && Mechanism.Working?.Start.Connection == connection);

    /// <summary>Does what is due, up to one label or one slice of input. True if more is due.</summary>
    public bool Run()
    {
        var hasMore = RunSlice();
        interpreter.ReportErrorRun();
        return hasMore;
    }

    // Each turn of the loop takes the first step that applies. The order is the printer's behaviour:
    //
    // 1. A move that is over ends first, so that its reply comes before anything that happens later.
    // 2. The operator loads a fresh roll, if one is due.
    // 3. A batch goes on before any input is read. With instant timing it therefore ends before the next byte.
    // 4. Bytes that waited in the receive buffer are older than those on the cable.
    // 5. A byte that has arrived is taken. During a move only immediate commands act, and the rest is buffered.
    // 6. The serial timeout comes after input, so a byte that arrives at the last moment still counts.
    // 7. Only when nothing is due does time move on, to the next deadline. So one long wait has the same effect as
    //    many short ones.
    // 8. With no deadline left before the clock, the printer is up to date.
    private bool RunSlice()
    {
        var hasStartedLabel = false;
        var sentBefore = responder.BytesSent;
        for (var steps = 0; steps + responder.BytesSent - sentBefore < SliceBytes; steps++)
        {
            if (Mechanism.MoveEnd <= now)
            {
                Mechanism.FinishMove();
            }
            else if (Hardware.FreshRollAt <= now)
            {
                Mechanism.LoadFreshRoll();
            }
            else if (Mechanism.CanStartLabel)
            {
                if (hasStartedLabel)
                {
                    return true;
                }

                hasStartedLabel = true;
                StartLabel();
            }
            else if (receiveBuffer.HasInput && Mechanism.Working is null)
            {
                // For a command that waited in the buffer, the serial timeout starts when the printer reads it.
                quietSince = now;
                Parse(receiveBuffer.Take());
            }
            else if (CanTakeInput && cable.NextArrival <= now)
            {
                Accept(cable.Take(now));
            }
            else if (TimeoutAt <= now)
            {
                TimeOut();
            }
            else if (NextDeadline is { } deadline && deadline <= Clock)
            {
                now = deadline;
            }
            else
            {
                now = Clock;
                WarnIfStuck();
                return false;
            }
        }

        return true;
    }

    private void TimeOut()
    {
        AbandonImmediate();
        if (AwaitsRestOfCommand)
        {
            AbandonCommand();
        }
    }

    private void Accept(Input input)
    {
        if (IsSwitchedOff)
        {
            Lose(input);
            return;
        }

        quietSince = now;
        if (input.IsEnd)
        {
            AbandonImmediate();
        }
        else if (immediate.Takes(input.Value, input.At, out var command))
        {
            pace.NoteByte();
            if (command is not null)
            {
                ExecuteImmediate(command);
            }

            return;
        }

        if (Mechanism.Working is null)
        {
            Parse(input);
        }
        else if (IsBufferFull && !input.IsEnd)
        {
            Discard(DiscardCause.Overrun, [input.Value]);
        }
        else
        {
            receiveBuffer.Add(input);
        }
    }

    private void Parse(Input input)
    {
        if (input.IsEnd)
        {
            AbandonCommand();
            images.SettleDeletion(next: null);
            WarnIfFormatIsOpen();
            responder.Errors.Break();
            return;
        }

        pace.NoteByte();
        interpreter.NoteByte(input.Value);
        if (parser.ContinuesErrorRun(input.Value))
        {
            timer.EndCommand();
            interpreter.ContinueErrorRun(input.Value);
            return;
        }

        if (parser.Push(input.Value, input.At) is { } command)
        {
            timer.EndCommand();
            interpreter.Execute(command);
        }
    }

    private void AbandonImmediate()
    {
        if (immediate.Abandon() is { } command)
        {
            ExecuteImmediate(command);
        }
    }

    private void AbandonCommand()
    {
        interpreter.StopAwaitingCause();
        if (parser.Abandon() is { } command)
        {
            interpreter.Execute(command);
        }
    }

    private void WarnIfFormatIsOpen()
    {
        if (parser.InFormat && !Memory.Format!.WasLeftOpen)
        {
            Memory.Format.WasLeftOpen = true;
            responder.Warn(
                Memory.Format.Start,
                new(
                    DiagnosticCodes.FormatLeftOpen,
                    "the label format was never ended, so it stays open and the next job is read as part of it",
                    "end it with E to print, or with X"
                )
            );
        }
    }

    private void WarnIfStuck()
    {
        var isStuck = IsBufferFull && Mechanism.IsPaused;
        if (isStuck && !hasWarnedOfFullBuffer)
        {
            responder.Warn(
                receiveBuffer.LastPosition,
                new(
                    DiagnosticCodes.BufferFull,
                    "the receive buffer is full while the printer is paused, so not even <SOH>B can get through",
                    "resume it on the front panel, and send less while it is paused"
                )
            );
        }

        hasWarnedOfFullBuffer = isStuck;
    }
}
