using System.Globalization;
using System.Text;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Explaining;

/// <summary>Replies in plain words. They may come from a real printer, so their bytes may be anything.</summary>
internal static class ReplyWords
{
    private static readonly string[] Flags =
    [
        "head open",
        "out of labels",
        "out of ribbon",
        "printing a batch",
        "busy printing",
        "paused",
        "touch cell error",
        "low battery",
    ];

    public static bool IsError(byte feedback) => !"05CJ"u8.Contains(feedback);

    /// <summary>Null if the printer has no such feedback character.</summary>
    public static string? OfFeedback(byte feedback) =>
        (Feedback)feedback switch
        {
            Feedback.NoError => "no error",
            Feedback.SerialTimeout => "serial timeout",
            Feedback.CommandError => "command error",
            Feedback.MemoryFull => "memory full",
            Feedback.ImageExists => "image exists, not stored",
            Feedback.ImmediateCommandsEnabled => "immediate commands enabled",
            Feedback.OutOfLabels => "out of labels",
            Feedback.PrintheadOpen => "printhead open",
            Feedback.OutOfRibbon => "out of ribbon",
            Feedback.BatteryCellShorted => "battery cell shorted",
            Feedback.LowBattery => "low battery",
            Feedback.PrintingComplete => "printing complete",
            Feedback.NoLabelFormat => "no label format to print",
            Feedback.TouchCellUnreadable => "touch cell unreadable",
            Feedback.MediaChanged => "media has changed",
            Feedback.PrintheadTooHot => "printhead too hot",
            Feedback.ErrorBuildingLabel => "error building the label",
            Feedback.FieldError => "field error",
            Feedback.FeedToCutComplete => "feed to cut complete",
            _ => null,
        };

    /// <summary>
    /// The data that a command returned, without its feedback character. Null if it is not what that command returns.
    /// </summary>
    public static string? OfData(Verb verb, ReadOnlySpan<byte> data)
    {
        var text = Encoding.Latin1.GetString(data);
        var line = text.EndsWith('\r') ? text[..^1] : null;
        return verb switch
        {
            Verb.SendStatus when line is { Length: 8 } && line.All(flag => flag is 'Y' or 'N') => "status: "
                + string.Join(", ", Flags.Where((_, i) => line[i] == 'Y').DefaultIfEmpty("ready")),
            Verb.SendBatchQuantity when line is { Length: 4 } && line.All(char.IsAsciiDigit) =>
                $"labels left in the batch: {Octet.Number(data[..4])}",
            Verb.SendVersion or Verb.Reset or Verb.Panel when line is not null => "the version line",
            Verb.SendTouchCell or Verb.SendTouchCellHex when StockIn(verb, data) is { } stock => TouchCell(stock),
            Verb.ListImages when line is not null => Directory(line.Split('\r')),
            _ => null,
        };
    }

    /// <summary>Null unless the data is a touch cell.</summary>
    public static int? RollCountOf(Verb verb, ReadOnlySpan<byte> data) => StockIn(verb, data)?.Count;

    private static Stock? StockIn(Verb verb, ReadOnlySpan<byte> data) =>
        verb switch
        {
            Verb.SendTouchCell when data.Length == Stock.CellBytes => new Stock("", data.ToArray()),
            Verb.SendTouchCellHex
                when data.Length == 2 * Stock.CellBytes && Encoding.Latin1.GetString(data).All(char.IsAsciiHexDigit) =>
                new Stock("", Convert.FromHexString(data)),
            _ => null,
        };

    private static string TouchCell(Stock stock)
    {
        return $"touch cell: {stock.Count} labels left, "
            + (
                stock.IsContinuous
                    ? $"continuous, {stock.Width} dots wide"
                    : $"notched, {stock.Width} x {stock.Length} dots"
            );
    }

    private static string? Directory(string[] lines) =>
        lines[^1].StartsWith("MEM ", StringComparison.Ordinal)
        && int.TryParse(lines[^1].AsSpan(4), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var free)
            ? $"images stored: {lines.Length - 1}; bytes free: {free}"
            : null;
}
