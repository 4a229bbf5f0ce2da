using SkiaSharp;

namespace TlsPcLink.Rendering.Png;

/// <summary>Reads any PNG as dots, so that a golden still counts after an optimizer or an editor has saved it again.</summary>
internal static class PngReader
{
    // The longest strip on the widest head that a model file may give.
    private const long MostDots = 65_535L * 2_048;

    /// <summary>Dark is ink, and transparent is paper. Null if the bytes are not a whole picture.</summary>
    public static Bitmap? Read(ReadOnlySpan<byte> png)
    {
        using var data = SKData.CreateCopy(png);
        using var codec = SKCodec.Create(data);
        if (codec is null || (long)codec.Info.Width * codec.Info.Height > MostDots)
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
        for (int y = 0, at = 0; y < bitmap.Height; y++)
        {
            for (var x = 0; x < bitmap.Width; x++, at += 4)
            {
                if (rgba[at + 3] >= 128 && rgba[at] + rgba[at + 1] + rgba[at + 2] < 3 * 128)
                {
                    bitmap.Set(x, y);
                }
            }
        }

        return bitmap;
    }
}
