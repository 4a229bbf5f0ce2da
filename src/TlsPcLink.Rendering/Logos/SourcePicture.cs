using SkiaSharp;
using TlsPcLink.Core;

namespace TlsPcLink.Rendering.Logos;

/// <summary>A picture as people have it: in colour, perhaps transparent, and perhaps stored on its side.</summary>
internal sealed class SourcePicture : IDisposable
{
    private const int BytesPerPixel = 4;

    private readonly SKBitmap pixels;
    private readonly SKEncodedOrigin origin;

    /// <summary>
    /// It is decoded no larger than <paramref name="mostDots"/> across need, where its format allows that.
    /// </summary>
    public SourcePicture(ReadOnlySpan<byte> file, int mostDots)
    {
        NativeSkia.RequireForConverting();
        using var data = SKData.CreateCopy(file);
        using var codec = SKCodec.Create(data)
            ?? throw new SetupException(
                "The file is not a PNG, JPEG, GIF, WebP or BMP, "
                    + "or its header is damaged or claims an impossible size; save it as PNG."
            );
        var stored = codec.Info.Size;
        if ((long)stored.Width * stored.Height > Limits.PicturePixels)
        {
            throw new SetupException(
                $"The picture claims {stored.Width} x {stored.Height} pixels, which is too large; "
                    + $"scale it down to under {Limits.PicturePixels / 1_000_000} million."
            );
        }

        var isPng = codec.EncodedFormat == SKEncodedImageFormat.Png;
        origin = (isPng ? PngOrientation.Find(file) : null) ?? codec.EncodedOrigin;
        Width = IsOnItsSide ? stored.Height : stored.Width;
        Height = IsOnItsSide ? stored.Width : stored.Height;
        var size = codec.GetScaledDimensions(Math.Min(1f, 2f * mostDots / Width));
        pixels = new SKBitmap(InfoOf(size.Width, size.Height));
        if (codec.GetPixels(pixels.Info, pixels.GetPixels()) != SKCodecResult.Success)
        {
            pixels.Dispose();
            throw new SetupException("The picture is damaged, or only a part of it is there; save or copy it again.");
        }
    }

    /// <summary>In pixels, once it is upright.</summary>
    public int Width { get; }

    public int Height { get; }

    private bool IsOnItsSide => origin >= SKEncodedOrigin.LeftTop;

    public long HeightAt(int width) => Math.Max(1, (long)Math.Round((double)Height * width / Width));

    /// <summary>The picture upright and on white paper, at this width.</summary>
    public Greys ToGreys(int width, bool isInverted = false)
    {
        var height = (int)HeightAt(width);
        using var scaled = pixels.Resize(
            IsOnItsSide ? InfoOf(height, width) : InfoOf(width, height),
            new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear)
        );
        var rgba = scaled.GetPixelSpan();
        var levels = new byte[width * height];
        for (var i = 0; i < levels.Length; i++)
        {
            var (x, y) = StoredPlaceOf(i % width, i / width, right: width - 1, bottom: height - 1);
            levels[i] = BrightnessOnWhite(
                rgba.Slice(((y * scaled.Width) + x) * BytesPerPixel, BytesPerPixel),
                isInverted
            );
        }

        return new Greys(width, height, levels);
    }

    public void Dispose() => pixels.Dispose();

    // With the alpha multiplied in, the colour of transparent pixels does not bleed into their neighbours.
    private static SKImageInfo InfoOf(int width, int height) =>
        new(width, height, SKColorType.Rgba8888, SKAlphaType.Premul);

    private static byte BrightnessOnWhite(ReadOnlySpan<byte> rgba, bool isInverted)
    {
        var light = ((299 * rgba[0]) + (587 * rgba[1]) + (114 * rgba[2]) + 500) / 1000;
        var ink = isInverted ? light : rgba[3] - light;
        return (byte)(byte.MaxValue - Math.Max(ink, 0));
    }

    // An origin's name says where the stored picture's first row and first column belong.
    private (int X, int Y) StoredPlaceOf(int x, int y, int right, int bottom) =>
        origin switch
        {
            SKEncodedOrigin.TopRight => (right - x, y),
            SKEncodedOrigin.BottomRight => (right - x, bottom - y),
            SKEncodedOrigin.BottomLeft => (x, bottom - y),
            SKEncodedOrigin.LeftTop => (y, x),
            SKEncodedOrigin.RightTop => (y, right - x),
            SKEncodedOrigin.RightBottom => (bottom - y, right - x),
            SKEncodedOrigin.LeftBottom => (bottom - y, x),
            _ => (x, y),
        };
}
