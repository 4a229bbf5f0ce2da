using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Rendering;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>A label with its picture.</summary>
/// <param name="Label">The label, with a warning on each field that the dots show to be flawed.</param>
/// <param name="Dots">Only for continuous media, and only if labels are drawn.</param>
/// <param name="Png">Null if no file was wanted.</param>
internal readonly record struct DrawnLabel(Label Label, Bitmap? Dots, byte[]? Png);

/// <summary>
/// Draws one printer's labels. Each flaw is reported once in a batch, and noted on every label that has it.
/// </summary>
internal sealed class LabelDrawer(Pictures? pictures, IEventSink events)
{
    private readonly Dictionary<(int Field, string Code), Diagnostic> flawsOfBatch = [];
    private Command? batch;

    public DrawnLabel Draw(Label label)
    {
        if (pictures is null)
        {
            return new DrawnLabel(label, null, null);
        }

        if (batch != label.Cause)
        {
            batch = label.Cause;
            flawsOfBatch.Clear();
        }

        var picture = pictures.Of(label);
        return new DrawnLabel(WithFlaws(label, picture.Flaws), picture.DotsForStrip, picture.Png);
    }

    private Label WithFlaws(Label label, Flaw[] flaws)
    {
        if (flaws.Length == 0)
        {
            return label;
        }

        var fields = label.Fields.ToBuilder();
        foreach (var flaw in flaws)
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
