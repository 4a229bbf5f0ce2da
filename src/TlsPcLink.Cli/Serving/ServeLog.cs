using System.Net;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Tooling.Transcripts;
using TlsPcLink.Web;

namespace TlsPcLink.Cli.Serving;

/// <summary>The log of a running printer.</summary>
internal sealed class ServeLog : PrinterObserver, IDisposable
{
    private readonly DiagnosticThrottle throttle;
    private long labels;

    public ServeLog() =>
        throttle = new DiagnosticThrottle(TimeProvider.System, (code, count) =>
            Logger.Warning("{Count} more {Code} were not logged", count, code)
        );

    public Logger Logger { get; } =
        new LoggerConfiguration().Destructure.AsScalar<LabelLine>().WriteTo.Sink(new QueuedSink()).CreateLogger();

    public void Announce(Panel panel, IPEndPoint tcp, string? url, string folder)
    {
        var (stock, setup) = (panel.Device.Setup.Stock, panel.Device.Setup);
        var size = stock.IsContinuous ? $"continuous, {stock.Width} dots wide" : $"{stock.Width} x {stock.Length} dots";
        Logger.Information(
            "TLS PC Link emulator, with {Media} ({Size}) and {Timing} timing",
            stock.Name,
            size,
            setup.RealTiming ? "real" : "instant"
        );
        (string What, string? Where)[] places =
        [
            ("Listening on TCP", tcp.ToString()),
            ("Virtual COM port at", panel.Pty),
            ("Listening on serial port", panel.Serial),
            ("Front panel at", url),
            ("Labels go to", folder),
        ];
        foreach (var (what, where) in places.Where(place => place.Where is not null))
        {
            Logger.Information("{What} {Where}", what, where);
        }

        if (!IPAddress.IsLoopback(tcp.Address))
        {
            Logger.Warning(
                "The TCP port is open to other machines, and like the printer's cable it asks for no password"
            );
        }
    }

    public void Stopped(bool wasWorking)
    {
        throttle.Flush();
        Logger.Information(
            "Stopped after {Labels}{Rest}",
            Terminal.Count(labels, "label"),
            wasWorking ? "; a job was still under way" : ""
        );
    }

    public override void OnLabel(PrintedLabel label)
    {
        labels++;
        Logger.Information("{Label}", new LabelLine(label));
    }

    public override void OnStrip(PrintedStrip strip) =>
        Logger.Information(
            "{File}: {Labels}, {Length} dots long",
            strip.FileName,
            Terminal.Count(strip.LabelCount, "label"),
            strip.Height
        );

    public override void OnPanel(PanelAction action) =>
        Logger.Information("Front panel: {Action}", PanelText.Write(action));

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (!throttle.Admits(diagnostic.Code))
        {
            return;
        }

        var level = diagnostic.Severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Warning;
        if (diagnostic.Position == Position.Panel)
        {
            Logger.Write(level, "{Cause}; {Fix} [{Code}]", diagnostic.Message, diagnostic.Fix, diagnostic.Code);
        }
        else
        {
            Logger.Write(
                level,
                "offset {Offset}: {Cause}; {Fix} [{Code}]",
                diagnostic.Offset,
                diagnostic.Message,
                diagnostic.Fix,
                diagnostic.Code
            );
        }
    }

    public void Dispose() => Logger.Dispose();

    /// <summary>Put into words on the log's thread, not the printer's.</summary>
    private sealed class LabelLine(PrintedLabel label)
    {
        public override string ToString() =>
            $"{label.FileName}{(label.IsCancelled ? " (cancelled)" : "")}: {label.Summary()}";
    }
}
