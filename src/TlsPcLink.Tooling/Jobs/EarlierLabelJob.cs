using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>A job for a label from before the restart. It says so if it does not give the same dots.</summary>
internal static class EarlierLabelJob
{
    /// <param name="label">Its line in the manifest.</param>
    /// <param name="recipe">Null if the folder has none, as those of the first three releases.</param>
    /// <param name="png">Null if the picture is gone.</param>
    /// <param name="model">The printer that is to print it.</param>
    /// <param name="hasRefusedLines">Whether the job has the lines that the printer refused too.</param>
    public static string Write(
        EarlierLabel label,
        LabelRecipe? recipe,
        byte[]? png,
        PrinterModel model,
        bool hasRefusedLines
    )
    {
        var stock = FindStock(label, model);
        var options = $"; options: --media {stock.Name}\n";
        var setup = new PrinterSetup { Model = model, Stock = stock };
        byte[][] data = [.. label.Fields.Select(field => Windows1252.Encode(field.Data))];
        if (recipe?.Fill(data, hasRefusedLines: false) is { } bytes)
        {
            var job = hasRefusedLines ? LabelJob.WithRefusedLines(recipe, data, setup) : NotationWriter.Write(bytes);
            var differs = png is not null && !label.Cancelled && !GivesSameDots(job, setup, png);
            return $"; The job for label {label.Number}\n"
                + (differs ? "; It differs from the label, which another model of printer may have printed.\n" : "")
                + options
                + job;
        }

        var rebuilt = options + FromFields(label, stock);
        var caveat = png switch
        {
            null => "; It may differ from the label, whose images, attributes and picture are not on record.\n",
            _ when GivesSameDots(rebuilt, setup, png) => "",
            _ => "; It differs from the label, whose images and attributes are not on record.\n",
        };
        return $"; Label {label.Number}, made again from its fields\n{caveat}{rebuilt}";
    }

    /// <summary>The label's media, or one of its size if this model has no such media.</summary>
    private static Stock FindStock(EarlierLabel label, PrinterModel model)
    {
        try
        {
            return StockCatalog.Find(label.Media, model);
        }
        catch (SetupException)
        {
            return StockCatalog.Find($"{label.Width}x{label.Height}dots", model);
        }
    }

    private static string FromFields(EarlierLabel label, Stock stock)
    {
        // A tenth of a millimetre is less than a dot, so every place can be reached.
        int Metric(int dots) => Math.Clamp((int)Math.Round(dots * 254.0 / label.Dpi), 0, 9999);

        var records = label.Fields.Where(field => field.Kind != "image").Select(field => RecordOf(field, Metric));
        return FormattableString.Invariant($"<STX>b{label.Heat:+00;-00}\n<STX>O+00\n<STX>o+00\n<STX>m\n")
            + (stock.IsContinuous ? $"<STX>P{Metric(label.Height):0000}\n" : "")
            + $"<STX>L\n{string.Concat(records)}E\n"
            + (label.Heat != 0 ? "<STX>b+00\n" : "")
            + (stock.IsContinuous ? "<STX>P0000\n" : "")
            + "<STX>n\n";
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

    private static bool GivesSameDots(string job, PrinterSetup setup, byte[] png) =>
        LabelJob.TryPrint(job, setup) is { } dots && Fingerprint.OfPng(png)?.IsSameAs(dots) == true;
}
