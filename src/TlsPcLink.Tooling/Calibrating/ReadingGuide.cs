using System.Text;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>An SVG picture of a measuring label, with the place to read in each band ringed and enlarged.</summary>
internal static class ReadingGuide
{
    // In pixels, unless the name says dots.
    private const int Margin = 20;
    private const int Top = 110;
    private const int LabelZoom = 2;
    private const int DetailZoom = 8;
    private const int DetailDots = 24;
    private const int TileSide = (DetailDots * DetailZoom) + 50;
    private const int TilesInRow = 4;

    public static string ToSvg(MeasuringLabel label)
    {
        var picture = label.Draw();
        var tilesLeft = (2 * Margin) + (picture.Width * LabelZoom);
        var tileHeight = label.IsVertical ? TileSide : (MeasuringLabel.Pitch * DetailZoom) + 60;
        var rows = (label.Gauges.Length + TilesInRow - 1) / TilesInRow;
        var width = tilesLeft + (TilesInRow * TileSide);
        var height = Top + Math.Max(picture.Height * LabelZoom, rows * tileHeight) + Margin;
        var svg = new StringBuilder(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif">
            <defs><image id="label" width="{picture.Width}" height="{picture.Height}" style="image-rendering:pixelated"
              href="data:image/png;base64,{Convert.ToBase64String(picture.Png)}"/></defs>
            <rect width="{width}" height="{height}" fill="#e8e8e8"/>
            <text x="{Margin}" y="32" font-size="22">The label for {label.Title}, as the emulator prints it</text>
            <text x="{Margin}" y="58">Find each ringed place on your label.
              The thick mark should end where the thin line ends.</text>
            <text x="{Margin}" y="80">If it does not, read its end on the scale.
              There is a tick at every second dot, and a longer one at every tenth.</text>
            <use href="#label" transform="translate({Margin} {Top}) scale({LabelZoom})"/>

            """
        );
        for (var band = 0; band < label.Gauges.Length; band++)
        {
            var tile = (X: tilesLeft + (band % TilesInRow * TileSide), Y: Top + (band / TilesInRow * tileHeight));
            svg.Append(Ring(label, band)).Append(Detail(label, band, tile));
        }

        return svg.Append("</svg>\n").ToString();
    }

    private static (int X, int Y) Turn(MeasuringLabel label, int along, int across) =>
        label.IsVertical ? (across, along) : (along, across);

    private static string Ring(MeasuringLabel label, int band)
    {
        var (x, y) = Turn(label, label.Gauges[band].Expected, label.DotsBefore(band) + (MeasuringLabel.Pitch / 2));
        return $"""
            <circle cx="{Margin + (x * LabelZoom)}" cy="{Top + (y * LabelZoom)}" r="13" fill="none" stroke="#d00"/>

            """;
    }

    private static string Detail(MeasuringLabel label, int band, (int X, int Y) tile)
    {
        var gauge = label.Gauges[band];
        var from = Math.Max(gauge.Expected - (DetailDots / 2), 0);
        var (x, y) = Turn(label, from, label.DotsBefore(band));
        var (width, height) = Turn(label, DetailDots, MeasuringLabel.Pitch);
        var (endX, endY) = Turn(label, gauge.Expected, label.DotsBefore(band));
        var what = gauge.Bar is { } bar ? $"bar {bar} ends" : "the mark ends";
        return $"""
            <text x="{tile.X}" y="{tile.Y + 14}">Band {gauge.Number}: {what} at {gauge.Expected}</text>
            <svg x="{tile.X}" y="{tile.Y + 24}" width="{width * DetailZoom}" height="{height * DetailZoom}"
              viewBox="{x} {y} {width} {height}"><use href="#label"/>
              <path d="M{endX} {endY}{(label.IsVertical ? 'h' : 'v')}{MeasuringLabel.Pitch}"
                stroke="#d00" stroke-width="0.25"/></svg>

            """;
    }
}
