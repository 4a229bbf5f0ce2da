using System.Globalization;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Explaining;

/// <summary>Commands in plain words.</summary>
internal static class CommandWords
{
    /// <summary>The command's bytes in the notation, shortened.</summary>
    public static string Spell(Command command, ErrorRun? run = null) =>
        command switch
        {
            ImageCommand image => Notation.Write(image.Text.AsSpan(0, Math.Min(image.Text.Length, 6))) + "...",
            _ => Notation.Shorten(run?.Text ?? command.Text, 48),
        };

    public static string Describe(Command command, Unit unit) =>
        command.Verb switch
        {
            Verb.Reset => "go back to the power-up state",
            Verb.SendStatus => "ask for the status",
            Verb.TogglePause => "pause, or resume",
            Verb.CancelBatch => "cancel the batch",
            Verb.DisableImmediate => "turn immediate commands off",
            Verb.SendBatchQuantity => "ask how many labels of the batch are left",
            Verb.UnknownImmediate => "unknown immediate command, dropped",
            Verb.IgnoredImmediate => "immediate commands are off, so this is dropped",
            Verb.FeedbackOn => "turn feedback on",
            Verb.FeedbackOff => "turn feedback off",
            Verb.SetHeat => $"set the heat offset to {Signed(command)}",
            Verb.StopFeedingToCut => "stop feeding to the cut after printing",
            Verb.FeedToCut => "feed to the cut, now and after every print",
            Verb.SetQuantity or Verb.SetQuantityBare or Verb.SetFormatQuantity =>
                $"set the quantity to {command.Value}",
            Verb.FeedLabel => "feed one label",
            Verb.SetCutStop => $"set the cut stop to {Signed(command)} dots",
            Verb.PrintStored => "print the stored format",
            Verb.EnableImmediate => "turn immediate commands on",
            Verb.Extended => "extended command, which does nothing",
            Verb.BeginFormat => "begin a label format",
            Verb.UseMetric => "measure in tenths of a millimetre",
            Verb.UseInches => "measure in hundredths of an inch",
            Verb.ShiftDown => $"shift all printing down by {Signed(command)} dots",
            Verb.ShiftRight => $"shift all printing right by {Signed(command)} dots",
            Verb.SetLength => command.Value == 0
                ? "end each label after its lowest field"
                : $"set the label length to {Length(command.Value, unit)}",
            Verb.SetGap => $"set the gap between labels to {Length(command.Value, unit)}",
            Verb.PrintTestLabel => "print the test label",
            Verb.SendTouchCell => "ask for the roll's touch cell",
            Verb.SendTouchCellHex => "ask for the roll's touch cell in hex",
            Verb.ReplaceField => $"replace the data of field {command.Value} with {Notation.Quote(command.Data.Span)}",
            Verb.SendVersion => "ask for the version",
            Verb.BeginImage =>
                $"store image {Notation.Quote(command.Data.Span)}: {FormatName(ImageTransfer.FormatOf(command))}, "
                    + (ImageTransfer.IsHex(command) ? "in hex" : "8-bit"),
            Verb.StoreImage when command is ImageCommand { Image: var image } =>
                $"image data: {image.Width} x {image.Height} dots in {image.Length} bytes",
            Verb.ListImages => "ask for the stored images and the free memory",
            Verb.DeleteImage => $"delete image {Notation.Quote(command.Data.Span)}",
            Verb.DeleteAllImages => "delete all images",
            Verb.PackMemory => "free the memory of deleted images",
            Verb.SetAttribute => $"draw the following fields as {AttributeName((FieldAttribute)command.Value)}",
            Verb.MoveRight => $"move the following fields right by {Length(command.Value, unit)}",
            Verb.MoveUp => $"set the row offset of the following fields to {Length(command.Value, unit)}",
            Verb.Step => Step(Counter.Of(command)),
            Verb.SetLabelsPerStep => $"step after every {command.Value} labels",
            Verb.AddField => Record(command.Text, command.Data.Span, unit),
            Verb.EndAndPrint => "end the format and print it",
            Verb.EndFormat => "end the format without printing",
            Verb.Rejected => "not understood",
            Verb.Unfinished => "left unfinished",
            _ => "front panel",
        };

    public static string Record(ReadOnlySpan<byte> record, ReadOnlySpan<byte> data, Unit unit)
    {
        var header = RecordHeader.Read(record);
        var size = header.Type switch
        {
            FieldType.Text => $" in font {header.Size}",
            FieldType.Image => "",
            _ => $", {Length(header.Size, unit)} high,",
        };
        var turn =
            header.Rotation == Rotation.None || header.Type == FieldType.Image
                ? ""
                : $", turned {90 * (int)header.Rotation} degrees";
        var position = $"row {Length(header.Row, unit)}, column {Length(header.Column, unit)}";
        return $"{header.TypeName} {Notation.Quote(data)}{size} at {position}{turn}";
    }

    /// <summary>The parts of a record, each with its place in it and its meaning here.</summary>
    public static (string Name, Range Bytes, string Words)[] PartsOf(Command record, Unit unit)
    {
        var header = RecordHeader.Read(record.Text);
        var size = header.Type switch
        {
            FieldType.Text => $"font {header.Size}",
            FieldType.Image => "size, which an image ignores",
            _ => $"{Length(header.Size, unit)} high",
        };
        return
        [
            (
                "rotation",
                ..1,
                header.Rotation == Rotation.None ? "upright" : $"turned {90 * (int)header.Rotation} degrees"
            ),
            ("type", 1..2, header.TypeName),
            ("unused", 2..4, "unused"),
            ("size", 4..7, size),
            ("row", 7..11, $"row {Length(header.Row, unit)}"),
            ("column", 11..RecordHeader.Length, $"column {Length(header.Column, unit)}"),
            (
                "data",
                RecordHeader.Length..(RecordHeader.Length + record.Data.Length),
                header.Type == FieldType.Image ? "the image's name" : "data"
            ),
        ];
    }

    private static string Step(Counter counter)
    {
        var part = counter.StepsLetters ? "digits and letters" : "number";
        var direction = counter.Amount < 0 ? "down" : "up";
        var fill = counter.Fill == '0' ? "" : $", filling with {Notation.Quote(counter.Fill)}";
        return $"step the last field's {part} {direction} by {Math.Abs(counter.Amount)}{fill}";
    }

    private static string Length(int value, Unit unit) =>
        unit == Unit.HundredthInch ? $"{value / 100}.{value % 100:00} in" : $"{value / 10}.{value % 10} mm";

    private static string Signed(Command command) => command.Value.ToString(CultureInfo.InvariantCulture);

    private static string AttributeName(FieldAttribute attribute) =>
        attribute switch
        {
            FieldAttribute.Xor => "XOR",
            FieldAttribute.Or => "OR",
            FieldAttribute.Opaque => "opaque",
            FieldAttribute.Inverse => "inverse",
            _ => "an unknown attribute",
        };

    private static string FormatName(ImageFormat format) =>
        format switch
        {
            ImageFormat.Bmp => "BMP",
            ImageFormat.BmpUpsideDown => "BMP, upside down",
            ImageFormat.Pcx => "PCX",
            ImageFormat.PcxUpsideDown => "PCX, upside down",
            _ => "type U",
        };
}
