using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// What stands between a run and a passing verdict, whatever its labels are. Labels prove nothing if some of the host's
/// input never reached the printer, or if the fault that they were to survive never came.
/// </summary>
internal static class Gate
{
    /// <summary>Null if the emulator has processed all input, or lost it only as a real printer would.</summary>
    public static string? FindDiscardedInput(IEnumerable<PrinterRecord> printers)
    {
        var losses =
            from printer in printers
            from discarded in printer.Journal.Discards
            let cure = CureFor(discarded.Cause, printer.Journal)
            where discarded.HoldsWork && cure is not null
            select $"{Words.Count(discarded.Bytes, "byte")} that the host sent{printer.Whereabouts} "
                + $"never reached the printer, because {cure}";
        var droppedPrints =
            from printer in printers
            where printer.Journal.HasLostPrintToReset
            select $"a print{printer.Whereabouts} never finished, because the printer was reset in mid-job; "
                + "wait for each job's labels before a reset";
        return losses.Concat(droppedPrints).FirstOrDefault();
    }

    /// <summary>Null if a link that has ended has delivered all its bytes, and has lasted until then.</summary>
    public static string? FindUndelivered(Link link)
    {
        var lost =
            $"{link.Undelivered} of {Words.Count(link.Sent, "byte")} never reached the printer at {link.Address}";
        return (link.Undelivered, link.Failure) switch
        {
            (0, null) => null,
            (_, null) => $"{lost}; check that it is on and not paused, and that the cable carries RTS and CTS",
            (0, var failure) =>
                $"the connection to {link.Address} ended early ({failure}), so the last bytes may not have "
                    + "reached the printer; look at what has printed",
            (_, var failure) =>
                $"{lost}, because the connection ended ({failure}); look at what has printed, and send the rest",
        };
    }

    /// <summary>The planned faults that no host has met, each with a sentence.</summary>
    public static IEnumerable<(PlannedFault Fault, string Finding)> FindUnstruck(PrinterRecord printer) =>
        from record in printer.Journal.Faults
        where !record.HasStruck
        select (
            record.Planned,
            $"the fault {record.Planned}{printer.Whereabouts} never struck, so the run proves nothing about it; "
                + WhyUnstruck(record, printer.Journal)
        );

    /// <summary>Losses that fail no run, since a real printer has them too.</summary>
    public static IEnumerable<string> NoteRealLosses(HostRun run) =>
        from printer in run.Printers
        from discarded in printer.Journal.Discards
        where discarded is { HoldsWork: true, Cause: DiscardCause.PowerLoss or DiscardCause.CablePulled }
        let cause = discarded.Cause == DiscardCause.PowerLoss ? "the printer's power" : "the pulled cable"
        select $"{Words.Count(discarded.Bytes, "byte")} that the host sent{printer.Whereabouts} "
            + $"went with {cause}, as on a real one";

    private static string WhyUnstruck(FaultRecord record, Journal journal) =>
        record switch
        {
            { WasReplaced: true } => "it was replaced by another plan for that fault",
            { WasReset: true } => "a reset of the printer cleared it",
            { Planned.Fault: Fault.ReplyLost } when journal.Labels.Added > record.Planned.AfterLabels =>
                "no print from then on was answered with C, so there was no reply to lose",
            _ => $"the host printed {Words.Count(journal.Labels.Added, "label")}",
        };

    private static string? CureFor(DiscardCause cause, Journal journal) =>
        cause switch
        {
            DiscardCause.Stop when journal.IsLeftPaused => "it was left paused; resume with <SOH>B",
            DiscardCause.Reset => "it was reset first; wait for each job's labels before a reset",
            DiscardCause.Stop => "it was ended first; close each connection when its job is done, "
                + "and wait for the labels before you end the printer",
            DiscardCause.Disconnect => "the connection broke; read each job's replies before closing",
            DiscardCause.Overrun => "its receive buffer was full; set RTS/CTS flow control",
            DiscardCause.WrongSettings => "the port was not set to 9600 8N1",
            _ => null,
        };
}
