using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink.Cli.Goldens;

/// <summary>What a host program printed, and why its run does not count, if it does not.</summary>
internal sealed record HostRun(PrintedLabel[] Labels, PrintedStrip[] Strips, Diagnostic[] Diagnostics, string? Failure)
{
    private const string TcpVariable = "TLSPCLINK_TCP",
        PtyVariable = "TLSPCLINK_PTY";

    // For a connection that a child of the host still holds open.
    private static readonly TimeSpan IdlePatience = TimeSpan.FromSeconds(3);

    public static async Task<HostRun> RunAsync(string[] command, PrinterSetup setup)
    {
        using var stop = new StopSignal();
        var history = History.OfEveryLabel();
        var log = new DiagnosticLog();
        using var device = new Device(setup, new NumberingStore(), TimeProvider.System, history, log);
        using var tcp = new TcpLine(new IPEndPoint(IPAddress.Loopback, 0), device);
        using var pty = TryOpenPty(device);
        using var host = Start(command, tcp.EndPoint.ToString(), pty?.Path);
        string? failure;
        try
        {
            await host.WaitForExitAsync(stop.Token);
            var isDrained = await DrainAsync(device, pty is null ? [tcp] : [tcp, pty], stop.Token);
            failure =
                host.ExitCode != 0 ? $"{command[0]} ended with exit code {host.ExitCode}"
                : device.Read(printer => printer.Mechanism.HasBatch)
                    ? "the host left a print paused; resume with <SOH>B"
                : !isDrained
                    ? "the host has ended, but a process that it started still holds the line; make the host wait for it"
                : history.Labels.Count > 0 ? null
                : !history.Wire.IsEmpty
                    ? "nothing was printed, though the host sent commands; see any diagnostics, and that it ends its format with E"
                : $"nothing was printed; make the host connect to the address in {TcpVariable}, or open the port in {PtyVariable}";
        }
        catch (OperationCanceledException)
        {
            host.Kill(entireProcessTree: true);
            failure = "the run was interrupted";
        }

        device.Dispose();
        log.Throttle.Flush();
        return new HostRun(history.Labels.ToArray(), history.Strips.ToArray(), history.Diagnostics.ToArray(), failure);
    }

    private static PtyLine? TryOpenPty(Device device)
    {
        try
        {
            return PtyLine.InTemporaryFolder(device);
        }
        catch (SetupException)
        {
            return null;
        }
    }

    private static Process Start(string[] command, string tcp, string? pty)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            Environment = { [TcpVariable] = tcp, [PtyVariable] = pty },
        };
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
                $"Cannot run '{command[0]}' ({reason}); check its name and that it is executable, and give its arguments as separate words.",
                failure
            );
        }
    }

    /// <summary>Waits for as long as the printer has work. False if a host is still connected but silent.</summary>
    private static async Task<bool> DrainAsync(Device device, ILine[] lines, CancellationToken cancellation)
    {
        var drained = device.DrainAsync(lines, cancellation);
        for (var seen = -1L; seen != device.Version || !device.Read(printer => printer.IsSettled); )
        {
            seen = device.Version;
            if (
                await Task.WhenAny(drained, Task.Delay(IdlePatience, cancellation)) == drained
                || cancellation.IsCancellationRequested
            )
            {
                await drained;
                return true;
            }
        }

        return false;
    }

    private sealed class DiagnosticLog : PrinterObserver
    {
        public DiagnosticThrottle Throttle { get; } =
            new(TimeProvider.System, (code, count) => Terminal.Remark($"printer: {count} more {code}"));

        public override void OnDiagnostic(Diagnostic diagnostic)
        {
            if (Throttle.Admits(diagnostic.Code))
            {
                Terminal.Remark($"printer: {diagnostic}");
            }
        }
    }
}
