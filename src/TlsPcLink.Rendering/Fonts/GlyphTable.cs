using System.IO.Compression;
using TlsPcLink.Core;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// The glyphs of one of the printer's 19 fonts, as <see cref="GlyphShaper"/> makes them with SkiaSharp 4. They are
/// stored because users' goldens hold their dots, and Skia's filling changes between versions: 3.119 differs by 22,263
/// dots over all glyphs. A test keeps the tables equal to the shaper's output.
/// </summary>
/// <remarks>
/// Each file in Glyphs/ is gzip. It holds the cells of the bytes 0 to 255, row by row, with each row packed into whole
/// bytes and the high bit leftmost.
/// </remarks>
internal sealed class GlyphTable
{
    private const int Characters = 256;

    private readonly FontCell cell;
    private readonly int rowBytes;
    private readonly byte[] rows;

    public GlyphTable(FontCell cell)
    {
        this.cell = cell;
        rowBytes = (cell.Width + 7) / 8;
        rows = new byte[Characters * cell.Height * rowBytes];
        var file = Resources.Read(typeof(GlyphTable), $"{cell.Width}x{cell.Height}-{cell.Baseline}.gz");
        using var unpacked = new GZipStream(new MemoryStream(file), CompressionMode.Decompress);
        unpacked.ReadExactly(rows);
    }

    public static bool ExistsFor(FontCell cell) => PrinterModel.Default.Fonts.Contains(cell);

    public Bitmap Read(byte character)
    {
        var glyph = new Bitmap(cell.Width, cell.Height);
        for (var y = 0; y < cell.Height; y++)
        {
            glyph.AddBytes(0, y, rows.AsSpan(((character * cell.Height) + y) * rowBytes, rowBytes));
        }

        return glyph;
    }
}
