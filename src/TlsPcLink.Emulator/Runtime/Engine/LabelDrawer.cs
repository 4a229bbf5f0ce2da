using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>A label with its picture.</summary>
/// <param name="Label">The label, with a warning on each field that the dots show to be flawed.</param>
/// <param name="Dots">Valid until the next label is drawn. Null if none were wanted.</param>
/// <param name="Png">The same dots as a file. Null if none was wanted.</param>
internal readonly record struct DrawnLabel(Label Label, Bitmap? Dots, byte[]? Png);

/// <summary>
/// Draws one printer's labels. Each flaw is reported once in a batch, and noted on every label that has it.
/// </summary>
internal sealed class LabelDrawer(PrinterModel model, Drawing drawing, IEventSink events)
{
    private readonly Rasterizer rasterizer = new(model);
    private readonly PngWriter png = new(model.DotsPerInch);
    private readonly Dictionary<(int Field, string Code), Diagnostic> flawsOfBatch = [];
    private Command? batch;

    public DrawnLabel Draw(Label label)
    {
        if (drawing == Drawing.None)
        {
            return new DrawnLabel(label, null, null);
        }

        if (batch != label.Cause)
        {
            batch = label.Cause;
            flawsOfBatch.Clear();
        }

        var dots = rasterizer.Draw(label);
        return new DrawnLabel(WithFlaws(label), dots, drawing == Drawing.Png ? png.Write(dots) : null);
    }

    private Label WithFlaws(Label label)
    {
        if (rasterizer.Flaws.Count == 0)
        {
            return label;
        }

        var fields = label.Fields.ToBuilder();
        foreach (var flaw in rasterizer.Flaws)
        {
            var field = fields[flaw.FieldIndex];
            fields[flaw.FieldIndex] = field with { Warnings = [.. field.Warnings, WarningOf(flaw, field)] };
        }

        return label with
        {
            Fields = fields.DrainToImmutable(),
        };
    }

    // Labels with the same flaw share one diagnostic, which saves most of the memory of a flawed batch.
    private Diagnostic WarningOf(Flaw flaw, PlacedField field)
    {
        var key = (flaw.FieldIndex, flaw.Problem.Code);
        var earlier = flawsOfBatch.GetValueOrDefault(key);
        if (earlier?.Problem == flaw.Problem)
        {
            return earlier;
        }

        var warning = new Diagnostic(Severity.Warning, field.Source.Record.Start, flaw.Problem);
        flawsOfBatch[key] = warning;
        if (earlier is null)
        {
            events.Emit(new Diagnosed(warning));
        }

        return warning;
    }
}
