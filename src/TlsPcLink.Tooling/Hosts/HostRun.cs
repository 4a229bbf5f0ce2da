namespace TlsPcLink.Tooling.Hosts;

internal enum Ending
{
    Exited,

    /// <summary>It was ended, because no more labels came. That is success.</summary>
    Quiet,

    /// <summary>The host has exited, but a process that it started is still connected.</summary>
    LeftConnected,
    TimedOut,
    Interrupted,
}

/// <summary>How a host program ended, and what it printed. One that was ended as quiet has the exit code 0.</summary>
internal sealed record HostRun(HostPlan Plan, Ending Ending, int ExitCode, TimeSpan Duration)
{
    /// <summary>The command's own printer.</summary>
    public required PrinterRecord Main { get; init; }

    /// <summary>The printers that the host made.</summary>
    public required IReadOnlyList<PrinterRecord> Made { get; init; }

    /// <summary>Null unless the host timed out.</summary>
    public Stall? Stall { get; init; }

    /// <summary>A service that gets no answer is ended as quiet only then, and may still have been waiting.</summary>
    public bool HasReachedTimeLimit { get; init; }

    /// <summary>The last lines of a detached host.</summary>
    public string[] Output { get; init; } = [];

    /// <summary>
    /// The first line of the host that <see cref="HostPlan.ReportedWhen"/> matches. Null if there is none.
    /// </summary>
    public string? ReportedLine { get; init; }

    /// <summary>
    /// The exit code of the first start, if the host was started again. 0 if that start only wrote its error.
    /// </summary>
    public int? ExitCodeBeforeRestart { get; init; }

    public bool HasUsedVirtualPort { get; init; }

    public IEnumerable<PrinterRecord> Printers => Made.Prepend(Main);

    /// <summary>Why the run does not count, whatever it printed. Null if it counts.</summary>
    public string? Failure =>
        Ending switch
        {
            Ending.Interrupted => "the run was interrupted",
            Ending.TimedOut => $"the run of {Plan.Command[0]} did not end within {Words.Seconds(Plan.TimeLimit)}, "
                + "so it was ended with its children",
            _ when ExitCode != 0 => $"{Plan.Command[0]} ended with exit code {ExitCode}",
            _ when ReportedLine is { } line => $"{Plan.Command[0]} wrote a line that --reported-when matches: {line}",
            _ when Printers.Any(printer => printer.Journal.IsLeftPaused) =>
                "the host left a print paused; resume with <SOH>B",
            _ when Printers.FirstOrDefault(printer => printer.IsCut) is { } flooded =>
                $"the host printed {flooded.Journal.Labels.Added} labels, which is too many to compare; "
                    + "check it for an endless loop, or test it with a smaller job",
            Ending.LeftConnected =>
                "the host has ended, but a process that it started is still connected; make the host wait for it",
            _ => EmulatorFailure ?? Gate.FindDiscardedInput(Printers),
        };

    /// <summary>What a run that was ended as quiet has left unchecked. Null for any other.</summary>
    public string? QuietLimit =>
        Ending == Ending.Quiet
            ? $"the host was ended after {Words.Seconds(Plan.QuietTime!.Value)} with no label, "
                + "so a later label would go unseen"
            : null;

    public string? EmulatorFailure =>
        Printers
            .SelectMany(printer => printer.Journal.Tallies)
            .Where(tally => tally.First.Code == DiagnosticCodes.InternalError)
            .Select(tally => tally.ToString())
            .FirstOrDefault();

    public string NothingPrinted =>
        Main.Journal.HasInput
            ? "nothing was printed, though the host sent commands; "
                + "see any diagnostics, and check that it ends its format with E"
            : "nothing was printed, because the host sent nothing; either it has nothing to print, "
                + $"or it does not use the printer in {HostProcess.TcpVariable} or {HostProcess.PtyVariable}";
}
