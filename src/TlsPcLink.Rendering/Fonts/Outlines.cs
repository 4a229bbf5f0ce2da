using System.Numerics;
using SkiaSharp;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// The embedded font's unhinted outlines. Filling these, rather than drawing text, keeps each system's font engine out
/// of the picture.
/// </summary>
internal static class Outlines
{
    public const int UnitsPerEm = 2048;

    private static readonly TrueTypeFile Font = new(Resources.Read(typeof(Outlines), "LiberationMono-Regular.ttf"));

    /// <summary>The outline in font units, with its origin on the baseline and y downward.</summary>
    public static SKPath Of(char character)
    {
        // SkiaSharp 4 prefers SKPathBuilder, which 3.119 lacks. These calls exist in both.
        var path = new SKPath();
        foreach (var contour in Font.ContoursOf(character).Where(contour => contour.Length > 1))
        {
            AddContour(path, contour);
        }

        return path;
    }

    private static void AddContour(SKPath path, ContourPoint[] contour)
    {
        path.MoveTo(contour[0].IsOnCurve ? Point(contour[0].At) : PointOnCurve(contour[0], contour[^1]));
        for (var i = 0; i < contour.Length; i++)
        {
            if (!contour[i].IsOnCurve)
            {
                path.QuadTo(Point(contour[i].At), PointOnCurve(contour[i], contour[(i + 1) % contour.Length]));
            }
            else if (i > 0 && contour[i - 1].IsOnCurve)
            {
                path.LineTo(Point(contour[i].At));
            }
        }

        path.Close();
    }

    // Halfway between two control points lies an implied point on the curve.
    private static SKPoint PointOnCurve(ContourPoint control, ContourPoint neighbour) =>
        Point(neighbour.IsOnCurve ? neighbour.At : (control.At + neighbour.At) / 2);

    private static SKPoint Point(Vector2 at) => new(at.X, -at.Y);
}
