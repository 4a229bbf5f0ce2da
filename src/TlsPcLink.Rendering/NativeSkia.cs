using SkiaSharp;
using TlsPcLink.Core;
using TlsPcLink.Rendering.Fonts;

namespace TlsPcLink.Rendering;

/// <summary>
/// Checks Skia's native library before anything depends on it. Without it labels still print, on a stand-in
/// canvas. Reading pictures, writing PDF and shaping the fonts that a model file resizes have no stand-in.
/// </summary>
internal static class NativeSkia
{
    // Earlier versions fill most glyphs by supersampling. A path can be made to take their analytic filler, but that
    // differs too: 91 dots over the glyphs of six cell widths. Cells vary in three sizes, so tables cannot hold them.
    private const int FirstMilestoneWithOurDots = 148;

    private static readonly Lazy<string?> Obstacle = new(FindObstacle);

    public static bool IsLoaded => Obstacle.Value is null;

    private static string NativePackage
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return "SkiaSharp.NativeAssets.Win32";
            }

            return OperatingSystem.IsMacOS()
                ? "SkiaSharp.NativeAssets.macOS"
                : "SkiaSharp.NativeAssets.Linux.NoDependencies";
        }
    }

    public static void RequireForPictures() => Require("Pictures cannot be compared");

    public static void RequireForConverting() => Require("Pictures cannot be converted");

    public static void RequireForPdf() => Require("PDF cannot be written");

    public static void RequireForFontsOf(PrinterModel model)
    {
        if (!model.Fonts.All(GlyphTable.ExistsFor))
        {
            RequireForShaping();
        }
    }

    private static void RequireForShaping()
    {
        const string Effect = "The model's own font sizes cannot be drawn";
        Require(Effect);
        if (SkiaSharpVersion.Native.Major < FirstMilestoneWithOurDots)
        {
            throw new SetupException(
                $"{Effect}, because this version of SkiaSharp would give them other dots; "
                    + $"reference SkiaSharp and {NativePackage} in version 4.{FirstMilestoneWithOurDots} or later, "
                    + "or take the fonts out of the model file."
            );
        }
    }

    private static void Require(string effect)
    {
        if (Obstacle.Value is { } obstacle)
        {
            var version = typeof(SKPath).Assembly.GetName().Version!.ToString(2);
            throw new SetupException(
                $"{effect}, because the native library libSkiaSharp {obstacle}; "
                    + $"in a project, reference {NativePackage} in the version of SkiaSharp ({version}); "
                    + "for the command, install it again and keep its files together."
            );
        }
    }

    private static string? FindObstacle()
    {
        try
        {
            return SkiaSharpVersion.CheckNativeLibraryCompatible(throwIfIncompatible: false)
                ? null
                : $"is of Skia {SkiaSharpVersion.Native}, which does not suit this SkiaSharp";
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            return "is missing, or cannot be loaded on this system";
        }
        catch (Exception failure) when (failure is TypeInitializationException or EntryPointNotFoundException)
        {
            return "does not suit this SkiaSharp";
        }
    }
}
