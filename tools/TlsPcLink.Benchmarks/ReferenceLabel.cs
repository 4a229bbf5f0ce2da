using System.Text;
using SkiaSharp;
using TlsPcLink.Core;
using TlsPcLink.Rendering.Symbologies;

namespace TlsPcLink.Benchmarks;

/// <summary>
/// 1.5 in square, with six short text fields and a Code 39 barcode. The serial number is in the last text and in the
/// barcode.
/// </summary>
internal static class ReferenceLabel
{
    private static readonly SKFont Font = new(
        SKTypeface.FromStream(typeof(Code39).Assembly.GetManifestResourceStream("LiberationMono-Regular.ttf")),
        16 / 0.6f
    )
    {
        Edging = SKFontEdging.Alias,
    };

    public static byte[] Job(int serial) => Encoding.ASCII.GetBytes(Format(serial, step: "") + "E");

    /// <summary>A batch whose only reply is the answer to the print command.</summary>
    public static byte[] Batch(int first, int quantity) =>
        Encoding.ASCII.GetBytes($"\u0002A{Format(first, step: "+001\r")}X\u0002E{quantity:0000}\u0002a\u0002G");

    /// <summary>The usual way to draw it. The font is loaded only once.</summary>
    public static byte[] DrawWithSkia(int serial)
    {
        using var bitmap = new SKBitmap(299, 299, SKColorType.Rgba8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint();
        canvas.Clear(SKColors.White);
        foreach (var (i, line) in Lines(serial).Index())
        {
            canvas.DrawText(line, 20, 32 + (32.5f * i), SKTextAlign.Left, Font, paint);
        }

        var elements = new List<int>();
        Code39.Encode(Encoding.ASCII.GetBytes($"{serial:000000}"), withCheck: false, PrinterModel.Default, elements);
        var x = 20;
        for (var i = 0; i < elements.Count; i += 2)
        {
            canvas.DrawRect(x, 213, elements[i], 71, paint);
            x += elements[i] + elements[i + 1];
        }

        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    private static string[] Lines(int serial) =>
        ["ACME CONTROLS", "Relay 24 V DC", "Part RL-2410", "Lot 2026-51", "Bay 3, shelf C", $"S/N {serial:000000}"];

    private static string Format(int serial, string step)
    {
        var textRecords = Lines(serial).Select((line, i) => $"1900006{5 + (16 * i):0000}0010{line}\r");
        var barcodeRecord = $"1a0003501050010{serial:000000}\r";
        return $"\u0002L{string.Concat(textRecords)}{step}{barcodeRecord}{step}";
    }
}
