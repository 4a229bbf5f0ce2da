using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// What stands between a run and a passing verdict, whatever its labels are. Labels prove nothing if some of the host's
/// input never reached the printer, or if the fault that they were to survive never came.
/// </summary>
internal static class Gate
{
    /// <summary>Null if the emulator has processed all input, or lost it only as a real printer would.</summary>
    public static string? FindDiscardedInput(HostRun run)
    {
        var losses =
            from printer in run.Printers
            from discarded in printer.Journal.Discards
            where discarded.HoldsWork && CureFor(discarded.Cause) is not null
            select $"{Words.Count(discarded.Bytes, "byte")} that the host sent{printer.Whereabouts} "
                + $"never reached the printer, because {CureFor(discarded.Cause)}";
        return losses.FirstOrDefault();
    }

    /// <summary>The planned faults that no host has met, each with a sentence.</summary>
    public static IEnumerable<(PlannedFault Fault, string Finding)> FindUnstruck(PrinterRecord printer) =>
        from record in printer.Journal.Faults
        where !record.HasStruck
        select (
            record.Planned,
            $"the fault {record.Planned}{printer.Whereabouts} never struck, so the run proves nothing about it; "
                + $"the host printed {Words.Count(printer.Journal.Labels.Added, "label")}"
        );

    /// <summary>Losses that fail no run, since a real printer has them too.</summary>
    public static IEnumerable<string> NotePowerLosses(HostRun run) =>
        from printer in run.Printers
        from discarded in printer.Journal.Discards
        where discarded is { HoldsWork: true, Cause: DiscardCause.PowerLoss }
        select $"{Words.Count(discarded.Bytes, "byte")} that the host sent{printer.Whereabouts} "
            + "went with the printer's power, as on a real one";

    private static string? CureFor(DiscardCause cause) =>
        cause switch
        {
            DiscardCause.Reset => "it was reset first; wait for each job's labels before a reset",
            DiscardCause.Stop => "it was ended first; close each connection when its job is done, "
                + "and wait for the labels before you end the printer",
            DiscardCause.Disconnect => "the connection broke; read each job's replies before closing",
            _ => null,
        };
}
