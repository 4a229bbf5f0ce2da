using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace TlsPcLink.Rendering;

/// <summary>
/// Makes paints. <c>new SKPaint()</c> looks for a default font, and opens every installed font to find it. That takes
/// longer than all the rest of a start, so these paints are made without a font.
/// </summary>
internal static partial class Paints
{
    private const string Skia = "libSkiaSharp";

    public static SKPaint White(SKBlendMode blendMode, bool isAntialiased = false)
    {
        var paint = NewWithoutFont();
        paint.Color = SKColors.White;
        paint.BlendMode = blendMode;
        paint.IsAntialias = isAntialiased;
        return paint;
    }

    private static SKPaint NewWithoutFont()
    {
        try
        {
            var font = NewFont(typeface: 0, size: 1, scale: 1, skew: 0);
            var paint = NewPaint(font);
            DeleteFont(font);
            return Wrap(paint, owns: true);
        }
        catch (Exception failure) when (failure is TypeLoadException or MissingMemberException)
        {
            // A SkiaSharp that lacks these calls only starts more slowly.
            return new SKPaint();
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern SKPaint Wrap(nint handle, bool owns);

    [LibraryImport(Skia, EntryPoint = "sk_font_new_with_values")]
    private static partial nint NewFont(nint typeface, float size, float scale, float skew);

    [LibraryImport(Skia, EntryPoint = "sk_font_delete")]
    private static partial void DeleteFont(nint font);

    [LibraryImport(Skia, EntryPoint = "sk_compatpaint_new_with_font")]
    private static partial nint NewPaint(nint font);
}
