using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>What a host program printed, and why its run does not count, if it does not.</summary>
internal sealed record HostRun(
    IReadOnlyList<PrintedLabel> Labels,
    IReadOnlyList<PrintedStrip> Strips,
    IReadOnlyList<Diagnostic> Diagnostics,
    string? Failure
)
{
    private const string TcpVariable = "TLSPCLINK_TCP";
    private const string PtyVariable = "TLSPCLINK_PTY";

    // For a connection that a child of the host still holds open.
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(3);

    public static async Task<HostRun> RunAsync(string[] command, EmulatorSetup setup, CancellationToken interrupted)
    {
        using var printer = new PrinterEmulator(setup);
        printer.OpenTcpPort(new IPEndPoint(IPAddress.Loopback, 0), "--tcp");
        TryOpenVirtualPort(printer);
        using var host = Start(command, printer.Lines);
        string? failure;
        try
        {
            await host.WaitForExitAsync(interrupted);
            var isDrained = await DrainAsync(printer, interrupted);
            failure =
                host.ExitCode == 0
                    ? FindFailure(printer, isDrained)
                    : $"{command[0]} ended with exit code {host.ExitCode}";
        }
        catch (OperationCanceledException)
        {
            host.Kill(entireProcessTree: true);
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
            ? $"nothing was printed; make the host connect to the address in {TcpVariable}, "
                + $"or open the port in {PtyVariable}"
            : "nothing was printed, though the host sent commands; "
                + "see any diagnostics, and check that it ends its format with E";
    }

    private static void TryOpenVirtualPort(PrinterEmulator printer)
    {
        try
        {
            printer.OpenVirtualPort();
        }
        catch (SetupException)
        {
            // This system has none, and the host can still use TCP.
        }
    }

    private static Process Start(string[] command, LineAddresses lines)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.Environment[TcpVariable] = lines.LocalTcp;
        start.Environment[PtyVariable] = lines.Pty;
        try
        {
            return Process.Start(start)!;
        }
        catch (Exception failure) when (failure is Win32Exception or InvalidOperationException)
        {
            var reason = failure is Win32Exception { NativeErrorCode: var code }
                ? new Win32Exception(code).Message
                : "it has no name";
            throw new SetupException(
                $"Cannot run '{command[0]}' ({reason}); "
                    + "check its name and that it is executable, and give its arguments as separate words.",
                failure
            );
        }
    }

    /// <summary>Waits for as long as the printer has work. False if a host is still connected but silent.</summary>
    private static async Task<bool> DrainAsync(PrinterEmulator printer, CancellationToken cancellation)
    {
        var drained = printer.DrainAsync(cancellation);
        Snapshot seen;
        do
        {
            seen = printer.Snapshot;
            try
            {
                await drained.WaitAsync(IdleTimeout, cancellation);
                return true;
            }
            catch (TimeoutException)
            {
                // The printer may still be at work, which the snapshot shows.
            }
        } while (seen.Replaced.IsCompleted || !seen.Printer.IsSettled);

        return false;
    }
}
