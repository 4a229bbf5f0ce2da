using System.Buffers;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Explaining;

/// <summary>What the replies to each command can look like. They may come from a real printer, in any state.</summary>
internal static class ReplyShapes
{
    // The places in a status of the flags that show no fault.
    public const int BatchFlag = 3;
    public const int BusyFlag = 4;
    public const int PauseFlag = 5;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>
    /// Whether a command that got <paramref name="known"/> on one printer can get <paramref name="other"/> on a printer
    /// with other images, settings, faults or media.
    /// </summary>
    public static bool CanAlsoGet(Verb verb, byte known, byte other)
    {
        var dependingOnState = verb switch
        {
            Verb.PrintStored => "CDH678ABEFG"u8,
            Verb.EndAndPrint or Verb.PrintTestLabel => "CH678ABEFG"u8,
            Verb.FeedLabel => "0678ABEF"u8,
            Verb.FeedToCut => "J678ABEF"u8,
            Verb.SendTouchCell or Verb.SendTouchCellHex => "0E"u8,
            Verb.StoreImage => "034"u8,
            Verb.ReplaceField => "0I"u8,
            Verb.SetLength or Verb.SetGap => "02"u8,
            _ => [],
        };
        return other == known || (dependingOnState.Contains(known) && dependingOnState.Contains(other));
    }

    /// <summary>The feedback for a command that has worked. Null if it gets none.</summary>
    public static Feedback? OfSuccess(Command command) =>
        command switch
        {
            { Text: [Octet.Soh, ..] } and not BadCommand => null,
            { Verb: Verb.FeedbackOn or Verb.FeedbackOff or Verb.Extended or Verb.BeginImage } => null,
            { Verb: Verb.EnableImmediate } => Feedback.ImmediateCommandsEnabled,
            { Verb: Verb.FeedToCut } => Feedback.FeedToCutComplete,
            { IsPrint: true } => Feedback.PrintingComplete,
            _ => Feedback.NoError,
        };

    /// <summary>Whether the command's reply starts with a line that CR ends.</summary>
    public static bool ReturnsLine(Verb verb) =>
        verb is Verb.SendStatus or Verb.SendBatchQuantity or Verb.SendVersion or Verb.Reset or Verb.Panel;

    /// <summary>The length of the touch cell as this command returns it. 0 for any other command.</summary>
    public static int TouchCellLength(Verb verb) =>
        verb switch
        {
            Verb.SendTouchCell => Stock.CellBytes,
            Verb.SendTouchCellHex => 2 * Stock.CellBytes,
            _ => 0,
        };

    /// <summary>Where this command's data has the roll's count. Empty if it returns no touch cell.</summary>
    public static Range RollCountIn(Verb verb)
    {
        var bytesPerByte = TouchCellLength(verb) / Stock.CellBytes;
        return (Stock.CountAt * bytesPerByte)..((Stock.CountAt + sizeof(ushort)) * bytesPerByte);
    }

    /// <summary>
    /// Each place where a reply to <c>&lt;STX&gt;WG</c> at the start of these bytes could end. There can be several,
    /// because an image may be named like the last line, <c>MEM 1234</c>.
    /// </summary>
    /// <param name="bytes">What the printer has sent so far.</param>
    /// <param name="couldGoOn">True if more bytes could add another place.</param>
    public static List<int> DirectoryEnds(ReadOnlySpan<byte> bytes, out bool couldGoOn)
    {
        var ends = new List<int>();
        var at = 0;
        while (bytes[at..].IndexOf(Octet.Cr) is var length and >= 0)
        {
            var line = bytes.Slice(at, length);
            at += length + 1;
            if (IsFreeMemoryLine(line))
            {
                ends.Add(at);
            }

            if (line.Length is 0 or > Limits.ImageNameBytes)
            {
                couldGoOn = false;
                return ends;
            }
        }

        // The longest line has "MEM " and eight digits.
        couldGoOn = bytes.Length - at <= 12;
        return ends;
    }

    private static bool IsFreeMemoryLine(ReadOnlySpan<byte> line) =>
        line.Length >= 8 && line.StartsWith("MEM "u8) && !line[4..].ContainsAnyExcept(HexDigits);
}
