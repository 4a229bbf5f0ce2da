using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>
/// The job that printed a label, in the notation. What made the label may have come over many connections and batches,
/// so this gathers it: the settings, the images, and the host's records with their data as printed.
/// </summary>
internal static class LabelJob
{
    public static string Write(PrintedLabel printed)
    {
        var (label, settings, job) = (printed.Label, printed.Label.Settings, new List<byte>());
        void Add(FormattableString text) =>
            job.AddRange(Encoding.ASCII.GetBytes(text.ToString(CultureInfo.InvariantCulture)));
        void AddIf(bool isSet, FormattableString text) => Add(isSet ? text : (FormattableString)$"");

        AddIf(settings.Heat != 0, $"\u0002b{settings.Heat:+00;-00}");
        AddIf(settings.ShiftDown != 0, $"\u0002O{settings.ShiftDown:+00;-00}");
        AddIf(settings.ShiftRight != 0, $"\u0002o{settings.ShiftRight:+00;-00}");
        AddIf(label.Stock.IsContinuous, $"\u0002{Letter(settings.Length.Unit)}\u0002P{settings.Length.Value:0000}");
        foreach (var image in label.Fields.Select(field => field.Image).OfType<StoredImage>().Distinct())
        {
            job.AddRange([Octet.Stx, (byte)'I', (byte)'B', (byte)image.Format, .. image.Name, Octet.Cr, .. image.File]);
            AddIf(image.Format == ImageFormat.U, $"\r");
        }

        var last = new Placement(
            label.Fields.FirstOrDefault().Source?.Placement.Unit ?? settings.Unit,
            FieldAttribute.Xor,
            0,
            0
        );
        Add($"\u0002{Letter(last.Unit)}\u0002{(label.IsTestPattern ? 'T' : 'L')}");
        foreach (var field in label.Fields)
        {
            var next = field.Source.Placement;
            AddIf(next.Attribute != last.Attribute, $"A{(int)next.Attribute}\r");
            AddIf(next.Right != last.Right, $"C{next.Right:0000}\r");
            AddIf(next.Up != last.Up, $"R{next.Up:0000}\r");
            job.AddRange([.. field.Source.Record.Text.AsSpan(0, RecordHeader.Length), .. field.Data.Span, Octet.Cr]);
            last = next;
        }

        AddIf(!label.IsTestPattern, $"E\r");
        return $"; The job for label {printed.Number}\n; options: --media {label.Stock.Name}\n{NotationWriter.Write([.. job])}";
    }

    private static char Letter(Unit unit) => unit == Unit.HundredthInch ? 'n' : 'm';
}
