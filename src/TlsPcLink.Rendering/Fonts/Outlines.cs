using System.Numerics;
using SkiaSharp;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// The embedded font's unhinted outlines. Filling these, rather than drawing text, keeps each system's font engine out of the
/// picture.
/// </summary>
internal static class Outlines
{
    public const int UnitsPerEm = 2048;

    private static readonly TrueTypeFile Font = Load();

    /// <summary>The outline in font units, with its origin on the baseline and y downward.</summary>
    public static SKPath Of(char character)
    {
        using var path = new SKPathBuilder();
        foreach (var contour in Font.ContoursOf(character).Where(contour => contour.Length > 1))
        {
            // Between two control points lies an implied point on the curve.
            SKPoint Anchor(int control, int beside) =>
                contour[beside].IsOnCurve
                    ? Point(contour[beside].At)
                    : Point((contour[control].At + contour[beside].At) / 2);
            path.MoveTo(contour[0].IsOnCurve ? Point(contour[0].At) : Anchor(0, contour.Length - 1));
            for (var i = 0; i < contour.Length; i++)
            {
                if (!contour[i].IsOnCurve)
                {
                    path.QuadTo(Point(contour[i].At), Anchor(i, (i + 1) % contour.Length));
                }
                else if (i > 0 && contour[i - 1].IsOnCurve)
                {
                    path.LineTo(Point(contour[i].At));
                }
            }

            path.Close();
        }

        return path.Detach();
    }

    private static SKPoint Point(Vector2 at) => new(at.X, -at.Y);

    private static TrueTypeFile Load()
    {
        using var resource = typeof(Outlines).Assembly.GetManifestResourceStream("LiberationMono-Regular.ttf")!;
        var file = new byte[resource.Length];
        resource.ReadExactly(file);
        return new TrueTypeFile(file);
    }
}
