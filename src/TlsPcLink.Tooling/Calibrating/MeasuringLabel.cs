using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>
/// Lays gauges out in bands. Each has a scale, then its mark, then a line that ends where the mark is expected to. All
/// but the marks are images. Scales and lines are opaque, and so trim the mark before them, however large that is.
/// </summary>
internal sealed class MeasuringLabel
{
    // Across a band, in dots from its start.
    private const int ScaleDots = 4;
    private const int MarkFrom = 5;
    private const int MarkTo = 10;
    private const int LineDots = 2;
    public const int Pitch = 14;

    private const int NumeralsDots = 13;
    private const int NumeralEvery = 50;
    private const int CaptionDots = 3 * DotImages.DigitWidth;
    private const int LongestSide = 512;
    private const int FieldsPerBand = 4;
    private const int OverheadBytes = 16;

    private readonly PrinterModel model;
    private readonly Stock stock;
    private readonly int pitch;

    /// <summary>Gauges for which the label, or the printer, has no room are left out.</summary>
    public MeasuringLabel(GaugeSet set, PrinterModel model, Stock stock)
    {
        this.model = model;
        this.stock = stock;
        Title = set.Title;
        IsVertical = set.IsVertical;
        var length = Dialogue.LabelLength(stock, model);
        var along = IsVertical ? length : stock.Width;
        var across = IsVertical ? stock.Width : length;
        ScaleLength = (Math.Min(along, LongestImage) / 8 * 8) - CaptionDots;

        // Few bands get more room, which they need while the resolution is not known.
        pitch = set.Gauges.Length < 8 ? 2 * Pitch : Pitch;
        var bands = Math.Min((across - NumeralsDots) / pitch, (model.MaxFields - 1) / FieldsPerBand);
        Gauges = [.. set.Gauges.Where(gauge => gauge.Expected < ScaleLength).Take(bands)];
    }

    public string Title { get; }

    public bool IsVertical { get; }

    public int ScaleLength { get; }

    public Gauge[] Gauges { get; }

    /// <summary>It has a gauge, and the printer's memory holds its images.</summary>
    public bool Fits =>
        Gauges.Length > 0 && Images().Sum(hex => (hex.Length / 2) + OverheadBytes) <= model.ImageMemoryBytes;

    private int LongestImage => Math.Min(model.MaxImageSideDots / 8 * 8, LongestSide);

    /// <summary>Each gets one feedback character. The label is then ready for <c>&lt;STX&gt;G</c>.</summary>
    public IEnumerable<string> Commands()
    {
        var records = new List<string>();
        foreach (var (band, gauge) in Gauges.Index())
        {
            var mark = gauge.Record.Replace("@", Place(gauge.Start, StartOf(band, MarkFrom)), StringComparison.Ordinal);
            records.AddRange(["A3", $"1Y00000{Place(0, StartOf(band))}SCALE"]);
            records.AddRange([.. gauge.Before, mark, .. gauge.After]);
            records.AddRange(["A3", $"1Y00000{Place(0, StartOf(band, MarkTo))}LINE{band}"]);
            records.AddRange(["A2", $"1Y00000{Place(0, StartOf(band, 2))}NAME{band}"]);
        }

        records.Add($"1Y00000{Place(0, 0)}NUMERALS");
        return ["<STX>Q", "<STX>m", .. Images(), "<STX>L", .. records.Select(line => $"{line}<CR>"), "X"];
    }

    /// <summary>The label as the emulator prints it.</summary>
    public PrintedLabel Draw()
    {
        var journal = new Journal(Retention.Library);
        var printer = new VirtualPrinter(
            new PrinterSetup { Model = model, Stock = stock },
            VirtualPrinter.StoreIn(null),
            Drawing.Png,
            journal
        );
        printer.Send(Dialogue.ToBytes($"{Dialogue.KnownSettings}{string.Concat(Commands())}<STX>G"));
        printer.Finish();
        return journal.Labels.ToArray()[0];
    }

    /// <summary>Where a band begins across the label, in dots.</summary>
    public int DotsBefore(int band) => model.ToDots(StartOf(band), Unit.TenthMillimetre);

    // Every second dot has a tick. Each tenth is longer, and each fiftieth longest.
    private static bool IsOnScale(int along, int across) =>
        across < ScaleDots
        && along
            % (
                across switch
                {
                    0 => NumeralEvery,
                    1 => 10,
                    _ => 2,
                }
            )
            == 0;

    /// <summary>In tenths of a millimetre.</summary>
    private int StartOf(int band, int dots = 0) =>
        (int)Math.Round((NumeralsDots + (band * pitch) + dots) * 254.0 / model.DotsPerInch);

    private string Place(int along, int across) =>
        IsVertical ? $"{along:0000}{across:0000}" : $"{across:0000}{along:0000}";

    private IEnumerable<string> Images()
    {
        yield return DotImages.Store(Gauge.Block, Gauge.BlockDots, Gauge.BlockDots, (_, _) => true);
        yield return Image("SCALE", ScaleLength, 2 * Pitch, IsOnScale);
        yield return Numbers("NUMERALS", ScaleLength + CaptionDots, IsInNumeral);
        foreach (var (band, gauge) in Gauges.Index())
        {
            // After the last band, nothing else trims a large mark.
            var breadth = band < Gauges.Length - 1 ? 2 * Pitch : LongestImage;
            yield return Image($"LINE{band}", ScaleLength, breadth, (along, across) =>
                along < gauge.Expected && across is >= 1 and <= LineDots
            );
            yield return Numbers($"NAME{band}", ScaleLength + CaptionDots, (x, y) =>
                DotImages.IsInNumber(gauge.Number, x - ScaleLength - 4, y)
            );
        }
    }

    private bool IsInNumeral(int x, int y)
    {
        var numeral = x / NumeralEvery * NumeralEvery;
        return numeral < ScaleLength && DotImages.IsInNumber(numeral, x - numeral, y);
    }

    // Beside a vertical scale they are turned, and not mirrored.
    private string Numbers(string name, int length, Func<int, int, bool> isInk) =>
        Image(name, length, DotImages.DigitHeight, (x, y) => isInk(x, IsVertical ? DotImages.DigitHeight - 1 - y : y));

    private string Image(string name, int length, int breadth, Func<int, int, bool> isInk) =>
        IsVertical
            ? DotImages.Store(name, breadth, length, (x, y) => isInk(y, x))
            : DotImages.Store(name, length, breadth, isInk);
}
