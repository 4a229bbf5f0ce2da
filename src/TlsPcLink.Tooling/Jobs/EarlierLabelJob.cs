using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>
/// A job for a label from before the restart. The manifest has its fields, but neither their attributes nor its images,
/// so the job says whether it gives the same dots.
/// </summary>
internal static class EarlierLabelJob
{
    public static string Write(EarlierLabel label, byte[] png, PrinterModel model)
    {
        // A tenth of a millimetre is less than a dot, so every place can be reached.
        int Metric(int dots) => Math.Clamp((int)Math.Round(dots * 254.0 / label.Dpi), 0, 9999);

        var records = label.Fields.Where(field => field.Kind != "image").Select(field => RecordOf(field, Metric));
        var job =
            $"; options: --media {label.Width}x{label.Height}dots\n"
            + FormattableString.Invariant($"<STX>b{label.Heat:+00;-00}\n<STX>O+00\n<STX>o+00\n")
            + $"<STX>m\n<STX>L\n{string.Concat(records)}E\n";
        var caveat = GivesSameDots(job, png, model)
            ? ""
            : "; It differs from the label, whose images and attributes are not on record.\n";
        return $"; Label {label.Number}, made again from its fields\n{caveat}{job}";
    }

    private static string RecordOf(FieldJson field, Func<int, int> metric)
    {
        var (column, row, height) = field.Rotation switch
        {
            90 => (field.X + field.Width, field.Y, field.Width),
            180 => (field.X + field.Width, field.Y + field.Height, field.Height),
            270 => (field.X, field.Y + field.Height, field.Width),
            _ => (field.X, field.Y, field.Height),
        };
        var type = field.Symbology switch
        {
            "code39" => FieldType.Code39,
            "code39-mod43" => FieldType.Code39WithCheck,
            "code128" => FieldType.Code128,
            _ => FieldType.Text,
        };
        var start = $"{1 + (field.Rotation / 90)}{(char)type}00{field.Font ?? metric(height):000}";
        return $"{start}{metric(row):0000}{metric(column):0000}{Notation.Write(Windows1252.Encode(field.Data))}\n";
    }

    private static bool GivesSameDots(string text, byte[] png, PrinterModel model)
    {
        var job = JobFile.FromText(text);
        var journal = new Journal(Retention.LastLabel);
        new JobRunner().Run(job, new PrinterSetup { Model = model, Stock = job.FindStock(model)! }, journal);
        return journal.Labels.Last is { } label && Fingerprint.OfPng(png)?.IsSameAs(Fingerprint.Of(label)) == true;
    }
}
