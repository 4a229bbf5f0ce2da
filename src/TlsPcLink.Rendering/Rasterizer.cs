using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Canvases;

namespace TlsPcLink.Rendering;

/// <summary>A problem with a field that shows only once it is drawn.</summary>
internal sealed record Flaw(int FieldIndex, Problem Problem);

/// <summary>The fields before a label's first counter, drawn once for all labels of its batch.</summary>
internal sealed record Backdrop(ICanvas Canvas, int FieldCount, Flaw[] Flaws);

/// <summary>
/// Turns a label into dots, and notes its flaws. It reuses its bitmap from label to label, so each printer needs its
/// own.
/// </summary>
internal sealed class Rasterizer(PrinterModel model)
{
    private readonly FieldPainter painter = new(model);
    private readonly Bitmap dots = new(0, 0);
    private readonly List<Flaw> flaws = [];

    /// <summary>Makes a canvas of a width and a height. It is Skia's wherever its native library loads.</summary>
    public Func<int, int, ICanvas> NewCanvas { get; init; } =
        static (width, height) => NativeSkia.IsLoaded ? new SkiaCanvas(width, height) : new PackedCanvas(width, height);

    /// <summary>The flaws of the last label drawn.</summary>
    public IReadOnlyList<Flaw> Flaws => flaws;

    /// <summary>The caller must dispose of its canvas.</summary>
    public Backdrop DrawBackdrop(Label label)
    {
        flaws.Clear();
        var fieldCount = label.Fields.TakeWhile(field => field.Source.Counter is null).Count();
        var canvas = Begin(label);
        DrawFields(label, 0, fieldCount, canvas);
        return new Backdrop(canvas, fieldCount, [.. flaws]);
    }

    /// <summary>The result is valid until the next call.</summary>
    /// <param name="label">What to draw.</param>
    /// <param name="backdrop">Of a label that differs from this one only in its counters' data.</param>
    public Bitmap Draw(Label label, Backdrop? backdrop = null)
    {
        flaws.Clear();
        flaws.AddRange(backdrop?.Flaws ?? []);
        var bounds = new Box(0, 0, label.Width, label.Height);
        using var canvas = backdrop?.Canvas.Copy() ?? Begin(label);
        DrawFields(label, backdrop?.FieldCount ?? 0, label.Fields.Length, canvas);
        for (var i = 0; i < label.Fields.Length; i++)
        {
            InspectBarcode(label.Fields[i], i, canvas, bounds);
        }

        if (label.CancelledAtRow is { } row)
        {
            canvas.SetOrigin(0, row, Rotation.None);
            canvas.Fill(Blend.Erase, bounds);
        }

        canvas.CopyTo(dots);
        return dots;
    }

    private ICanvas Begin(Label label)
    {
        var canvas = NewCanvas(label.Width, label.Height);
        if (label.IsTestPattern)
        {
            canvas.SetOrigin(label.Settings.ShiftRight, label.Settings.ShiftDown, Rotation.None);
            canvas.DrawPicture(TestPattern.Of(label.Width, label.Height), Blend.OntoBlank);
        }

        return canvas;
    }

    private void DrawFields(Label label, int start, int end, ICanvas canvas)
    {
        for (var i = start; i < end; i++)
        {
            DrawField(label, i, canvas);
        }
    }

    private void DrawField(Label label, int index, ICanvas canvas)
    {
        var field = label.Fields[index];
        var bounds = new Box(0, 0, label.Width, label.Height);
        var box = field.Box;
        var attribute = field.Source.Placement.Attribute;
        var inkBefore = canvas.CountInk(box);
        var ink = Paint(field, canvas, isOnBlank: inkBefore == 0);

        var visible = box.Intersect(bounds);
        var visibleInk = bounds.Contains(box) ? ink : CountInkWithin(field, visible);
        var lost = ink - visibleInk;
        if (attribute == FieldAttribute.Inverse)
        {
            // An inverse field prints its background, so that is what it loses off the label.
            lost = box.Area - visible.Area - lost;
        }

        if (lost > 0)
        {
            flaws.Add(new(index, FlawProblems.OffLabel(field, index, lost, label)));
        }

        // Where old and new ink overlap, XOR removes both, so each erased dot lowers the total by two.
        var mayErase = attribute == FieldAttribute.Xor && inkBefore > 0;
        var erased = mayErase ? (inkBefore + visibleInk - canvas.CountInk(box)) / 2 : 0;
        if (erased > 0)
        {
            flaws.Add(new(index, FlawProblems.Overlap(field, index, erased)));
        }
    }

    /// <summary>Draws a field as its attribute says, and returns its ink.</summary>
    private long Paint(in PlacedField field, ICanvas canvas, bool isOnBlank)
    {
        canvas.SetOrigin(field.X, field.Y, field.Rotation);
        var upright = new Box(0, 0, field.Width, field.Height);
        switch (field.Source.Placement.Attribute)
        {
            case FieldAttribute.Opaque:
                canvas.Fill(Blend.Erase, upright);
                return painter.Paint(field, canvas, Blend.OntoBlank);
            case FieldAttribute.Inverse:
                canvas.Fill(isOnBlank ? Blend.OntoBlank : Blend.Xor, upright);
                return painter.Paint(field, canvas, Blend.Xor);
            case FieldAttribute.Or:
                return painter.Paint(field, canvas, isOnBlank ? Blend.OntoBlank : Blend.Or);
            default:
                return painter.Paint(field, canvas, isOnBlank ? Blend.OntoBlank : Blend.Xor);
        }
    }

    private long CountInkWithin(in PlacedField field, Box visible)
    {
        if (visible.IsEmpty)
        {
            return 0;
        }

        using var scratch = NewCanvas(visible.Width, visible.Height);
        scratch.SetOrigin(field.X - visible.X, field.Y - visible.Y, field.Rotation);
        painter.Paint(field, scratch, Blend.OntoBlank);
        return scratch.CountInk(visible with { X = 0, Y = 0 });
    }

    private void InspectBarcode(in PlacedField field, int index, ICanvas canvas, Box bounds)
    {
        if (!field.Source.Header.IsBarcode || !bounds.Contains(field.Box))
        {
            return;
        }

        var quiet = Barcodes.QuietZone(field.Type, model);
        var before = field.Place(new Box(-quiet, 0, quiet, field.Height));
        var after = field.Place(new Box(field.Width, 0, quiet, field.Height));
        if (canvas.CountInk(before) + canvas.CountInk(after) > 0)
        {
            flaws.Add(new(index, FlawProblems.Crowded(field, index, "other ink", quiet)));
        }
        else if (!bounds.Contains(before) || !bounds.Contains(after))
        {
            flaws.Add(new(index, FlawProblems.Crowded(field, index, "the label's edge", quiet)));
        }
    }
}
