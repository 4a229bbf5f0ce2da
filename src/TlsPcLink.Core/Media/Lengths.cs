using System.Globalization;

namespace TlsPcLink.Core.Media;

/// <summary>Lengths as people type them: <c>0.5in</c>, <c>12,5 mm</c>, <c>1"</c>, <c>100dots</c>.</summary>
internal static class Lengths
{
    private static readonly (string Typed, string Plain)[] Spellings =
    [
        ("inches", "in"),
        ("inch", "in"),
        ("''", "in"),
        ("\"", "in"),
        ("”", "in"),
        ("″", "in"),
        ("×", "x"),
        ("*", "x"),
    ];

    /// <summary>The text in small letters, with no blanks, and with one spelling of each unit and of "by".</summary>
    public static string Tidy(string text) =>
        Spellings.Aggregate(
            string.Concat(text.ToLowerInvariant().Where(character => !char.IsWhiteSpace(character))),
            (tidy, spelling) => tidy.Replace(spelling.Typed, spelling.Plain, StringComparison.Ordinal)
        );

    /// <summary>The letters that end a tidy length.</summary>
    public static string UnitOf(string length) =>
        length[length.AsSpan().TrimEnd("abcdefghijklmnopqrstuvwxyz").Length..];

    /// <summary>A tidy length in dots. Null if it is not a number and a unit.</summary>
    public static int? ToDots(string length, PrinterModel model)
    {
        var unit = UnitOf(length);
        var number = length[..^unit.Length];
        decimal? unitsPerInch = unit switch
        {
            "in" => 1m,
            "mm" => 25.4m,
            "cm" => 2.54m,

            // Dots have no fractions, so a comma there could only mark thousands.
            "dots" when !number.Contains(',', StringComparison.Ordinal) => model.DotsPerInch,
            _ => null,
        };
        var isNumber = decimal.TryParse(
            number.Replace(',', '.'),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && value < 1_000_000 && unitsPerInch is { } perInch
            ? (int)Math.Round(value * model.DotsPerInch / perInch, MidpointRounding.AwayFromZero)
            : null;
    }
}
