using System.Runtime.InteropServices;
using SkiaSharp;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// <c>canvas.DrawPath</c> in anti-aliased black, through Skia's C interface. The first <see cref="SKPaint"/> in a
/// process looks for a default font, and opens every font that is installed to find it.
/// </summary>
internal static partial class PathFiller
{
    private const string Skia = "libSkiaSharp";

    // Only ever read, and kept for the life of the process.
    private static readonly nint Paint = NewAntialiasedPaint();

    public static void Fill(SKCanvas canvas, SKPath path)
    {
        DrawPath(canvas.Handle, path.Handle, Paint);
        GC.KeepAlive(canvas);
        GC.KeepAlive(path);
    }

    private static nint NewAntialiasedPaint()
    {
        var paint = NewPaint();
        SetAntialias(paint, true);
        return paint;
    }

    [LibraryImport(Skia, EntryPoint = "sk_paint_new")]
    private static partial nint NewPaint();

    [LibraryImport(Skia, EntryPoint = "sk_paint_set_antialias")]
    private static partial void SetAntialias(nint paint, [MarshalAs(UnmanagedType.I1)] bool isOn);

    [LibraryImport(Skia, EntryPoint = "sk_canvas_draw_path")]
    private static partial void DrawPath(nint canvas, nint path, nint paint);
}
