using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Fonts;

namespace TlsPcLink.Rendering.Canvases;

/// <summary>What a label is drawn on. It starts blank, and cuts off what falls outside it.</summary>
internal interface ICanvas : IDisposable
{
    /// <summary>What is drawn from now on is measured from this corner, and turned about it.</summary>
    void SetOrigin(int x, int y, Rotation rotation);

    /// <summary>The boxes must not overlap.</summary>
    void Fill(Blend blend, params ReadOnlySpan<Box> boxes);

    /// <summary>Draws a glyph whose cell starts at <paramref name="x"/>.</summary>
    void DrawGlyph(Glyph glyph, int x, Blend blend);

    /// <summary>Draws a picture at the origin, which must not be turned.</summary>
    void DrawPicture(Bitmap picture, Blend blend);

    /// <summary>The box is measured from the canvas's top left, wherever the origin is.</summary>
    long CountInk(Box box);

    void CopyTo(Bitmap dots);

    /// <summary>A new canvas with this one's dots. Several threads may copy a canvas at once.</summary>
    ICanvas Copy();
}
