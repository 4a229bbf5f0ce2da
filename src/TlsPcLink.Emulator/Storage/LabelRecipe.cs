using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Storage;

/// <summary>What the bytes of a step are. The names are stored in label folders, so never rename one.</summary>
internal enum StepKind
{
    /// <summary>Commands.</summary>
    Send,

    /// <summary>The commands that store an image.</summary>
    Image,

    /// <summary>A record's header. The data of the label's next field follows it.</summary>
    Field,

    /// <summary>A line that the printer refused. It ends with CR, unless it was left unfinished.</summary>
    Refused,
}

internal sealed record RecipeStep(StepKind Kind, byte[] Bytes);

/// <summary>
/// The job that printed a label, without its fields' data, so the labels of a batch have one recipe. What made the
/// label may have come over many connections, so this gathers it: the settings, the images and the records.
/// </summary>
internal sealed class LabelRecipe(List<RecipeStep> steps)
{
    public IReadOnlyList<RecipeStep> Steps => steps;

    public IEnumerable<byte[]> RefusedLines =>
        steps.Where(step => step.Kind == StepKind.Refused).Select(step => step.Bytes);

    public bool IsTestPattern => steps.Exists(step => step is { Kind: StepKind.Send, Bytes: [Octet.Stx, (byte)'T'] });

    /// <summary>
    /// It prints the same dots whatever earlier jobs have left in the printer. Afterwards, each setting that it has
    /// changed is as at power-up.
    /// </summary>
    public static LabelRecipe Of(Label label)
    {
        var recipe = new LabelRecipe([]);
        var unit = label.Fields.IsEmpty ? label.Settings.Unit : label.Fields[0].Source.Placement.Unit;
        recipe.AddSettings(label);
        recipe.AddImages(label);
        recipe.Send($"\u0002{UnitLetter(unit)}");
        recipe.AddPrint(label, unit);
        recipe.AddUndoing(label, unit);
        return recipe;
    }

    /// <summary>The job's bytes. Null if the recipe is for another number of fields.</summary>
    public byte[]? Fill(IReadOnlyList<byte[]> data, bool hasRefusedLines)
    {
        if (steps.Count(step => step.Kind == StepKind.Field) != data.Count)
        {
            return null;
        }

        var job = new List<byte>();
        var next = 0;
        foreach (var (kind, bytes) in steps.Where(step => hasRefusedLines || step.Kind != StepKind.Refused))
        {
            job.AddRange(kind == StepKind.Field ? [.. bytes, .. data[next++], Octet.Cr] : bytes);
        }

        return [.. job];
    }

    private static char UnitLetter(Unit unit) => unit == Unit.HundredthInch ? 'n' : 'm';

    private static byte[] DownloadOf(StoredImage image)
    {
        byte[] delete = [.. "\u0002xG"u8, .. image.Name, .. "\r\u0002z"u8];
        if (image.Format != ImageFormat.U)
        {
            return [.. delete, .. "\u0002IB"u8, (byte)image.Format, .. image.Name, Octet.Cr, .. image.File];
        }

        // Immediate commands cannot spoil hex, but the printer's guide offers that for type U only.
        var hex = Encoding.ASCII.GetBytes(Convert.ToHexString(image.File));
        return [.. delete, .. "\u0002IAU"u8, .. image.Name, Octet.Cr, .. hex, Octet.Cr];
    }

    private void AddSettings(Label label)
    {
        var settings = label.Settings;
        Send($"\u0002b{settings.Heat:+00;-00}\u0002O{settings.ShiftDown:+00;-00}\u0002o{settings.ShiftRight:+00;-00}");
        if (label.Stock.IsContinuous)
        {
            Send($"\u0002{UnitLetter(settings.Length.Unit)}\u0002P{settings.Length.Value:0000}");
        }
    }

    private void AddImages(Label label)
    {
        foreach (var image in label.Fields.Select(field => field.Image).OfType<StoredImage>().Distinct())
        {
            steps.Add(new RecipeStep(StepKind.Image, DownloadOf(image)));
        }
    }

    private void AddPrint(Label label, Unit unit)
    {
        if (label.IsTestPattern)
        {
            Send($"\u0002T");
            return;
        }

        Send($"\u0002L");
        var placement = new Placement(unit, FieldAttribute.Xor, Right: 0, Up: 0);
        for (var index = 0; index < label.Fields.Length; index++)
        {
            var field = label.Fields[index];
            AddRefused(label, index);
            AddPlacementChanges(placement, field.Source.Placement);
            placement = field.Source.Placement;
            steps.Add(new RecipeStep(StepKind.Field, field.Source.Record.Text[..RecordHeader.Length]));
        }

        AddRefused(label, label.Fields.Length);
        Send($"E\r");
    }

    private void AddRefused(Label label, int fieldsBefore)
    {
        foreach (var line in label.Refused.Where(line => line.FieldsBefore == fieldsBefore))
        {
            byte[] end = line.Command.Verb == Verb.Unfinished ? [] : [Octet.Cr];
            steps.Add(new RecipeStep(StepKind.Refused, [.. line.Text.AsSpan().TrimEnd(Octet.Cr), .. end]));
        }
    }

    private void AddPlacementChanges(Placement last, Placement next)
    {
        if (next.Attribute != last.Attribute)
        {
            Send($"A{(int)next.Attribute}\r");
        }

        if (next.Right != last.Right)
        {
            Send($"C{next.Right:0000}\r");
        }

        if (next.Up != last.Up)
        {
            Send($"R{next.Up:0000}\r");
        }
    }

    private void AddUndoing(Label label, Unit unit)
    {
        var settings = label.Settings;
        Undo(settings.Heat != 0, "b+00");
        Undo(settings.ShiftDown != 0, "O+00");
        Undo(settings.ShiftRight != 0, "o+00");
        Undo(label.Stock.IsContinuous && settings.Length.Value != 0, "P0000");
        Undo(unit != Unit.HundredthInch, "n");

        void Undo(bool isChanged, string command)
        {
            if (isChanged)
            {
                Send($"\u0002{command}");
            }
        }
    }

    private void Send(FormattableString text) =>
        steps.Add(new RecipeStep(StepKind.Send, Encoding.ASCII.GetBytes(text.ToString(CultureInfo.InvariantCulture))));
}
