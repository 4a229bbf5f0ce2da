using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>
/// The job that printed a label, in the notation. What made the label may have come over many connections and batches,
/// so this gathers it: the settings, the images, and the host's records with their data as printed.
/// </summary>
internal static class LabelJob
{
    public static string Write(PrintedLabel printed)
    {
        var label = printed.Label;
        var job = new List<byte>();
        AddSettings(job, label);
        AddImages(job, label);
        AddFormat(job, label);
        return $"; The job for label {printed.Number}\n"
            + $"; options: --media {label.Stock.Name}\n"
            + NotationWriter.Write([.. job]);
    }

    private static void AddSettings(List<byte> job, Label label)
    {
        var settings = label.Settings;
        if (settings.Heat != 0)
        {
            Add(job, $"\u0002b{settings.Heat:+00;-00}");
        }

        if (settings.ShiftDown != 0)
        {
            Add(job, $"\u0002O{settings.ShiftDown:+00;-00}");
        }

        if (settings.ShiftRight != 0)
        {
            Add(job, $"\u0002o{settings.ShiftRight:+00;-00}");
        }

        if (label.Stock.IsContinuous)
        {
            Add(job, $"\u0002{UnitLetter(settings.Length.Unit)}\u0002P{settings.Length.Value:0000}");
        }
    }

    private static void AddImages(List<byte> job, Label label)
    {
        foreach (var image in label.Fields.Select(field => field.Image).OfType<StoredImage>().Distinct())
        {
            job.AddRange([Octet.Stx, (byte)'I', (byte)'B', (byte)image.Format, .. image.Name, Octet.Cr, .. image.File]);
            if (image.Format == ImageFormat.U)
            {
                job.Add(Octet.Cr);
            }
        }
    }

    private static void AddFormat(List<byte> job, Label label)
    {
        var unit = label.Fields.IsEmpty ? label.Settings.Unit : label.Fields[0].Source.Placement.Unit;
        Add(job, $"\u0002{UnitLetter(unit)}");
        if (label.IsTestPattern)
        {
            Add(job, $"\u0002T");
            return;
        }

        Add(job, $"\u0002L");
        var placement = new Placement(unit, FieldAttribute.Xor, Right: 0, Up: 0);
        foreach (var field in label.Fields)
        {
            AddPlacementChanges(job, placement, field.Source.Placement);
            placement = field.Source.Placement;
            job.AddRange([.. field.Source.Record.Text.AsSpan(0, RecordHeader.Length), .. field.Data.Span, Octet.Cr]);
        }

        Add(job, $"E\r");
    }

    private static void AddPlacementChanges(List<byte> job, Placement last, Placement next)
    {
        if (next.Attribute != last.Attribute)
        {
            Add(job, $"A{(int)next.Attribute}\r");
        }

        if (next.Right != last.Right)
        {
            Add(job, $"C{next.Right:0000}\r");
        }

        if (next.Up != last.Up)
        {
            Add(job, $"R{next.Up:0000}\r");
        }
    }

    private static void Add(List<byte> job, FormattableString text) =>
        job.AddRange(Encoding.ASCII.GetBytes(text.ToString(CultureInfo.InvariantCulture)));

    private static char UnitLetter(Unit unit) => unit == Unit.HundredthInch ? 'n' : 'm';
}
