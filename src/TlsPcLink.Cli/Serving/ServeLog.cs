using System.Globalization;
using System.Net;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.SystemConsole.Themes;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Engine;
using TlsPcLink.Emulator.Transcripts;
using TlsPcLink.Web;

namespace TlsPcLink.Cli.Serving;

/// <summary>The log of a running printer. It is written from a bounded queue, so a pipe that nobody reads cannot stop the printing.</summary>
internal sealed class ServeLog : PrinterObserver, IDisposable
{
    // A line for each label of the largest batch.
    private const int QueuedLines = 12_000;

    private readonly DiagnosticThrottle throttle;
    private long labels;

    public ServeLog() => throttle = new DiagnosticThrottle(TimeProvider.System, (code, count) => Logger.Warning("{Count} more {Code:l} were not logged", count, code));

    public Logger Logger { get; } = new LoggerConfiguration()
        .WriteTo.Async(
            sink => sink.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message}{NewLine}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose,
                theme: Console.IsErrorRedirected ? ConsoleTheme.None : null),
            QueuedLines)
        .CreateLogger();

    public void Announce(Panel panel, IPEndPoint tcp, string? url, string folder)
    {
        var (stock, setup) = (panel.Device.Setup.Stock, panel.Device.Setup);
        var size = stock.IsContinuous ? $"continuous, {stock.Width} dots wide" : $"{stock.Width} x {stock.Length} dots";
        Logger.Information("TLS PC Link emulator, with {Media:l} ({Size:l}) and {Timing:l} timing", stock.Name, size, setup.RealTiming ? "real" : "instant");
        (string What, string? Where)[] places =
        [
            ("Listening on TCP", tcp.ToString()), ("Virtual COM port at", panel.Pty), ("Listening on serial port", panel.Serial),
            ("Front panel at", url), ("Labels go to", folder),
        ];
        foreach (var (what, where) in places.Where(place => place.Where is not null))
        {
            Logger.Information("{What:l} {Where:l}", what, where);
        }

        if (!IPAddress.IsLoopback(tcp.Address))
        {
            Logger.Warning("The TCP port is open to other machines, and like the printer's cable it asks for no password");
        }
    }

    public void Stopped(bool wasWorking)
    {
        throttle.Flush();
        Logger.Information("Stopped after {Labels:l}{Rest:l}", Terminal.Count(labels, "label"), wasWorking ? "; a job was still under way" : "");
    }

    public override void OnLabel(PrintedLabel label)
    {
        labels++;
        Logger.Information("{File:l}{Cancelled:l}: {Fields:l}", label.FileName, label.IsCancelled ? " (cancelled)" : "", label.Summary());
    }

    public override void OnStrip(PrintedStrip strip) =>
        Logger.Information("{File:l}: {Labels:l}, {Length} dots long", strip.FileName, Terminal.Count(strip.LabelCount, "label"), strip.Height);

    public override void OnPanel(PanelAction action) => Logger.Information("Front panel: {Action:l}", PanelText.Write(action));

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (!throttle.Admits(diagnostic.Code))
        {
            return;
        }

        var level = diagnostic.Severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Warning;
        if (diagnostic.Position == Position.Panel)
        {
            Logger.Write(level, "{Cause:l}; {Fix:l} [{Code:l}]", diagnostic.Message, diagnostic.Fix, diagnostic.Code);
        }
        else
        {
            Logger.Write(level, "offset {Offset}: {Cause:l}; {Fix:l} [{Code:l}]", diagnostic.Offset, diagnostic.Message, diagnostic.Fix, diagnostic.Code);
        }
    }

    // Writing out the queue would wait for ever on a pipe that is full.
    public void Dispose() => Task.Run(Logger.Dispose).Wait(TimeSpan.FromSeconds(2));
}
