using TlsPcLink.Core;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>One band of a measuring label: a black mark beside a scale in dots.</summary>
/// <param name="Number">It is printed at the band's end.</param>
/// <param name="Expected">Where the mark ends if the model is right.</param>
/// <param name="Record">The record that prints the mark, with <c>@</c> in place of its row and column.</param>
/// <param name="Apply">Gives the model for a reading. Null if there can be no such reading.</param>
internal sealed record Gauge(int Number, int Expected, string Record, Func<PrinterModel, int, PrinterModel?> Apply)
{
    /// <summary>The name of a stored black square.</summary>
    public const string Block = "BLOCK";

    public const int BlockDots = 8;

    /// <summary>Where the mark begins, in tenths of a millimetre.</summary>
    public int Start { get; init; }

    /// <summary>The number of the bar whose end counts. Null for the last.</summary>
    public int? Bar { get; init; }

    /// <summary>Label commands that go before the record.</summary>
    public string[] Before { get; init; } = ["A1"];

    public string[] After { get; init; } = [];

    /// <summary>Its number follows from its reading only if the gauge before it was read too.</summary>
    public bool NeedsPrevious { get; init; }

    /// <summary>The model file's key.</summary>
    public required string Key { get; init; }
}

/// <summary>The gauges of one label. On a vertical one the scales run downwards.</summary>
internal sealed record GaugeSet(string Title, bool IsVertical, Gauge[] Gauges);

/// <summary>The numbers that only the eye can see, and how each follows from a reading.</summary>
internal static class Gauges
{
    private const int Inch = 254;
    private const int ModulesOfOneCharacter = 46;

    /// <summary>The first gives the resolution, by which the others are laid out.</summary>
    public static Func<PrinterModel, GaugeSet>[] Sets => [Bars, Widths, Heights, Baselines];

    private static GaugeSet Bars(PrinterModel model)
    {
        const string Code39 = "1a00012@1";
        var narrow = model.Code39NarrowDots;
        var wide = model.Code39WideDots;

        // Code 39 starts with a narrow bar, a wide space and a narrow bar. This one has three symbols and two gaps.
        Gauge[] gauges =
        [
            new(1, model.DotsPerInch + Gauge.BlockDots, $"1Y00000@{Gauge.Block}", WithResolution)
            {
                Key = "dotsPerInch",
                Start = Inch,
            },
            new(2, narrow, Code39, WithNarrow) { Key = "code39NarrowDots", Bar = 1 },
            new(3, (2 * narrow) + wide, Code39, WithWide)
            {
                Key = "code39WideDots",
                NeedsPrevious = true,
                Bar = 2,
            },
            new(4, (3 * SymbolDots(model)) + (2 * model.Code39GapDots), Code39, WithGap)
            {
                Key = "code39GapDots",
                NeedsPrevious = true,
            },
            new(5, ModulesOfOneCharacter * model.Code128ModuleDots, "1c00012@1", WithModule)
            {
                Key = "code128ModuleDots",
            },
        ];
        return new GaugeSet("resolution and bars", IsVertical: false, gauges);
    }

    // An inverted space is a black box of the cell's size.
    private static GaugeSet Widths(PrinterModel model) =>
        new(
            "font widths",
            IsVertical: false,
            ForFonts(model, "width", ' ', cell => cell.Width, (cell, dots) => cell with { Width = dots })
        );

    private static GaugeSet Heights(PrinterModel model)
    {
        const int Row = 150;
        const int Offset = 100;
        int EndIf(bool isUp) =>
            model.ToDots(Row, Unit.TenthMillimetre)
            + ((isUp ? -1 : 1) * model.ToDots(Offset, Unit.TenthMillimetre))
            + Gauge.BlockDots;

        var direction = new Gauge(
            model.Fonts.Length + 1,
            EndIf(model.RowOffsetMovesUp),
            $"1Y00000@{Gauge.Block}",
            (before, dots) =>
                before with
                {
                    RowOffsetMovesUp = Math.Abs(dots - EndIf(true)) < Math.Abs(dots - EndIf(false)),
                }
        )
        {
            Key = "rowOffsetDirection",
            Start = Row,
            Before = ["A1", $"R{Offset:0000}"],
            After = ["R0000"],
        };
        var heights = ForFonts(
            model,
            "height",
            ' ',
            cell => cell.Height,
            (cell, dots) => cell with { Height = dots, Baseline = Math.Min(cell.Baseline, dots) }
        );
        return new GaugeSet("font heights and the direction of R", IsVertical: true, [.. heights, direction]);
    }

    // The left foot of an A stands on the baseline, at the very edge of its cell.
    private static GaugeSet Baselines(PrinterModel model) =>
        new(
            "font baselines",
            IsVertical: true,
            ForFonts(model, "baseline", 'A', cell => cell.Baseline, (cell, dots) => cell with { Baseline = dots })
        );

    private static Gauge[] ForFonts(
        PrinterModel model,
        string part,
        char text,
        Func<FontCell, int> get,
        Func<FontCell, int, FontCell> set
    )
    {
        return [.. model.Fonts.Select((cell, index) => ForFont(index + 1, cell))];

        Gauge ForFont(int font, FontCell cell) =>
            new(font, get(cell), $"1900{font:000}@{text}", (before, dots) =>
                WithCell(before, font, set(before.Fonts[font - 1], dots))
            )
            {
                Key = $"fonts.{font}.{part}",
                Before = [text == ' ' ? "A5" : "A1"],
            };
    }

    private static int SymbolDots(PrinterModel model) => (6 * model.Code39NarrowDots) + (3 * model.Code39WideDots);

    private static PrinterModel? WithCell(PrinterModel model, int font, FontCell cell) =>
        cell is { Width: > 0, Baseline: > 0 } && cell.Baseline <= cell.Height
            ? model with
            {
                Fonts = model.Fonts.SetItem(font - 1, cell),
            }
            : null;

    private static PrinterModel? WithResolution(PrinterModel model, int dots) =>
        dots - Gauge.BlockDots is >= 50 and <= 1200 ? model with { DotsPerInch = dots - Gauge.BlockDots } : null;

    private static PrinterModel? WithNarrow(PrinterModel model, int dots) =>
        dots is >= 1 and <= 20 ? model with { Code39NarrowDots = dots } : null;

    private static PrinterModel? WithWide(PrinterModel model, int dots) =>
        dots - (2 * model.Code39NarrowDots) is <= 60 and var wide && wide > model.Code39NarrowDots
            ? model with
            {
                Code39WideDots = wide,
            }
            : null;

    private static PrinterModel? WithGap(PrinterModel model, int dots) =>
        dots - (3 * SymbolDots(model)) is >= 2 and <= 120 and var gaps && gaps % 2 == 0
            ? model with
            {
                Code39GapDots = gaps / 2,
            }
            : null;

    private static PrinterModel? WithModule(PrinterModel model, int dots) =>
        (int)Math.Round((double)dots / ModulesOfOneCharacter) is >= 1 and <= 20 and var module
            ? model with
            {
                Code128ModuleDots = module,
            }
            : null;
}
