using System.Collections.Immutable;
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
    /// <summary>It prints the same dots whatever earlier jobs have left in the printer.</summary>
    public static string Write(PrintedLabel printed, bool hasRefusedLines = false)
    {
        var label = printed.Label;
        var job = new List<byte>();
        AddSettings(job, label);
        AddImages(job, label);
        AddFormat(job, label, hasRefusedLines ? label.Refused : []);
        return $"; The job for label {printed.Number}\n"
            + $"; options: --media {label.Stock.Name}\n"
            + NotationWriter.Write([.. job]);
    }

    private static void AddSettings(List<byte> job, Label label)
    {
        var settings = label.Settings;
        Add(job, $"\u0002b{settings.Heat:+00;-00}");
        Add(job, $"\u0002O{settings.ShiftDown:+00;-00}");
        Add(job, $"\u0002o{settings.ShiftRight:+00;-00}");
        if (label.Stock.IsContinuous)
        {
            Add(job, $"\u0002{UnitLetter(settings.Length.Unit)}\u0002P{settings.Length.Value:0000}");
        }
    }

    private static void AddImages(List<byte> job, Label label)
    {
        foreach (var image in label.Fields.Select(field => field.Image).OfType<StoredImage>().Distinct())
        {
            job.AddRange([.. "\u0002xG"u8, .. image.Name, .. "\r\u0002z"u8]);

            // Immediate commands cannot spoil hex, but the printer's guide offers that for type U only.
            if (image.Format == ImageFormat.U)
            {
                job.AddRange([.. "\u0002IAU"u8, .. image.Name, Octet.Cr]);
                Add(job, $"{Convert.ToHexString(image.File)}\r");
            }
            else
            {
                job.AddRange([.. "\u0002IB"u8, (byte)image.Format, .. image.Name, Octet.Cr, .. image.File]);
            }
        }
    }

    private static void AddFormat(List<byte> job, Label label, ImmutableArray<RefusedLine> refused)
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
        foreach (var (index, field) in label.Fields.Index())
        {
            AddRefused(job, refused.Where(line => line.FieldsBefore == index));
            AddPlacementChanges(job, placement, field.Source.Placement);
            placement = field.Source.Placement;
            job.AddRange([.. field.Source.Record.Text.AsSpan(0, RecordHeader.Length), .. field.Data.Span, Octet.Cr]);
        }

        AddRefused(job, refused.Where(line => line.FieldsBefore == label.Fields.Length));
        Add(job, $"E\r");
    }

    private static void AddRefused(List<byte> job, IEnumerable<RefusedLine> lines)
    {
        foreach (var line in lines)
        {
            job.AddRange([.. line.Text.AsSpan().TrimEnd(Octet.Cr), Octet.Cr]);
        }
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
