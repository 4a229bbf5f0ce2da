using System.Globalization;
using System.Text;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>
/// Images that are drawn dot by dot, so that neither a printer's fonts nor its resolution can move them.
/// </summary>
internal static class DotImages
{
    public const int DigitWidth = 8;
    public const int DigitHeight = 10;

    // Each digit is three squares wide and five high, and each square has two dots to a side.
    private static readonly string[] DigitRows =
    [
        "###  #  ### ### # # ### ### ### ### ### ",
        "# # ##    #   # # # #   #     # # # # # ",
        "# #  #  ### ### ### ### ###   # ### ### ",
        "# #  #  #     #   #   # # #   # # #   # ",
        "### ### ### ###   # ### ###   # ### ### ",
    ];

    /// <summary>Whether the dot is ink in this number, whose top left is at 0, 0.</summary>
    public static bool IsInNumber(int number, int x, int y)
    {
        var digits = number.ToString(CultureInfo.InvariantCulture);
        var isInside = x >= 0 && x < digits.Length * DigitWidth && y is >= 0 and < DigitHeight;
        return isInside
            && DigitRows[y / 2][(((digits[x / DigitWidth] - '0') * DigitWidth) + (x % DigitWidth)) / 2] == '#';
    }

    /// <summary>The command that stores an image as type U, in which equal rows are sent once.</summary>
    public static string Store(string name, int width, int height, Func<int, int, bool> isInk)
    {
        var rows = Enumerable.Range(0, height).Select(y => Row(width, x => isInk(x, y))).ToList();
        var hex = new StringBuilder();
        for (var y = 0; y < rows.Count; y++)
        {
            var repeats = rows.Skip(y + 1).TakeWhile(row => row == rows[y]).Take(byte.MaxValue).Count();
            var again = repeats > 0 ? $"0000FF{repeats:X2}" : "";
            hex.Append(CultureInfo.InvariantCulture, $"80{rows[y].Length / 2:X2}{rows[y]}{again}");
            y += repeats;
        }

        return $"<STX>IAU{name}<CR>{hex}FFFF<CR>";
    }

    private static string Row(int width, Func<int, bool> isInk)
    {
        var bytes = new byte[(width + 7) / 8];
        foreach (var x in Enumerable.Range(0, width).Where(isInk))
        {
            bytes[x / 8] |= (byte)(0x80 >> (x % 8));
        }

        return Convert.ToHexString(bytes);
    }
}
