using SkiaSharp;

namespace TlsPcLink.Rendering.Png;

/// <summary>
/// Reads any PNG as dots, so that a golden label still matches after an optimizer or an editor has saved it again.
/// </summary>
internal static class PngReader
{
    // The longest strip on the widest head that a model file may give.
    private const long MaxDots = 65_535L * 2_048;
    private const int BytesPerPixel = 4;
    private const int HalfLevel = 128;

    /// <summary>Dark is ink, and transparent is paper. Null if the bytes are not a whole picture.</summary>
    public static Bitmap? Read(ReadOnlySpan<byte> png)
    {
        using var data = SKData.CreateCopy(png);
        using var codec = SKCodec.Create(data);
        if (codec is null || (long)codec.Info.Width * codec.Info.Height > MaxDots)
        {
            return null;
        }

        using var pixels = new SKBitmap(
            codec.Info.Width,
            codec.Info.Height,
            SKColorType.Rgba8888,
            SKAlphaType.Unpremul
        );
        if (codec.GetPixels(pixels.Info, pixels.GetPixels()) != SKCodecResult.Success)
        {
            return null;
        }

        var bitmap = new Bitmap(pixels.Width, pixels.Height);
        var rgba = pixels.GetPixelSpan();
        var at = 0;
        for (var y = 0; y < bitmap.Height; y++)
        {
            for (var x = 0; x < bitmap.Width; x++)
            {
                if (IsInk(red: rgba[at], green: rgba[at + 1], blue: rgba[at + 2], alpha: rgba[at + 3]))
                {
                    bitmap.Set(x, y);
                }

                at += BytesPerPixel;
            }
        }

        return bitmap;
    }

    private static bool IsInk(byte red, byte green, byte blue, byte alpha) =>
        alpha >= HalfLevel && red + green + blue < 3 * HalfLevel;
}
