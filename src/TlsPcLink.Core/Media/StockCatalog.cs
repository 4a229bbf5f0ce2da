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
        var stock = media switch
        {
            _ when media.StartsWith(CellPrefix, StringComparison.OrdinalIgnoreCase) => FromCell(media),
            [var first, ..] when char.IsAsciiLetter(first) && media.Any(char.IsAsciiDigit) => FromPartNumber(media),
            _ => FromSize(media, model),
        };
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

    // A part number names a size and a material. Only the size matters here, so any material will do.
    private static Stock FromPartNumber(string media)
    {
        var letters = string.Concat(media.TakeWhile(char.IsAsciiLetter));
        var numbers = media[letters.Length..].Split(['-', ' ', '_', '–', '‑'], StringSplitOptions.RemoveEmptyEntries);
        static bool IsMaterial(string[] rest) =>
            rest is [] || (rest is [{ Length: 3 } code] && code.All(char.IsAsciiDigit));

        return (letters.ToUpperInvariant(), numbers) switch
        {
            ("PTL", ["32", .. var material]) when IsMaterial(material) => Known[0],
            ("PTL", ["38", .. var material]) when IsMaterial(material) => Known[1],
            ("PTLTB", [.. var material, "240"]) when IsMaterial(material) => Known[2],
            _ => throw new SetupException(
                $"Unknown media '{Notation.Printable(media)}'; give its size instead, like 1x0.5in or 25x12mm. "
                    + $"The part numbers that are known are {string.Join(", ", Known.Select(known => known.Name))}."
            ),
        };
    }

    private static Stock FromSize(string media, PrinterModel model)
    {
        var size = Lengths.Tidy(media);
        if (Lengths.UnitOf(size).Length == 0 && size.Split('x').All(side => Lengths.ToDots(side + "mm", model) > 0))
        {
            throw new SetupException(
                $"Unknown media '{Notation.Printable(media)}'; a size needs its unit, which is in, mm or dots."
            );
        }

        var sides = Array.ConvertAll(size.Split('x'), ToDots);
        int? length = sides.Length switch
        {
            1 => null,
            2 => sides[1],
            _ => throw Unknown(media),
        };
        Check(media, sides[0], length, model);
        return Stock.OfSize(size.Replace(',', '.'), sides[0], length);

        // The last unit also holds for a side that has none.
        int ToDots(string side) =>
            Lengths.ToDots(Lengths.UnitOf(side).Length > 0 ? side : side + Lengths.UnitOf(size), model)
            ?? throw Unknown(media);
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
