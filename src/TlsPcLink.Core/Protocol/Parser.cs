using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Core.Protocol;

/// <summary>What the parser needs next.</summary>
internal enum Expecting
{
    Command,
    Parameter,

    /// <summary>Only the CR of the command is missing.</summary>
    Cr,

    /// <summary>A field's data, which CR ends.</summary>
    Data,

    /// <summary>An image's name, which CR ends.</summary>
    Name,
    HexImage,
    BinaryImage,
    EndOfErrorRun,
}

/// <summary>
/// Turns bytes into system and label commands, one byte at a time, so the size of a read can never matter.
/// It knows syntax only. Enabled immediate commands never get here: <see cref="ImmediateFilter"/> takes them out first.
/// </summary>
internal sealed class Parser(PrinterModel model)
{
    // A record's header, its data, one byte to show that the data was too long, and CR.
    private readonly byte[] text = new byte[15 + Limits.FieldDataBytes + 2];
    private int length;
    private Position start;
    private State state;
    private Syntax syntax = Syntax.BareQuantity;
    private int slot;
    private int number;
    private bool isNegative;
    private int dataStart;
    private ImageTransfer? image;

    private enum State
    {
        BetweenCommands,
        AfterStx,
        AfterDisabledSoh,
        InPattern,
        InImage,
        InErrorRun,
    }

    /// <summary>True from <c>&lt;STX&gt;L</c> to <c>E</c> or <c>X</c>.</summary>
    public bool InFormat { get; set; }

    public bool IsBetweenCommands => state == State.BetweenCommands;

    public Expecting Expecting =>
        state switch
        {
            State.BetweenCommands => Expecting.Command,
            State.InErrorRun => Expecting.EndOfErrorRun,
            State.InImage => image!.Expecting,
            State.InPattern when CurrentSlot == Slot.Cr => Expecting.Cr,
            State.InPattern when CurrentSlot == Slot.Data => Expecting.Data,
            State.InPattern when CurrentSlot == Slot.Name => Expecting.Name,
            _ => Expecting.Parameter,
        };

    private ImageTransfer? OpenImage => state == State.InImage ? image : null;

    private Slot CurrentSlot => (Slot)syntax.Pattern[slot];

    private ReadOnlySpan<byte> Text => text.AsSpan(0, length);

    /// <summary>Takes one byte. Returns the command that it ends, or null if it ends none.</summary>
    public Command? Push(byte value, Position at) =>
        state switch
        {
            State.BetweenCommands => ReadBetweenCommands(value, at),
            State.AfterStx => ReadAfterStx(value, at),
            State.AfterDisabledSoh => ReadAfterDisabledSoh(value),
            State.InPattern => ReadInPattern(value, at),
            State.InImage => ReadInImage(value, at),
            _ => ReadInErrorRun(value, at),
        };

    /// <summary>Whether this byte, pushed next, would be one more byte of an error run.</summary>
    public bool ContinuesErrorRun(byte value) =>
        state == State.InErrorRun && !Octet.IsLineEnd(value) && !StartsNextCommand(value);

    /// <summary>
    /// Drops the unfinished command when the host falls silent or hangs up. Returns it, or null if there is nothing to
    /// report.
    /// </summary>
    public Command? Abandon()
    {
        var command = state switch
        {
            State.BetweenCommands or State.InErrorRun => null,
            State.AfterDisabledSoh => Finish(Verb.IgnoredImmediate),
            State.InImage => Unfinished((0, image!.Unfinished())),
            _ => Unfinished(SyntaxProblems.Unfinished(Text, Expecting)),
        };
        state = State.BetweenCommands;
        return command;
    }

    public void Reset()
    {
        state = State.BetweenCommands;
        InFormat = false;
        image = null;
    }

    private Command? ReadBetweenCommands(byte value, Position at)
    {
        if (Octet.IsLineEnd(value))
        {
            return null;
        }

        start = at;
        length = 0;
        return InFormat ? StartInFormat(value, at) : StartAtSystemLevel(value, at);
    }

    private Command? StartInFormat(byte value, Position at)
    {
        if (value == Octet.Soh)
        {
            Keep(value);
            return Finish(Verb.IgnoredImmediate);
        }

        return Syntax.OfLabelCommand(value) is { } selected
            ? StartPattern(selected, value)
            : Reject(value, at, SyntaxProblems.NoLabelCommand(value));
    }

