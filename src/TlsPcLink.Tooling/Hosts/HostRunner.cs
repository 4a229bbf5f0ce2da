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
    private readonly List<PrinterRecord> madeRuns = [];
    private readonly List<Recording> recordings = [];

    private HostRunner(HostPlan plan) => this.plan = plan;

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
        var main = new PrinterRecord(null, plan.Printer, new Journal(plan.Room));
        IEventSink[] sinks = [.. Record(plan.Transcript, plan.Printer), .. plan.SinksOf(null)];
        using var printer = new PrinterEmulator(
            new EmulatorSetup(plan.Printer) { Journal = main.Journal, Sinks = sinks }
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
            && exit is { Ending: Ending.Exited, Code: not 0 }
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
            Output = exit.Output,
            ExitCodeBeforeRestart = exitCodeBeforeRestart,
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
            printer.OpenVirtualPort(path);
        }

        HostProcess.OpenMissingPorts(printer);
    }

    private async Task<Exit> StartAsync(PrinterPool printers, CancellationToken interrupted)
    {
        using var host = new HostProcess(plan.Command, printers.Main, plan.Remark, plan.IsDetached);
        var (ending, stall) = await WaitAsync(host, printers, interrupted);
        return new Exit(ending, host.ExitCode, stall, await host.ReadOutputAsync());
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
            if (await host.WaitAsync(printers, limited.Token))
            {
                return (Ending.Exited, null);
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
            await host.StopAsync();
            return interrupted.IsCancellationRequested ? (Ending.Interrupted, null) : (Ending.TimedOut, stall);
        }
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
        var journal = new Journal(plan.Room);
        IEventSink[] sinks = [.. Record(transcript, setup), .. plan.SinksOf(name ?? id)];
        madeRuns.Add(new PrinterRecord(name, setup, journal));
        return new EmulatorSetup(setup) { Journal = journal, Sinks = sinks };
    }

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

    private sealed record Exit(Ending Ending, int Code, Stall? Stall, string[] Output);
}
