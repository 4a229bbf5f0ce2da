using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>A host program that the command starts, with the printer's addresses in its environment.</summary>
internal sealed class HostProcess : IDisposable
{
    public const string TcpVariable = "TLSPCLINK_TCP";
    public const string PtyVariable = "TLSPCLINK_PTY";

    // For a connection that a child of the host still holds open.
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(2);

    private readonly Descendants descendants = new();
    private readonly Process process;
    private readonly OutputTail? output;

    /// <param name="command">The program and its arguments.</param>
    /// <param name="printer">Its addresses go to the host.</param>
    /// <param name="remark">Told why, if the virtual port will lack its modem lines.</param>
    /// <param name="isDetached">The host gets no input, and its output is kept rather than shown.</param>
    /// <param name="reportedWhen">For <see cref="ReportedLine"/>.</param>
    public HostProcess(
        string[] command,
        PrinterEmulator printer,
        Action<string> remark,
        bool isDetached = false,
        Regex? reportedWhen = null
    )
    {
        var ports = printer.Ports;
        var program = ProgramSearch.FromEnvironment().Find(command[0])
            ?? throw CannotRun(command[0], "there is no such program");
        var start =
            OperatingSystem.IsWindows() && BatchFile.IsOne(program)
                ? BatchFile.StartInfo(program, command[1..])
                : new ProcessStartInfo(program, command[1..]);
        start.RedirectStandardInput = isDetached;
        start.RedirectStandardOutput = isDetached;
        start.RedirectStandardError = isDetached;
        start.Environment[Descendants.Variable] = descendants.Mark;
        start.Environment[TcpVariable] = ports.LocalTcp;
        start.Environment[PtyVariable] = ports.Pty;
        start.Environment["TLSPCLINK_RFC2217"] = ports.LocalRfc2217;
        start.Environment["TLSPCLINK_HTTP"] = ports.Http;
        if (reportedWhen is not null)
        {
            // Python holds back what it writes to a pipe, and loses it when it is ended.
            start.Environment.TryAdd("PYTHONUNBUFFERED", "1");
        }

        if (ports.Pty is not null)
        {
            var preload = Preload.Find();
            preload.AddTo(start.Environment);
            if (preload.Obstacle is { } obstacle)
            {
                remark(obstacle);
            }
        }

        StopIgnoringBrokenPipes();
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw CannotRun(command[0], new Win32Exception(failure.NativeErrorCode).Message);
        }

        if (isDetached)
        {
            process.StandardInput.Close();
            output = new OutputTail(process, reportedWhen);
        }
    }

    public int ExitCode => process.ExitCode;

    public bool HasExited => process.HasExited;

    /// <inheritdoc cref="HostRun.ReportedLine"/>
    public string? ReportedLine => output?.MatchedLine;

    /// <summary>Opens the ports that a host is told of, where the printer does not have them yet.</summary>
    public static void OpenMissingPorts(PrinterEmulator printer)
    {
        if (printer.Ports.Tcp.Count == 0)
        {
            printer.OpenTcpPort(ListenAddress.Localhost(0, "--tcp"));
        }

        if (printer.Ports.Rfc2217.Count == 0)
        {
            printer.OpenRfc2217Port(ListenAddress.Localhost(0, "--rfc2217"));
        }

        if (printer.Ports.Pty is null)
        {
            printer.TryOpenVirtualPort();
        }
    }

    /// <summary>
    /// Waits until the host has ended and the printers have finished their work. False if a process that the host
    /// started is still connected, but silent.
    /// </summary>
    public async Task<bool> WaitAsync(PrinterPool printers, CancellationToken cancellation)
    {
        await process.WaitForExitAsync(cancellation);
        var areDrained = await Task.WhenAll(
            printers.All.Select(printer => printer.TryDrainAsync(IdleTimeout, cancellation))
        );
        return areDrained.All(isDrained => isDrained);
    }

    /// <summary>Kills the host and its children.</summary>
    public async Task StopAsync()
    {
        process.Kill(entireProcessTree: true);
        descendants.Kill();
        await process.WaitForExitAsync();
    }

    /// <summary>Asks the host and its children to end, and kills those that are left a moment later.</summary>
    public async Task EndAsync()
    {
        await descendants.EndAsync(process, TimeToEnd);
        await StopAsync();
    }

    public async Task<string[]> ReadOutputAsync() => output is null ? [] : await output.ReadLinesAsync();

    public void Dispose() => process.Dispose();

    // .NET ignores SIGPIPE, and a host would inherit that, so its pipelines would not end as they do in a shell. A
    // handler that does nothing has the same effect here, and is not inherited.
    private static void StopIgnoringBrokenPipes()
    {
        const int BrokenPipe = 13;
        if (
            !OperatingSystem.IsWindows()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "getpid", out var doNothing)
        )
        {
            Libc.SetSignalHandler(BrokenPipe, doNothing);
        }
    }

    private static SetupException CannotRun(string name, string reason) =>
        new(
            $"Cannot run '{name}' ({reason}); "
                + "check its name and that it is executable, and give its arguments as separate words."
        );
}
