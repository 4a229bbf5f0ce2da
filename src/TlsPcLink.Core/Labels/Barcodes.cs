namespace TlsPcLink.Core.Labels;

/// <summary>What each symbology can hold, and how long its barcode is. The rasterizer draws the bars.</summary>
internal static class Barcodes
{
    /// <summary>In the order of their check values. The start and stop character comes last, and has none.</summary>
    public static ReadOnlySpan<byte> Code39Characters => "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%*"u8;

    public static bool Holds(FieldType type, byte value) =>
        type == FieldType.Code128 ? value is >= 32 and <= 127 : Code39Characters.Contains(value);

    public static int Length(FieldType type, int characters, PrinterModel model)
    {
        if (type == FieldType.Code128)
        {
            // Start, data and check symbols have 11 modules, and the stop symbol 13.
            return (((characters + 2) * 11) + 13) * model.Code128ModuleDots;
        }

        // Start and stop are added, and perhaps a check character. Each has six narrow and three wide elements.
        var symbols = characters + (type == FieldType.Code39WithCheck ? 3 : 2);
        var symbolDots = (6 * model.Code39NarrowDots) + (3 * model.Code39WideDots);
        return (symbols * symbolDots) + ((symbols - 1) * model.Code39GapDots);
    }

    /// <summary>The blank that a scanner needs before and after the bars: ten narrow elements.</summary>
    public static int QuietZone(FieldType type, PrinterModel model) =>
        10 * (type == FieldType.Code128 ? model.Code128ModuleDots : model.Code39NarrowDots);
}
