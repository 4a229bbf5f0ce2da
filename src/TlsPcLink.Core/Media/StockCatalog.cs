using System.Globalization;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Media;

/// <summary>Finds stock by part number, size or touch cell.</summary>
internal static class StockCatalog
{
    private const string CellPrefix = "cell:";
    private const string Forms =
        "use PTL-32-423, PTL-38, PTLTB-400-240, a size (1x0.5in, 25x12mm, 200x100dots), "
        + "a continuous width (0.5in) or cell:HEX";

    public static IReadOnlyList<Stock> Known { get; } =
    [Stock.Default, Stock.OfSize("PTL-38", 380, 806), Stock.OfSize("PTLTB-400-240", 48, null)];

    public static Stock Find(string media, PrinterModel model)
    {
        media = media.Trim();
        var stock = Known.FirstOrDefault(known => known.Name.Equals(media, StringComparison.OrdinalIgnoreCase));
        var isCell = media.StartsWith(CellPrefix, StringComparison.OrdinalIgnoreCase);
        stock ??= isCell ? FromCell(media) : FromSize(media, model);
        Check(media, stock.Width, stock.IsContinuous ? null : stock.Length, model);
        return stock;
    }

    private static Stock FromCell(string media)
    {
        var hex = media[CellPrefix.Length..];
        return hex.Length == 2 * Stock.CellBytes && hex.All(char.IsAsciiHexDigit)
            ? new Stock(media, Convert.FromHexString(hex))
            : throw new SetupException(
                "A touch cell is 64 hex digits after cell:; use what <STX>V returns, without the feedback character."
            );
    }

    private static Stock FromSize(string media, PrinterModel model)
    {
        var size = string.Concat(media.ToLowerInvariant().Where(character => !char.IsWhiteSpace(character)));
        var numbers = size.AsSpan().TrimEnd("abcdefghijklmnopqrstuvwxyz").ToString();
        var unit = size[numbers.Length..];
        var unitsPerInch = unit switch
        {
            "in" => 1m,
            "mm" => 25.4m,
            "dots" => model.DotsPerInch,
            _ => throw Unknown(media),
        };
        var sides = Array.ConvertAll(numbers.Split('x'), ToDots);
        int? length = sides.Length switch
        {
            1 => null,
            2 => sides[1],
            _ => throw Unknown(media),
        };
        Check(media, sides[0], length, model);
        return Stock.OfSize(size, sides[0], length);

        int ToDots(string side)
        {
            var isNumber = decimal.TryParse(
                side,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var value
            );
            if (!isNumber || value >= 1_000_000)
            {
                throw Unknown(media);
            }

            return (int)Math.Round(value * model.DotsPerInch / unitsPerInch, MidpointRounding.AwayFromZero);
        }
    }

    private static void Check(string media, int width, int? length, PrinterModel model)
    {
        if (width < 1 || width > model.HeadWidthDots)
        {
            throw new SetupException(
                $"Media '{media}' is {width} dots wide, but the head prints 1 to {model.HeadWidthDots}; "
                    + "choose narrower media (a size has its width first)."
            );
        }

        if (length is < 1 or > Limits.LabelLengthDots)
        {
            throw new SetupException(
                $"Media '{media}' is {length} dots long; use a length of 1 to {Limits.LabelLengthDots} dots, "
                    + "or a width alone for continuous media."
            );
        }
    }

    private static SetupException Unknown(string media) =>
        new($"Unknown media '{Notation.Printable(media)}'; {Forms}.");
}
