using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Core.Protocol;

/// <summary>What the parser needs next.</summary>
internal enum Expecting
{
    Command,
    Parameter,

    /// <summary>The command is whole but for its CR.</summary>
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
    private bool negative;
    private int dataStart;
    private ImageTransfer? image;
    private BadCommand? run;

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
    public bool InFormat { get; private set; }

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

    private Slot CurrentSlot => (Slot)syntax.Pattern[slot];

    private ReadOnlySpan<byte> Text => text.AsSpan(0, length);

    /// <summary>Takes one byte, and gives the command that it ends. Each byte of an error run gives that run again.</summary>
    public Command? Push(byte value, Position at) =>
        state switch
        {
            State.InPattern => FillSlot(value, at),
            State.BetweenCommands => Begin(value, at),
            State.AfterStx => Select(Syntax.OfSystemCommand(value), value) ?? RejectIfUnselected(value, at),
            State.InImage => ReadImage(value, at),
            State.InErrorRun => ContinueRun(value, at),
            _ => IgnoreImmediate(value),
        };

    /// <summary>The host fell silent or hung up: drops what is unfinished, and gives it unless it ends silently.</summary>
    public Command? Abandon()
    {
        var (was, expecting) = (state, Expecting);
        state = State.BetweenCommands;
        switch (was)
        {
            case State.BetweenCommands or State.InErrorRun:
                return null;
            case State.AfterDisabledSoh:
                return Finish(Verb.IgnoredImmediate);
            default:
                var (index, problem) =
                    was == State.InImage ? (0, image!.Unfinished()) : SyntaxProblems.Unfinished(Text, expecting);
                return new BadCommand(Verb.Unfinished, start, Text.ToArray(), start.Plus(index), problem);
        }
    }

    public void Reset() => (state, InFormat, image, run) = (State.BetweenCommands, false, null, null);

    private Command? Begin(byte value, Position at)
    {
        if (Octet.IsLineEnd(value))
        {
            return null;
        }

        (start, length) = (at, 0);
        switch (value)
        {
            case Octet.Soh when InFormat:
                Keep(value);
                return Finish(Verb.IgnoredImmediate);
            case Octet.Soh or Octet.Stx when !InFormat:
                Keep(value);
                state = value == Octet.Stx ? State.AfterStx : State.AfterDisabledSoh;
                return null;
            default:
                var selected =
                    InFormat ? Syntax.OfLabelCommand(value)
                    : value == 'Q' ? Syntax.BareQuantity
                    : null;
                return Select(selected, value) ?? RejectIfUnselected(value, at);
        }
    }

    private Command? Select(Syntax? selected, byte selector)
    {
        if (selected is null)
        {
            return null;
        }

        Keep(selector);
        (syntax, state, slot, number, negative, dataStart) = (selected, State.InPattern, -1, 0, false, 0);
        return NextSlot();
    }

    private BadCommand? RejectIfUnselected(byte value, Position at) =>
        state switch
        {
            State.InPattern => null,
            State.AfterStx => Reject(value, at, SyntaxProblems.NoSystemCommand(value)),
            _ => Reject(value, at, InFormat ? SyntaxProblems.NoLabelCommand(value) : SyntaxProblems.Stray(value)),
        };

    private Command? FillSlot(byte value, Position at)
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
        number = current == Slot.Digit ? (number * 10) + value - '0' : number;
        negative |= current == Slot.Sign && value == '-';
        return current == Slot.Name && value != Octet.Cr ? null : NextSlot();
    }

    private Command? NextSlot()
    {
        if (++slot < syntax.Pattern.Length)
        {
            dataStart = CurrentSlot is Slot.Data or Slot.Name ? length : 0;
            return null;
        }

        var bytes = Text.ToArray();
        var command = new Command(syntax.Verb, start, bytes)
        {
            Value = negative ? -number : number,
            Data = dataStart > 0 ? bytes.AsMemory(dataStart..^1) : default,
        };
        InFormat =
            command.Verb == Verb.BeginFormat || (InFormat && command.Verb is not (Verb.EndAndPrint or Verb.EndFormat));
        image = command.Verb == Verb.BeginImage ? new ImageTransfer(command, model) : null;
        state = image is null ? State.BetweenCommands : State.InImage;
        return command;
    }

    private Command? ReadImage(byte value, Position at)
    {
        var (command, problem) = image!.Push(value, at);
        state = command is null ? state : State.BetweenCommands;
        return problem is null ? command : Reject(value, at, problem);
    }

    private Command IgnoreImmediate(byte selector)
    {
        Keep(selector);
        return Finish(Verb.IgnoredImmediate);
    }

    private BadCommand Reject(byte value, Position at, Problem problem)
    {
        var startsNext = StartsNextCommand(value);
        run = new BadCommand(Verb.Rejected, start, startsNext ? Text.ToArray() : [.. Text, value], at, problem);
        state = Octet.IsLineEnd(value) ? State.BetweenCommands : State.InErrorRun;
        if (startsNext)
        {
            Begin(value, at);
        }

        return run;
    }

    private Command? ContinueRun(byte value, Position at)
    {
        if (Octet.IsLineEnd(value) || StartsNextCommand(value))
        {
            state = State.BetweenCommands;
            return Begin(value, at);
        }

        run!.Extend(value);
        return run;
    }

    private bool StartsNextCommand(byte value) => value == Octet.Stx && !InFormat;

    private void Keep(byte value) => text[length++] = value;

    private Command Finish(Verb verb)
    {
        state = State.BetweenCommands;
        return new Command(verb, start, Text.ToArray());
    }
}
