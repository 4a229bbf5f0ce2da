using System.Net;
using Serilog.Events;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Cli.Serving;

/// <summary>What the log of a running printer says.</summary>
internal sealed class ServeLog : PrinterObserver, IDisposable
{
    private readonly LogOutput output = new();
    private readonly DiagnosticThrottle throttle;
    private long labels;

    public ServeLog() =>
        throttle = new DiagnosticThrottle(TimeProvider.System, (code, count) =>
            Warn($"{count} more {code} were not logged")
        );

    public void Announce(PrinterEmulator printer, string? url, bool needsToken)
    {
        var stock = printer.Setup.Stock;
        var size = stock.IsContinuous ? $"continuous, {stock.Width} dots wide" : $"{stock.Width} x {stock.Length} dots";
        var timing = printer.Setup.RealTiming ? "real" : "instant";
        Inform($"TLS PC Link emulator, with {stock.Name} ({size}) and {timing} timing");
        (string What, string? Where)[] places =
        [
            ("Listening on TCP", printer.Lines.Tcp?.ToString()),
            ("Virtual COM port at", printer.Lines.Pty),
            ("Listening on serial port", printer.Lines.Serial),
            ("Front panel at", url is not null && needsToken ? $"{url}/?token=..." : url),
            ("Labels go to", printer.OutputFolder),
        ];
        foreach (var (what, where) in places.Where(place => place.Where is not null))
        {
            Inform($"{what} {where}");
        }

        if (printer.Lines.Tcp is { } tcp && !IPAddress.IsLoopback(tcp.Address))
        {
            Warn("The TCP port is open to other machines, and like the printer's cable it asks for no password");
        }
    }

    public void RecordingStarted(string path, string? movedAside) =>
        Inform($"Recording to {path}" + (movedAside is null ? "" : $"; the file that was there is now {movedAside}"));

    public void RecordingFailed(string reason) =>
        output.Write(LogEventLevel.Error, $"Recording has stopped: {reason}; the printer carries on");

    public void Stopped(PrinterState printer)
    {
        throttle.Flush();
        var wasWorking = !printer.IsSettled || printer.Batch is not null;
        Inform($"Stopped after {Words.Count(labels, "label")}" + (wasWorking ? "; a job was still under way" : ""));
    }

    public override void OnLabel(PrintedLabel label)
    {
        labels++;
        Inform($"{label.FileName}{(label.IsCancelled ? " (cancelled)" : "")}: {label.Summary()}");
    }

    public override void OnStrip(PrintedStrip strip) =>
        Inform($"{strip.FileName}: {Words.Count(strip.LabelCount, "label")}, {strip.Height} dots long");

    public override void OnPanel(PanelAction action) => Inform($"Front panel: {PanelText.Write(action)}");

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (throttle.Admits(diagnostic.Code))
        {
            var level = diagnostic.Severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Warning;
            var place = diagnostic.Position == Position.Panel ? "" : $"offset {diagnostic.Offset}: ";
            output.Write(level, $"{place}{diagnostic.Message}; {diagnostic.Fix} [{diagnostic.Code}]");
        }
    }

    public void Dispose() => output.Dispose();

    private void Inform(string line) => output.Write(LogEventLevel.Information, line);

    private void Warn(string line) => output.Write(LogEventLevel.Warning, line);
}
