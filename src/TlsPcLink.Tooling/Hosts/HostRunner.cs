using System.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Printers;
using TlsPcLink.Tooling.Serving;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>Runs a host program once, with a fresh printer and the API to make more.</summary>
internal sealed class HostRunner : IDisposable
{
    private readonly HostPlan plan;
    private readonly QuietWatch? quiet;
    private readonly List<PrinterRecord> madeRuns = [];
    private readonly List<Recording> recordings = [];
    private bool hasReachedTimeLimit;

    private HostRunner(HostPlan plan)
    {
        this.plan = plan;
        quiet = plan.QuietTime is { } time
            ? new QuietWatch(time, TimeProvider.System) { WaitsForHostsTimeout = plan.IsDetached }
            : null;
    }

    public static async Task<HostRun> RunAsync(HostPlan plan, CancellationToken interrupted)
    {
        if (plan.Before is { } command)
        {
            await Shell.RunAsync(command, plan.TimeLimit, interrupted);
        }

        using var runner = new HostRunner(plan);
        return await runner.RunAsync(interrupted);
    }

    public void Dispose() => recordings.ForEach(recording => recording.Dispose());

    private async Task<HostRun> RunAsync(CancellationToken interrupted)
    {
        var main = new PrinterRecord(null, plan.Printer, new Journal(plan.Room)) { Transcript = plan.Transcript };
        var sinks = SinksOf(main, id: null);
        using var printer = new PrinterEmulator(
            new EmulatorSetup(plan.Printer)
            {
                Journal = main.Journal,
                Sinks = sinks,
                HasCookedPort = plan.HasCookedPort,
            }
        );
        OpenPorts(printer);

        // The many short runs of a drill go without it, unless their port is fixed, as it is for Wine.
        using var keeper = plan.IsDetached && plan.Pty is null ? null : TerminalKeeper.TryStart(printer.Ports.Pty);
        using var printers = new PrinterPool(printer) { IsUnderTest = true, Prepare = PrepareMade };
        await using var api = plan.OpenApi(printers);

        var start = Stopwatch.GetTimestamp();
        var exit = await StartAsync(printers, interrupted);
        int? exitCodeBeforeRestart = null;
        if (
            plan.Restarts
            && exit is { Ending: Ending.Exited or Ending.Quiet } and ({ Code: not 0 } or { ReportedLine: not null })
            && main.Journal.LabelsBeforeFault is not null
        )
        {
            exitCodeBeforeRestart = exit.Code;
            foreach (var planned in plan.Printer.Faults)
            {
                printer.ClearFault(planned.Fault);
            }

            exit = await StartAsync(printers, interrupted);
        }

        var duration = Stopwatch.GetElapsedTime(start);

        // This saves a strip that was never cut.
        printers.Dispose();
        printer.Dispose();
        recordings.ForEach(recording => recording.Keep());
        return new HostRun(plan, exit.Ending, exit.Code, duration)
        {
            Main = main,
            Made = madeRuns,
            Stall = exit.Stall,
            HasReachedTimeLimit = hasReachedTimeLimit,
            Output = exit.Output,
            ReportedLine = exit.ReportedLine,
            ExitCodeBeforeRestart = exitCodeBeforeRestart,
            HasUsedVirtualPort = printer.Ports.Pty is { } pty && main.Journal.PortsUsed.Contains(pty),
        };
    }

    private void OpenPorts(PrinterEmulator printer)
    {
        if (plan.Tcp is { } address)
        {
            printer.OpenTcpPort(address);
        }

        if (plan.Pty is { } path)
        {
            printer.OpenPty(path);
        }

        HostProcess.OpenMissingPorts(printer);
    }

    private async Task<Exit> StartAsync(PrinterPool printers, CancellationToken interrupted)
    {
        quiet?.NoteStart();
        using var host = new HostProcess(plan.Command, printers.Main, plan.Remark, plan.IsDetached, plan.ReportedWhen);
        var (ending, stall) = await WaitAsync(host, printers, interrupted);
        var output = await host.ReadOutputAsync();
        return new Exit(ending, ending == Ending.Quiet ? 0 : host.ExitCode, stall, output, host.ReportedLine);
    }

    private async Task<(Ending, Stall?)> WaitAsync(
        HostProcess host,
        PrinterPool printers,
        CancellationToken interrupted
    )
    {
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        limited.CancelAfter(plan.TimeLimit);
        using var watch = new SilenceWatch(printers, TimeProvider.System, RemarkOnSilence);
        try
        {
            var isQuiet = await WaitForQuietAsync(host, printers, limited.Token);
            if (isQuiet)
            {
                await host.EndAsync();
            }

            if (await host.WaitAsync(printers, isQuiet ? interrupted : limited.Token))
            {
                return (isQuiet ? Ending.Quiet : Ending.Exited, null);
            }

            // It would disturb the runs that follow.
            if (plan.IsDetached)
            {
                await host.StopAsync();
            }

            return (Ending.LeftConnected, null);
        }
        catch (OperationCanceledException)
        {
            // Once the host is ended, nothing shows any more that it was connected.
            var stall = Stall.Of(printers);
            var isLeftConnected =
                host.HasExited && printers.All.Any(one => one.Snapshot.IsHostListening && !one.IsAtWork);
            await host.StopAsync();
            if (interrupted.IsCancellationRequested)
            {
                return (Ending.Interrupted, null);
            }

            if (isLeftConnected)
            {
                return (Ending.LeftConnected, null);
            }

            hasReachedTimeLimit = true;
            return quiet?.IsQuietAtTimeLimit == true ? (Ending.Quiet, null) : (Ending.TimedOut, stall);
        }
    }

    /// <summary>False if the host is left to end by itself, or has done so first.</summary>
    private async Task<bool> WaitForQuietAsync(HostProcess host, PrinterPool printers, CancellationToken cancellation)
    {
        while (quiet is not null && !host.HasExited)
        {
            if (quiet.IsQuiet(printers.All, hasReported: host.ReportedLine is not null))
            {
                return true;
            }

            await Task.Delay(QuietWatch.LookEvery, cancellation);
        }

        return false;
    }

    private void RemarkOnSilence(Stall stall)
    {
        plan.Remark($"Nothing has happened for {SilenceWatch.Seconds} s, and the host is still running.");
        foreach (var line in stall.ToLines())
        {
            plan.Remark(line);
        }
    }

    // The pool calls this for one printer at a time.
    private EmulatorSetup PrepareMade(string id, string? name, PrinterSetup setup)
    {
        var transcript = plan.Transcript is { } path
            ? Path.ChangeExtension(path, $"{name ?? id}{Path.GetExtension(path)}")
            : null;
        var made = new PrinterRecord(name, setup, new Journal(plan.Room)) { Transcript = transcript };
        var sinks = SinksOf(made, name ?? id);
        madeRuns.Add(made);
        return new EmulatorSetup(setup) { Journal = made.Journal, Sinks = sinks };
    }

    private IEventSink[] SinksOf(PrinterRecord printer, string? id) =>
        [.. Record(printer.Transcript, printer.Setup), .. plan.SinksOf(id), .. quiet is null ? [] : new[] { quiet }];

    private IEventSink[] Record(string? path, PrinterSetup setup)
    {
        if (path is null)
        {
            return [];
        }

        var recording = new Recording(path, setup, reason =>
            plan.Remark($"Recording to {path} has stopped: {reason}.")
        );
        recordings.Add(recording);
        return [recording.Recorder];
    }

    private sealed record Exit(Ending Ending, int Code, Stall? Stall, string[] Output, string? ReportedLine);
}
