using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering;

/// <summary>A problem with a field that shows only once it is drawn.</summary>
internal readonly record struct Flaw(int FieldIndex, Problem Problem);

/// <summary>
/// Turns a label into dots, and notes its flaws. It reuses its bitmap from label to label, so each printer needs its
/// own.
/// </summary>
internal sealed class Rasterizer(PrinterModel model)
{
    private readonly FieldPainter painter = new(model);
    private readonly Bitmap canvas = new(0, 0);
    private readonly Bitmap scratch = new(0, 0);
    private readonly List<Flaw> flaws = [];

    /// <summary>The flaws of the last label drawn.</summary>
    public IReadOnlyList<Flaw> Flaws => flaws;

    /// <summary>The result is valid until the next call.</summary>
    public Bitmap Draw(Label label)
    {
        canvas.Reset(label.Width, label.Height);
        flaws.Clear();
        if (label.IsTestPattern)
        {
            TestPattern.Draw(canvas, label.Settings.ShiftRight, label.Settings.ShiftDown);
        }

        for (var i = 0; i < label.Fields.Length; i++)
        {
            Draw(label.Fields[i], i);
        }

        for (var i = 0; i < label.Fields.Length; i++)
        {
            InspectBarcode(label.Fields[i], i);
        }

        if (label.CancelledAtRow is { } row)
        {
            canvas.Fill(canvas.Bounds with { Y = row }, Blend.Erase);
        }

        return canvas;
    }

    private void Draw(in PlacedField field, int index)
    {
        var box = field.Box;
        var attribute = field.Source.Placement.Attribute;
        var inkBefore = attribute == FieldAttribute.Xor ? canvas.CountInk(box) : 0;
        if (attribute is FieldAttribute.Opaque or FieldAttribute.Inverse)
        {
            canvas.Fill(box, attribute == FieldAttribute.Opaque ? Blend.Erase : Blend.Xor);
        }

        var blend = attribute is FieldAttribute.Xor or FieldAttribute.Inverse ? Blend.Xor : Blend.Or;
        var ink = painter.Paint(field, canvas, blend);
        var visible = box.Intersect(canvas.Bounds);
        var visibleInk = canvas.Bounds.Contains(box) ? ink : CountInkWithin(field, visible);
        var lost = ink - visibleInk;
        if (attribute == FieldAttribute.Inverse)
        {
            // An inverse field prints its background, so that is what it loses off the label.
            lost = box.Area - visible.Area - lost;
        }

        if (lost > 0)
        {
            flaws.Add(new(index, FlawProblems.OffLabel(field, index, lost, canvas.Bounds)));
        }

        // Where old and new ink overlap, XOR removes both, so each erased dot lowers the total by two.
        var erased = inkBefore > 0 ? (inkBefore + visibleInk - canvas.CountInk(box)) / 2 : 0;
        if (erased > 0)
        {
            flaws.Add(new(index, FlawProblems.Overlap(field, index, erased)));
        }
    }

    private long CountInkWithin(in PlacedField field, Box visible)
    {
        scratch.Reset(visible.Width, visible.Height);
        painter.Paint(field with { X = field.X - visible.X, Y = field.Y - visible.Y }, scratch, Blend.Or);
        return scratch.CountInk(scratch.Bounds);
    }

    private void InspectBarcode(in PlacedField field, int index)
    {
        if (!field.Source.Header.IsBarcode || !canvas.Bounds.Contains(field.Box))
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
        else if (!canvas.Bounds.Contains(before) || !canvas.Bounds.Contains(after))
        {
            flaws.Add(new(index, FlawProblems.Crowded(field, index, "the label's edge", quiet)));
        }
    }
}
