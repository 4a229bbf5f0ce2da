using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering;

/// <summary>Something that only the dots show to be wrong with a field.</summary>
internal readonly record struct Flaw(int FieldIndex, Problem Problem);

/// <summary>Turns a label into dots, and notes what would spoil it. One printer's own: it reuses its bitmap from label to label.</summary>
internal sealed class Rasterizer(PrinterModel model)
{
    private readonly FieldPainter painter = new(model);
    private readonly Bitmap canvas = new(0, 0);
    private readonly Bitmap alone = new(0, 0);
    private readonly List<Flaw> flaws = [];

    /// <summary>Of the last label drawn.</summary>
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
        var (box, attribute) = (field.Box, field.Source.Placement.Attribute);
        var inkBefore = attribute == FieldAttribute.Xor ? canvas.CountInk(box) : 0;
        if (attribute is FieldAttribute.Opaque or FieldAttribute.Inverse)
        {
            canvas.Fill(box, attribute == FieldAttribute.Opaque ? Blend.Erase : Blend.Xor);
        }

        var ink = painter.Paint(
            field,
            canvas,
            attribute is FieldAttribute.Xor or FieldAttribute.Inverse ? Blend.Xor : Blend.Or
        );
        var visible = box.Intersect(canvas.Bounds);
        var visibleInk = canvas.Bounds.Contains(box) ? ink : CountInkWithin(field, visible);
        var lost =
            attribute == FieldAttribute.Inverse ? box.Area - ink - (visible.Area - visibleInk) : ink - visibleInk;
        if (lost > 0)
        {
            flaws.Add(new(index, FlawProblems.OffLabel(field, index, lost, canvas.Bounds)));
        }

        // XOR takes two from the sum for each dot that both had.
        if (inkBefore > 0 && (inkBefore + visibleInk - canvas.CountInk(box)) / 2 is > 0 and var erased)
        {
            flaws.Add(new(index, FlawProblems.Overlap(field, index, erased)));
        }
    }

    private long CountInkWithin(in PlacedField field, Box visible)
    {
        alone.Reset(visible.Width, visible.Height);
        painter.Paint(field with { X = field.X - visible.X, Y = field.Y - visible.Y }, alone, Blend.Or);
        return alone.CountInk(alone.Bounds);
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
        var intruder =
            canvas.CountInk(before) + canvas.CountInk(after) > 0 ? "other ink"
            : !canvas.Bounds.Contains(before) || !canvas.Bounds.Contains(after) ? "the label's edge"
            : null;
        if (intruder is not null)
        {
            flaws.Add(new(index, FlawProblems.Crowded(field, index, intruder, quiet)));
        }
    }
}
