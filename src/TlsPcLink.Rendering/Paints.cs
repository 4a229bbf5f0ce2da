using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace TlsPcLink.Rendering;

/// <summary>
/// Makes paints. <c>new SKPaint()</c> looks for a default font, and opens every installed font to find it. That takes
/// longer than all the rest of a start, so these paints are made without a font, with the versions of SkiaSharp that
/// tools/check-skia.sh tries.
/// </summary>
internal static partial class Paints
{
    private const string Skia = "libSkiaSharp";

    public static SKPaint White(SKBlendMode blendMode, bool isAntialiased = false)
    {
        var paint = IsTestedSkia() ? NewWithoutFont() : new SKPaint();
        paint.Color = SKColors.White;
        paint.BlendMode = blendMode;
        paint.IsAntialias = isAntialiased;
        return paint;
    }

    /// <summary>The calls below are no public API, and one with a changed signature would crash the process.</summary>
    public static bool IsTested(Version skiaSharp, int nativeMilestone) =>
        (skiaSharp.Major, skiaSharp.Minor) is (3, 119) or (4, 148) or (4, 157) && nativeMilestone == skiaSharp.Minor;

    private static bool IsTestedSkia() =>
        IsTested(typeof(SKPaint).Assembly.GetName().Version!, SkiaSharpVersion.Native.Major);

    private static SKPaint NewWithoutFont()
    {
        var font = NewFont(typeface: 0, size: 1, scale: 1, skew: 0);
        var paint = NewPaint(font);
        DeleteFont(font);
        return Wrap(paint, owns: true);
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
