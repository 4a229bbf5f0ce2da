using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Images;

namespace TlsPcLink.Core.Protocol;

/// <summary>
/// The data part of <c>&lt;STX&gt;I</c>: decodes hex, feeds the format's reader, and takes type U's closing CR.
/// </summary>
internal sealed class ImageTransfer(Command header, PrinterModel model)
{
    private const int ShownBytes = 16;

    private readonly ImageReader reader = ImageReader.For(FormatOf(header), model);
    private readonly bool isHex = IsHex(header);
    private readonly List<byte> shown = [];
    private Position start;
    private Position? lowercase;
    private int? highDigit;

    public Expecting Expecting
    {
        get
        {
            if (reader.IsComplete)
            {
                return Expecting.Cr;
            }

            return isHex ? Expecting.HexImage : Expecting.BinaryImage;
        }
    }

    public Command Header => header;

    public Diagnostic? Warning =>
        reader.SizeDoubt is var (cause, fix)
            ? new Diagnostic(
                Severity.Warning,
                start,
                new Problem(DiagnosticCodes.BmpSizeField, $"in image {Name}, {cause}", fix)
            )
            : null;

    private string Name => Notation.Quote(header.Data.Span);

    public static bool IsHex(Command header) => header.Text[2] == 'A';

    public static ImageFormat FormatOf(Command header) => (ImageFormat)header.Text[3];

    /// <summary>Returns the command when the image has ended, or a problem if the byte breaks its format.</summary>
    public (Command? Command, Problem? Problem) Push(byte value, Position at)
    {
        if (reader.IsComplete)
        {
            if (value == Octet.Cr)
            {
                return (Finish(), null);
            }

            var surplus = value is 0 or (byte)'0' ? "padding" : Notation.Quote(value);
            return Refuse($"{surplus} follows FF FF", "end a type U image with a raw <CR>");
        }

        if (isHex && highDigit is null && Octet.IsLineEnd(value))
        {
            return default;
        }

        if (shown.Count == 0)
        {
            start = at;
        }

        if (shown.Count < ShownBytes)
        {
            shown.Add(value);
        }

        return isHex ? PushDigit(value, at) : PushByte(value);
    }

    public Problem Unfinished() =>
        reader.IsComplete
            ? new(
                DiagnosticCodes.UnfinishedCommand,
                $"image {Name} ends in FF FF, but no <CR> followed",
                "end a type U image with a raw <CR>"
            )
            : new(
                DiagnosticCodes.UnfinishedCommand,
                $"image {Name} stopped after {reader.Length} bytes, before the end that its data announces",
                "send the whole file unchanged, and send <SOH>D first if immediate commands are on"
            );

    private (Command?, Problem?) PushDigit(byte digit, Position at)
    {
        var value = Octet.HexValue(digit);
        if (value < 0 && shown.Count == 1 && ForeignPictures.KindStartedBy([digit]) is { } kind)
        {
            return RefuseForeign(kind);
        }

        if (value < 0)
        {
            return Refuse(
                $"{Notation.Quote(digit)} is not a hex digit",
                "send two hex digits for each byte, or use type B for 8-bit data"
                    + (shown.Count <= 2 ? "; the A after <STX>I is no memory module, as it is in Datamax DPL" : "")
            );
        }

        if (digit >= 'a')
        {
            lowercase ??= at;
        }

        if (highDigit is not { } high)
        {
            highDigit = value;
            return default;
        }

        highDigit = null;
        return PushByte((byte)((high << 4) | value));
    }

    private (Command?, Problem?) PushByte(byte value)
    {
        if (reader.Push(value) is { } error)
        {
            return ForeignPictures.KindStartedBy(reader.File) is { } kind
                ? RefuseForeign(kind)
                : Refuse(error, reader.Advice);
        }

        // Type U still needs its CR.
        var hasEnded = reader.IsComplete && reader.Format != ImageFormat.U;
        return hasEnded ? (Finish(), null) : default;
    }

    private ImageCommand Finish() => new(header, start, [.. shown], reader, lowercase) { Warning = Warning };

    private (Command?, Problem?) RefuseForeign(string kind) =>
        Refuse($"the data starts like a {kind} file, which the printer cannot read", ForeignPictures.Cure);

    private (Command?, Problem?) Refuse(string cause, string fix) =>
        (null, new(DiagnosticCodes.InvalidImage, $"in image {Name}, {cause}", fix));
}
