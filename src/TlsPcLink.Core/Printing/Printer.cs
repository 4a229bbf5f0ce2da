using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// The whole printer, without I/O, threads or a clock. Tell it what arrived and how much time passed, then call
/// <see cref="Run"/> until it is false. This file decides what happens next; Printer.Panel.cs holds what acts at once.
/// </summary>
internal sealed partial class Printer
{
    // Bytes in and out before Run lets its caller send replies and serve others.
    private const int SliceBytes = 16 << 10;

    private readonly IPrinterListener listener;
    private readonly Cable cable;
    private readonly Queue<Input> receiveBuffer = new();
    private readonly ImmediateFilter immediate = new();
    private readonly Parser parser;
    private readonly Responder responder;
    private readonly SystemCommands system;
    private readonly ImageCommands images;
    private readonly Interpreter interpreter;
    private int bufferedBytes;
    private bool hasWarnedOfFullBuffer;
    private Input lastBuffered;
    private int? hostOfBufferedCommand;
    private TimeSpan now;
    private TimeSpan quietSince;

    public Printer(PrinterSetup setup, IPrinterListener listener)
    {
        Setup = setup;
        this.listener = listener;
        cable = new Cable(setup.RealTiming);
        parser = new Parser(setup.Model);
        responder = new Responder(listener);
        Memory = new PrinterMemory(setup.Model);
        Hardware = new Hardware(new Roll(setup.Stock, setup.Labels));
        Mechanism = new Mechanism(setup, Memory, Hardware, responder, listener);
        system = new SystemCommands(setup, Memory, Hardware, Mechanism, responder);
        images = new ImageCommands(setup.Model, Memory.Images, immediate, responder);
        interpreter = new Interpreter(
            system,
            new FormatCommands(setup.Model, Memory, responder),
            images,
            immediate,
            responder,
            listener
        );
        foreach (var fault in setup.Faults)
        {
            Hardware.Raise(fault);
        }
    }

    public PrinterSetup Setup { get; }

    public PrinterMemory Memory { get; }

    public Hardware Hardware { get; }

    public Mechanism Mechanism { get; }

    /// <summary>All the time that the printer has been told of.</summary>
    public TimeSpan Clock { get; private set; }

    public bool IsFeedbackOn => responder.IsFeedbackOn;

    public bool IsImmediateOn => immediate.IsEnabled;

    public bool IsInFormat => parser.InFormat;

    public int BufferedBytes => bufferedBytes;

    /// <summary>Flow control has stopped the host.</summary>
    public bool IsBufferFull => bufferedBytes >= Setup.Model.ReceiveBufferBytes;

    /// <summary>Bytes that were sent but not taken yet. A line stops reading while there are many.</summary>
    public long BytesOnCable => cable.Bytes;

    /// <summary>Idle or paused: nothing more happens until someone acts.</summary>
    public bool IsSettled =>
        NextDeadline is null && !Mechanism.CanStartLabel && (Mechanism.Working is not null || receiveBuffer.Count == 0);

    /// <summary>The <see cref="Clock"/> time at which something next happens by itself.</summary>
    public TimeSpan? NextDeadline
    {
        get
        {
            var input = CanTakeInput ? cable.NextArrival : TimeoutAt;
            return input is null || Mechanism.MoveEnd < input ? Mechanism.MoveEnd : input;
        }
    }

    private bool CanTakeInput => !cable.IsEmpty && (!IsBufferFull || cable.IsAtEnd);

    // After a feed from the panel, the rest of a command may be waiting in the buffer.
    private bool AwaitsRestOfCommand => !parser.IsBetweenCommands && receiveBuffer.Count == 0;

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

    /// <summary>The host closed its sending side, or gave the line up.</summary>
    public void EndInput(Position at) => cable.Put(at, [], now);

    public void Advance(TimeSpan time) => Clock += time;

    /// <summary>Whether something that this host sent may still be answered.</summary>
    public bool OwesReplyTo(int host) =>
        !cable.IsEmpty
        || TimeoutAt is not null
        || (bufferedBytes > 0 && hostOfBufferedCommand == host)
        || (IsFeedbackOn && Mechanism.Working?.Start.Host == host);

    /// <summary>Does what is due, up to one label or one slice of input. True if more is due.</summary>
    public bool Run()
    {
        var hasStartedLabel = false;
        for (long steps = 0, sent = responder.BytesSent; steps + responder.BytesSent - sent < SliceBytes; steps++)
        {
            if (Mechanism.MoveEnd <= now)
            {
                Mechanism.FinishMove();
            }
            else if (Mechanism.CanStartLabel)
            {
                if (hasStartedLabel)
                {
                    return true;
                }

                hasStartedLabel = true;
                Mechanism.StartLabel(now);
            }
            else if (receiveBuffer.Count > 0 && Mechanism.Working is null)
            {
                Parse(Unbuffer());
            }
            else if (CanTakeInput && cable.NextArrival <= now)
            {
                Accept(cable.Take(now));
            }
            else if (TimeoutAt <= now)
            {
                AbandonImmediate();
                if (AwaitsRestOfCommand)
                {
                    AbandonCommand();
                }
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

    private void Accept(Input input)
    {
        quietSince = now;
        if (input.IsEnd)
        {
            AbandonImmediate();
        }
        else if (immediate.Takes(input.Value, input.At, out var command))
        {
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
        else if (!input.IsEnd || (receiveBuffer.Count > 0 && !lastBuffered.IsEnd))
        {
            receiveBuffer.Enqueue(lastBuffered = input);

            // Line ends alone, such as the CR after an E, are never answered.
            var earlier = bufferedBytes > 0 ? hostOfBufferedCommand : null;
            hostOfBufferedCommand = input.IsEnd || Octet.IsLineEnd(input.Value) ? earlier : input.At.Host;
            bufferedBytes += input.IsEnd ? 0 : 1;
        }
    }

    private Input Unbuffer()
    {
        var input = receiveBuffer.Dequeue();
        bufferedBytes -= input.IsEnd ? 0 : 1;

        // The silence of a command that waited here counts from when the printer gets to it.
        quietSince = now;
        return input;
    }

    private void Parse(Input input)
    {
        if (input.IsEnd)
        {
            AbandonCommand();
            WarnIfFormatIsOpen();
        }
        else if (parser.Push(input.Value, input.At) is { } command)
        {
            interpreter.Execute(command, now);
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
        if (parser.Abandon() is { } command)
        {
            interpreter.Execute(command, now);
        }
    }

    private void WarnIfFormatIsOpen()
    {
        if (parser.InFormat)
        {
            responder.Warn(
                Memory.Format!.Start,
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
                lastBuffered.At,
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
