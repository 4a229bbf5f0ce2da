namespace TlsPcLink.Tooling.Hosts;

/// <summary>What a host program printed, and why its run does not count, if it does not.</summary>
internal sealed record HostRun(
    IReadOnlyList<PrintedLabel> Labels,
    IReadOnlyList<PrintedStrip> Strips,
    IReadOnlyList<Diagnostic> Diagnostics,
    string? Failure
)
{
    public static async Task<HostRun> RunAsync(
        string[] command,
        EmulatorSetup setup,
        Action<string> remark,
        CancellationToken interrupted
    )
    {
        using var printer = new PrinterEmulator(setup);
        HostProcess.OpenMissingLines(printer);
        using var host = new HostProcess(command, printer, remark);
        string? failure;
        try
        {
            var isDrained = await host.WaitAsync(interrupted);
            failure =
                host.ExitCode == 0
                    ? FindFailure(printer, isDrained)
                    : $"{command[0]} ended with exit code {host.ExitCode}";
        }
        catch (OperationCanceledException)
        {
            failure = "the run was interrupted";
        }

        // This saves a strip that was never cut.
        printer.Dispose();
        return new HostRun(printer.Labels, printer.Strips, printer.Diagnostics, failure);
    }

    private static string? FindFailure(PrinterEmulator printer, bool isDrained)
    {
        if (printer.Status.IsPrintingBatch)
        {
            return "the host left a print paused; resume with <SOH>B";
        }

        if (!isDrained)
        {
            return "the host has ended, but a process that it started still holds the line; make the host wait for it";
        }

        if (printer.Labels.Count > 0)
        {
            return null;
        }

        return printer.History.Wire.IsEmpty
            ? $"nothing was printed; make the host connect to the address in {HostProcess.TcpVariable}, "
                + $"or open the port in {HostProcess.PtyVariable}"
            : "nothing was printed, though the host sent commands; "
                + "see any diagnostics, and check that it ends its format with E";
    }
}
