using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>The job that printed a label, in the notation: its recipe, with its data as printed.</summary>
internal static class LabelJob
{
    public static string Write(PrintedLabel printed) =>
        Heading(printed)
        + NotationWriter.Write(LabelRecipe.Of(printed.Label).Fill(DataOf(printed), hasRefusedLines: false));

    public static string WriteWithRefusedLines(PrintedLabel printed, PrinterModel model)
    {
        var setup = new PrinterSetup { Model = model, Stock = printed.Label.Stock };
        return Heading(printed) + WithRefusedLines(LabelRecipe.Of(printed.Label), DataOf(printed), setup);
    }

    /// <summary>
    /// Each refused line stands in its place, if the printer refuses it there again. A line that a pause or a hang-up
    /// left unfinished would be taken, or refused for another cause. Then all are given as comments.
    /// </summary>
    public static string WithRefusedLines(LabelRecipe recipe, byte[][] data, PrinterSetup setup)
    {
        var refused = recipe.RefusedLines.ToList();
        var without = NotationWriter.Write(recipe.Fill(data, hasRefusedLines: false));
        var with = NotationWriter.Write(recipe.Fill(data, hasRefusedLines: true));
        var areWhole = refused.TrueForAll(line => line is [.., Octet.Cr]);
        if (refused.Count == 0 || (areWhole && PrintSameLabel(with, without, setup)))
        {
            return with;
        }

        var comments = refused.Select(line => $";   {Notation.Write(line)}\n");
        return "; The printer also refused these lines. They are comments, since a job file cannot repeat that:\n"
            + string.Concat(comments)
            + without;
    }

    /// <summary>The dots of the job's label. Null unless it prints exactly one.</summary>
    public static Fingerprint? TryPrint(string job, PrinterSetup setup)
    {
        var journal = new Journal(Retention.LastLabel);
        new JobRunner().Run(JobFile.FromText(job), setup, journal);
        return journal.Labels.Added == 1 ? journal.Labels.Last!.Fingerprint : null;
    }

    private static bool PrintSameLabel(string job, string other, PrinterSetup setup) =>
        TryPrint(job, setup) is { } dots && TryPrint(other, setup)?.IsSameAs(dots) == true;

    private static string Heading(PrintedLabel printed) =>
        $"; The job for label {printed.Number}\n; options: --media {printed.Label.Stock.Name}\n";

    private static byte[][] DataOf(PrintedLabel printed) =>
        [.. printed.Label.Fields.Select(field => field.Data.ToArray())];
}
