using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>The job that printed a label, in the notation: its recipe, with its data as printed.</summary>
internal static class LabelJob
{
    public static string Write(PrintedLabel printed, bool hasRefusedLines = false)
    {
        var label = printed.Label;
        var bytes = LabelRecipe
            .Of(label)
            .Fill([.. label.Fields.Select(field => field.Data.ToArray())], hasRefusedLines);
        return $"; The job for label {printed.Number}\n; options: --media {label.Stock.Name}\n"
            + NotationWriter.Write(bytes);
    }
}
