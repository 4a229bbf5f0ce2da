using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Core.Protocol;

/// <summary>Explains what the printer answers only with <c>1</c> or <c>2</c>.</summary>
internal static class SyntaxProblems
{
    public const string UseOwnLanguage =
        "write the job in the TLS PC Link language, starting with <STX>L, where <STX> is the single byte 0x02";

    public const string SendStx = "send STX as the single byte 0x02";

    private const string EndWithCr = "end it with <CR> (0x0D)";

    /// <summary>A byte between system commands.</summary>
    public static Problem Stray(byte value) =>
        (char)value switch
        {
            ' ' => Blank,
            '^' => Zebra(value),
            '~' => Datamax("'~' stands for STX in Datamax DPL, but this printer takes only the byte itself", SendStx),
            '<' or '\\' or '[' or '{' => new(
                DiagnosticCodes.UnexpectedByte,
                $"{Notation.Quote(value)} stands where a system command should start, "
                    + "as when STX is written out as text",
                SendStx
            ),
            _ => new(
                DiagnosticCodes.UnexpectedByte,
                $"{Notation.Quote(value)} stands where a system command should start",
                Syntax.OfLabelCommand(value) is null
                    ? "start each system command with <STX>, which is the single byte 0x02"
                    : "open a format with <STX>L before any label command"
            ),
        };

    /// <summary>
    /// A byte between system commands, where the command just before it explains it. Null if it does not.
    /// </summary>
    public static Problem? StrayAfter(Command previous, BadCommand stray)
    {
        var value = stray.Text[0];
        if (
            previous is ImageCommand image
            && (value is <= (byte)' ' or >= 0x7F || (value == '0' && ImageTransfer.IsHex(image.Header)))
        )
        {
            return new(
                DiagnosticCodes.UnexpectedByte,
                $"image {Notation.Quote(image.Header.Data.Span)} is stored, "
                    + $"but padding follows its end, starting with {Notation.Quote(value)}",
                $"send only the first {image.Image.Length} bytes of the file"
            );
        }

        var isAdjacent = stray.Start == previous.Start.Plus(previous.Text.Length);
        if (previous.Verb == Verb.PrintStored && isAdjacent && Octet.IsDigit(value))
        {
            return new(
                DiagnosticCodes.UnexpectedByte,
                $"{Notation.Quote(value)} follows <STX>G, which takes no number",
                "set a quantity before it with <STX>Ennnn, or start the next label with <STX>L"
            );
        }

        var isParameter = previous.Verb switch
        {
            Verb.FeedToCut or Verb.SendTouchCellHex or Verb.FeedbackOff => Octet.IsDigit(value),
            Verb.Extended => value is > (byte)' ' and < 0x7F,
            _ => false,
        };
        return isParameter && isAdjacent
            ? Datamax(
                $"{Notation.Write(previous.Text)} has a parameter in Datamax DPL, "
                    + "but here it is another command, which is complete by itself",
                "leave out the command with its parameter"
            )
            : null;
    }

    public static Problem Zebra(byte value) =>
        new(
            DiagnosticCodes.ZebraCommand,
            $"{Notation.Quote(value)} starts a command in Zebra's ZPL, which this printer does not speak",
            UseOwnLanguage
        );

    /// <summary>The first error of a job that has run into a format which was open before it came.</summary>
    public static Problem InFormatLeftOpen(Problem problem) =>
        problem with
        {
            Cause = $"an earlier host left a label format open, and this job is read as part of it: {problem.Cause}",
            Fix =
                "make that host end its format with E or X; "
                + "if no E or X has ended it since, send <CR>X<CR> or switch the printer off and on",
        };

    public static Problem NoSystemCommand(byte value)
    {
        var problem = "BDJMNRXYZdeiklpqrsuwy"u8.Contains(value)
            ? Datamax(
                $"<STX>{(char)value} is not a command of this printer; it may be meant for Datamax DPL",
                "leave it out"
            )
            : new(
                DiagnosticCodes.UnexpectedByte,
                $"{Notation.Quote(value)} after <STX> is not a system command",
                "follow <STX> with a command letter, such as L"
            );
        return WithCapital(problem, value, Syntax.OfSystemCommand);
    }

    public static Problem NoLabelCommand(byte value)
    {
        if (value == Octet.Stx)
        {
            return new(
                DiagnosticCodes.UnexpectedByte,
                "<STX> stands inside a label format, where system commands are not allowed",
                "end the format first, with E or X"
            );
        }

        if (value == ' ')
        {
            return Blank;
        }

        var problem = "BDFGHJMPSTUcefmnprsyz:("u8.Contains(value)
            ? Datamax(
                $"label command {Notation.Quote(value)} belongs to Datamax DPL, and this printer lacks it",
                "leave the line out"
            )
            : new(
                DiagnosticCodes.UnexpectedByte,
                $"{Notation.Quote(value)} does not start a label command",
                "start a record with its rotation, 1 to 4, or send one of A C R + - > < ^ Q E X"
            );
        return WithCapital(problem, value, Syntax.OfLabelCommand);
    }