    private Command? StartAtSystemLevel(byte value, Position at)
    {
        switch (value)
        {
            case Octet.Stx or Octet.Soh:
                Keep(value);
                state = value == Octet.Stx ? State.AfterStx : State.AfterDisabledSoh;
                return null;
            case (byte)'Q':
                return StartPattern(Syntax.BareQuantity, value);
            default:
                return Reject(value, at, SyntaxProblems.Stray(value));
        }
    }

    private Command? ReadAfterStx(byte value, Position at) =>
        Syntax.OfSystemCommand(value) is { } selected
            ? StartPattern(selected, value)
            : Reject(value, at, SyntaxProblems.NoSystemCommand(value));

    private Command ReadAfterDisabledSoh(byte value)
    {
        Keep(value);
        return Finish(Verb.IgnoredImmediate);
    }

    private Command? ReadInPattern(byte value, Position at)
    {
        var current = CurrentSlot;
        if (current == Slot.Data && value != Octet.Cr)
        {
            if (length - dataStart <= Limits.FieldDataBytes)
            {
                Keep(value);
            }

            return null;
        }

        var isAllowed = current switch
        {
            Slot.Data => true,
            Slot.Name when value == Octet.Cr => length > dataStart,
            Slot.Name => value >= 0x20 && length - dataStart < Limits.ImageNameBytes,
            _ => Syntax.Allows(current, value),
        };
        if (!isAllowed)
        {
            return Reject(value, at, SyntaxProblems.WrongByte(syntax.Verb, current, Text, value));
        }

        Keep(value);
        switch (current)
        {
            case Slot.Name when value != Octet.Cr:
                return null;
            case Slot.Digit:
                number = (number * 10) + value - '0';
                break;
            case Slot.Sign:
                isNegative = value == '-';
                break;
        }

        return MoveToSlot(slot + 1);
    }

    private Command? ReadInImage(byte value, Position at)
    {
        var (command, problem) = image!.Push(value, at);
        if (problem is not null)
        {
            return Reject(value, at, problem);
        }

        if (command is not null)
        {
            state = State.BetweenCommands;
        }

        return command;
    }

    private Command? ReadInErrorRun(byte value, Position at)
    {
        if (ContinuesErrorRun(value))
        {
            return null;
        }

        state = State.BetweenCommands;
        return ReadBetweenCommands(value, at);
    }

    private Command? StartPattern(Syntax selected, byte selector)
    {
        Keep(selector);
        syntax = selected;
        state = State.InPattern;
        number = 0;
        isNegative = false;
        dataStart = 0;
        return MoveToSlot(0);
    }

    private Command? MoveToSlot(int next)
    {
        slot = next;
        if (slot == syntax.Pattern.Length)
        {
            return FinishPattern();
        }

        dataStart = CurrentSlot is Slot.Data or Slot.Name ? length : 0;
        return null;
    }

    private Command FinishPattern()
    {
        var bytes = Text.ToArray();
        var command = new Command(syntax.Verb, start, bytes)
        {
            Value = isNegative ? -number : number,
            Data = dataStart > 0 ? bytes.AsMemory(dataStart..^1) : default,
        };
        state = State.BetweenCommands;
        image = null;
        switch (command.Verb)
        {
            case Verb.BeginFormat:
                InFormat = true;
                break;
            case Verb.EndAndPrint or Verb.EndFormat:
                InFormat = false;
                break;
            case Verb.BeginImage:
                image = new ImageTransfer(command, model);
                state = State.InImage;
                break;
        }

        return command;
    }

    private Command Finish(Verb verb)
    {
        state = State.BetweenCommands;
        return new Command(verb, start, Text.ToArray());
    }

    private BadCommand Unfinished((int Index, Problem Problem) found) =>
        new(Verb.Unfinished, start, Text.ToArray(), start.Plus(found.Index), found.Problem)
        {
            ImageHeader = OpenImage?.Header,
            Warning = OpenImage?.Warning,
        };

    private BadCommand Reject(byte value, Position at, Problem problem)
    {
        var imageHeader = OpenImage?.Header;
        if (StartsNextCommand(value))
        {
            var cutShort = new BadCommand(Verb.Rejected, start, Text.ToArray(), at, problem)
            {
                ImageHeader = imageHeader,
            };
            ReadBetweenCommands(value, at);
            return cutShort;
        }

        state = Octet.IsLineEnd(value) ? State.BetweenCommands : State.InErrorRun;
        return new BadCommand(Verb.Rejected, start, [.. Text, value], at, problem)
        {
            ImageHeader = imageHeader,
            IsStray = length == 0 && !InFormat,
        };
    }

    private bool StartsNextCommand(byte value) => value == Octet.Stx && !InFormat;

    private void Keep(byte value)
    {
        text[length] = value;
        length++;
    }
}
