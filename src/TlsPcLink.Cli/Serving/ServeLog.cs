using System.Net;
using Serilog.Events;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Cli.Serving;

/// <summary>What the log of a running printer says.</summary>
internal sealed class ServeLog : IEventSink, IDisposable
{
    private readonly LogOutput output;
    private readonly string prefix;
    private readonly DiagnosticFilter filter;

    private bool hasToldOfSilence;
    private bool hasHostLeft;

    public ServeLog()
        : this(new LogOutput(), prefix: "") { }

    private ServeLog(LogOutput output, string prefix)
    {
        this.output = output;
        this.prefix = prefix;
        filter = new DiagnosticFilter(
            (code, count) => Warn($"{count} more {code} were not logged"),
            line => Inform($"    {line}")
        );
    }

    /// <summary>The log of a printer that was made over HTTP. Its lines go among this one's.</summary>
    public IEventSink OfPrinter(string title) => new ServeLog(output, $"printer {title}: ");

    /// <summary>
    /// With a <paramref name="preload"/>, it also says how a host that is started by hand gets modem lines.
    /// </summary>
    public void Announce(PrinterEmulator printer, bool needsToken, Preload? preload)
    {
        var ports = printer.Ports;
        var stock = printer.Setup.Stock;
        var size = stock.IsContinuous ? $"continuous, {stock.Width} dots wide" : $"{stock.Width} x {stock.Length} dots";
        var timing = printer.Setup.RealTiming ? "real" : "instant";
        var andTiming = printer.ForwardsTo is null ? $" and {timing} timing" : "";
        Inform($"TLS PC Link emulator, with {stock.Name} ({size}){andTiming}");
        (string What, string? Where)[] places =
        [
            ("Listening on TCP", Join(ports.Tcp)),
            ("Listening for RFC 2217 on", Join(ports.Rfc2217)),
            ("Virtual COM port at", ports.Pty),
            ("For its modem lines, start the host with", preload?.ToShellWords()),
            ("Listening on serial port", ports.Serial),
            ("Front panel at", ports.Http is not null && needsToken ? $"{ports.Http}/?token=..." : ports.Http),
            ("Forwarding to the printer at", printer.Forwarding?.Address),
            ("Labels go to", printer.OutputFolder),
        ];
        foreach (var (what, where) in places.Where(place => place.Where is not null))
        {
            Inform($"{what} {where}");
        }

        if (preload?.Obstacle is { } obstacle)
        {
            Warn(obstacle);
        }

        if (ports.Tcp.Concat(ports.Rfc2217).Any(address => !IPAddress.IsLoopback(address.Address)))
        {
            Warn("The TCP port is open to other machines, and like the printer's cable it asks for no password");
        }
    }

    public void RecordingStarted(string path, string? movedAside) =>
        Inform($"Recording to {path}" + (movedAside is null ? "" : $"; the file that was there is now {movedAside}"));

    public void RecordingFailed(string reason) =>
        output.Write(LogEventLevel.Error, $"Recording has stopped: {reason}; the printer carries on");

    /// <summary>
    /// A server's hosts are often idle with good reason, so it speaks once, and only of a missing reply.
    /// </summary>
    public void NoteSilence(Stall stall)
    {
        if (stall.IsAboutReply && !hasToldOfSilence)
        {
            hasToldOfSilence = true;
            Warn($"A host is connected, and nothing has happened for {SilenceWatch.Seconds} s.");
            foreach (var line in stall.ToLines())
            {
                Warn(line);
            }
        }
    }

    public void NoteStop(Snapshot last, ForwardingState? forwarding)
    {
        if (forwarding?.HeldBytes + forwarding?.LostBytes is > 0 and { } lost)
        {
            Warn($"At least {Words.Count(lost, "byte")} that hosts sent never reached the printer");
        }

        var printer = last.Printer;
        var labels = last.LabelsPrinted;
        var wasWorking = last.IsBehind || !printer.IsSettled || printer.Batch is not null;
        Inform($"Stopped after {Words.Count(labels, "label")}" + (wasWorking ? "; a job was still under way" : ""));
    }

    public void Emit(PrinterEvent happened)
    {
        switch (happened)
        {
            case InputEnded:
                hasHostLeft = true;
                break;
            case SliceEnded(HasMoreWork: false) when hasHostLeft:
                hasHostLeft = false;
                filter.EndFolding();
                break;
            case Stopped:
                filter.Flush();
                break;
            case LabelPrinted(var label):
                filter.EndFolding();
                Inform($"{label.FileName}{(label.IsCancelled ? " (cancelled)" : "")}: {label.Summary()}");
                break;
            case StripSaved(var strip):
                Inform($"{strip.FileName}: {Words.Count(strip.LabelCount, "label")}, {strip.Height} dots long");
                break;
            case LabelsConfirmed(var first, var last):
                var which = first == last ? $"label {first} is" : $"labels {first} to {last} are";
                Inform($"The printer has answered late, so {which} no longer uncertain");
                break;
            case RealPrinterConnected(var address):
                Inform($"Connected to the printer at {address}");
                break;
            case PanelUsed(var action, _):
                Inform($"Front panel: {PanelText.Write(action)}");
                break;
            case Diagnosed(var diagnostic) when filter.Admits(diagnostic):
                var level = diagnostic.Severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Warning;
                var place = diagnostic.Position == Position.Panel ? "" : $"offset {diagnostic.Offset}: ";
                output.Write(level, $"{prefix}{place}{diagnostic.Message}; {diagnostic.Fix} [{diagnostic.Code}]");
                break;
        }
    }

    public void Warn(string line) => output.Write(LogEventLevel.Warning, prefix + line);

    public void Dispose() => output.Dispose();

    private static string? Join(IReadOnlyList<IPEndPoint> addresses) =>
        addresses.Count == 0 ? null : string.Join(" and ", addresses);

    private void Inform(string line) => output.Write(LogEventLevel.Information, prefix + line);
}