    /// <summary>
    /// A byte that is not allowed at its place in a command. <paramref name="before"/> is the command so far.
    /// </summary>
    public static Problem WrongByte(Verb verb, Slot slot, ReadOnlySpan<byte> before, byte value)
    {
        var command = Notation.Quote(before);
        var found = Notation.Quote(value);
        if (value == Octet.Lf && slot is (Slot.Cr or Slot.Name))
        {
            return new(DiagnosticCodes.LineFeed, $"{command} is ended by LF, but the printer needs CR", EndWithCr);
        }

        if (slot == Slot.FieldType && char.IsAsciiLetterOrDigit((char)value))
        {
            return Datamax(
                $"field type {found} belongs to Datamax DPL, and this printer lacks it",
                "use 9 for text, a or b for Code 39, c for Code 128, or Y for an image"
            );
        }

        if (slot == Slot.Sign && verb is (Verb.ShiftDown or Verb.SetCutStop) && Octet.IsDigit(value))
        {
            return Datamax(
                $"{command} is followed by {found}, as in Datamax DPL, but this printer needs a sign",
                "send + or - and two digits"
            );
        }

        var isDatamaxParameter = (verb, before.Length) switch
        {
            (Verb.SetGap, 2) => char.IsAsciiLetter((char)value),
            (Verb.ListImages, 2) => "FL*"u8.Contains(value),
            (Verb.DeleteImage, 2) => "ABCD"u8.Contains(value),
            (Verb.BeginImage, 2) => "CD"u8.Contains(value),
            _ => false,
        };
        if (isDatamaxParameter)
        {
            return Datamax(
                $"{command} is followed by {found}, as in Datamax DPL, "
                    + $"but this printer needs {Needed(slot, before.Length)}",
                $"send {Form(verb, before)}, or leave the command out"
            );
        }

        var fix =
            verb == Verb.AddField
                ? "a record starts with 15 bytes: rotation, type, 00, 3 digits of size, 4 of row and 4 of column"
                : $"send {Form(verb, before)}";
        return new(
            DiagnosticCodes.UnexpectedByte,
            $"{command} is followed by {found}, but the printer needs {Needed(slot, before.Length)}",
            fix
        );
    }

    /// <summary>A command that stopped short, and the index in it of the byte to point at.</summary>
    public static (int Index, Problem Problem) Unfinished(ReadOnlySpan<byte> text, Expecting expecting)
    {
        var lineFeed = text.IndexOf(Octet.Lf);
        if (lineFeed >= 0)
        {
            return (lineFeed, RecordEndedByLineFeed);
        }

        var fix = expecting == Expecting.Parameter ? "send the whole command, without a pause in it" : EndWithCr;
        return (
            0,
            new(DiagnosticCodes.UnfinishedCommand, $"{Notation.Quote(text)} was left unfinished, so it is dropped", fix)
        );
    }

    public static Problem RecordEndedByLineFeed { get; } =
        new(DiagnosticCodes.LineFeed, "the record is ended by LF, but the printer needs CR", EndWithCr);

    private static Problem Blank { get; } =
        new(DiagnosticCodes.UnexpectedByte, "a blank stands where a command should start", "leave the blank out");

    private static Problem Datamax(string cause, string fix) => new(DiagnosticCodes.DatamaxCommand, cause, fix);

    /// <summary>A small letter may be a command in the wrong case, which must not be left out.</summary>
    private static Problem WithCapital(Problem problem, byte letter, Func<byte, Syntax?> commandOf)
    {
        var capital = char.ToUpperInvariant((char)letter);
        return char.IsAsciiLetterLower((char)letter) && commandOf((byte)capital) is not null
            ? problem with
            {
                Fix = $"if you mean the command {capital}, send the capital; otherwise {problem.Fix}",
            }
            : problem;
    }

    private static string Needed(Slot slot, int index) =>
        slot switch
        {
            Slot.Digit => "a digit",
            Slot.Sign => "+ or -",
            Slot.Fill => "a fill character from 0x20 up",
            Slot.LetterG => "G",
            Slot.ImageType => "an image type, B for 8-bit or A for hex",
            Slot.ImageFormat => "an image format, one of B b p P U",
            Slot.FieldType => "a field type, one of 9 a b c Y",
            Slot.Unused => "0 in the third and fourth place of a record",
            Slot.HeaderDigit when index < 7 => "a digit of the record's size",
            Slot.HeaderDigit when index < 11 => "a digit of the record's row",
            Slot.HeaderDigit => "a digit of the record's column",
            Slot.Name => "an image name of 1 to 8 bytes from 0x20 up, then <CR>",
            _ => "<CR>",
        };

    /// <summary>The command's pattern as the user should write it, such as <c>&lt;STX&gt;b[+-]nn</c>.</summary>
    private static string Form(Verb verb, ReadOnlySpan<byte> before)
    {
        var isSystem = before[0] == Octet.Stx;
        var syntax = verb switch
        {
            _ when isSystem => Syntax.OfSystemCommand(before[1]),
            Verb.SetQuantityBare => Syntax.BareQuantity,
            _ => Syntax.OfLabelCommand(before[0]),
        };
        var parts = syntax!.Pattern.Select(slot =>
            (Slot)slot switch
            {
                Slot.Cr => "<CR>",
                Slot.Sign => "[+-]",
                Slot.Fill => "[fill]",
                Slot.ImageType => "[type]",
                Slot.ImageFormat => "[format]",
                Slot.Name => "[name]<CR>",
                Slot.Data => "[data]<CR>",
                _ => slot.ToString(),
            }
        );
        return Notation.Write(before[..(isSystem ? 2 : 1)]) + string.Concat(parts);
    }
}
