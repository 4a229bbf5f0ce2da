using System.Collections.Immutable;

namespace TlsPcLink.Core;

/// <summary>One character's box in a font, in dots. The baseline counts from the top.</summary>
internal sealed record FontCell(int Width, int Height, int Baseline);

internal enum Unit
{
    HundredthInch,
    TenthMillimetre,
}

/// <summary>Every hardware number that is assumed rather than documented. A model file overrides them.</summary>
internal sealed record PrinterModel
{
    public static PrinterModel Default { get; } = new();

    public int DotsPerInch { get; init; } = 203;
    public int HeadWidthDots { get; init; } = 384;
    public int ImageMemoryBytes { get; init; } = 40_960;
    public int MaxImageSideDots { get; init; } = 4_096;
    public int MaxFields { get; init; } = 1_000;
    public int ReceiveBufferBytes { get; init; } = 65_536;
    public TimeSpan SerialTimeout { get; init; } = TimeSpan.FromSeconds(2);
    public double InchesPerSecond { get; init; } = 0.5;
    public int Code39NarrowDots { get; init; } = 2;
    public int Code39WideDots { get; init; } = 4;
    public int Code39GapDots { get; init; } = 2;
    public int Code128ModuleDots { get; init; } = 2;

    /// <summary>
    /// The guide says that <c>Rnnnn</c> moves fields "above", which it may have inherited from Datamax.
    /// </summary>
    public bool RowOffsetMovesUp { get; init; } = true;

    public ImmutableArray<FontCell> Fonts { get; init; } =
    [
        new(7, 13, 10),
        new(8, 15, 11),
        new(10, 19, 14),
        new(11, 21, 15),
        new(15, 28, 21),
        new(16, 30, 22),
        new(18, 34, 25),
        new(21, 40, 29),
        new(23, 43, 32),
        new(28, 53, 39),
        new(33, 62, 46),
        new(38, 72, 53),
        new(43, 81, 60),
        new(47, 89, 65),
        new(60, 113, 83),
        new(76, 144, 106),
        new(86, 162, 119),
        new(94, 178, 131),
        new(121, 228, 168),
    ];

    /// <summary>Six inches: the longest label on continuous media.</summary>
    public int LongestLabelDots => 6 * DotsPerInch;

    /// <summary>Converts one value on its own, rounding half up.</summary>
    public int ToDots(int value, Unit unit)
    {
        var perInch = unit == Unit.HundredthInch ? 100 : 254;
        return ((value * DotsPerInch) + (perInch / 2)) / perInch;
    }

    public TimeSpan TimeToMove(int dots) => TimeSpan.FromSeconds(dots / (InchesPerSecond * DotsPerInch));
}
