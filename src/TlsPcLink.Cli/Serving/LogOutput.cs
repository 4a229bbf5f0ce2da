using System.Globalization;
using System.Text;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.Async;
using Serilog.Sinks.SystemConsole.Themes;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Cli.Serving;

/// <summary>
/// Serilog's console sink behind a bounded queue that drops, so that a pipe which nobody reads cannot stop the
/// printing.
/// </summary>
internal sealed class LogOutput : IAsyncLogEventSinkMonitor, IDisposable
{
    private const string Template = "{Timestamp:HH:mm:ss} {Level:u3} {Message:l}{NewLine}";

    // Waiting for the last lines would never end on a pipe that is full.
    private static readonly TimeSpan LastLinesTimeout = TimeSpan.FromSeconds(2);

    private readonly Logger logger;
    private IAsyncLogEventSinkInspector? queue;
    private long reportedDrops;

    public LogOutput()
    {
        // The console's own writer would follow the locale.
        Console.SetError(new StreamWriter(Terminal.Error, new UTF8Encoding(false)));
        logger = new LoggerConfiguration()
            .WriteTo.Async(
                sinks =>
                {
                    sinks.Console(
                        outputTemplate: Template,
                        formatProvider: CultureInfo.InvariantCulture,
                        standardErrorFromLevel: LogEventLevel.Verbose,
                        theme: ConsoleTheme.None
                    );
                    sinks.Sink(new Rest(this));
                },
                Limits.QueuedLogLines,
                blockWhenFull: false,
                monitor: this
            )
            .CreateLogger();
    }

    /// <summary>Control characters in the line are spelled out, so a host's text cannot drive the terminal.</summary>
    public void Write(LogEventLevel level, string line)
    {
        if (HasUnreportedDrops && queue!.Count < queue.BufferSize / 2)
        {
            logger.Warning("{Line}", TakeDropReport());
        }

        logger.Write(level, "{Line}", Notation.Printable(line));
    }

    public void Dispose() => Task.Run(WriteLastLines).Wait(LastLinesTimeout);

    void IAsyncLogEventSinkMonitor.StartMonitoring(IAsyncLogEventSinkInspector inspector) => queue = inspector;

    void IAsyncLogEventSinkMonitor.StopMonitoring(IAsyncLogEventSinkInspector inspector) { }

    private bool HasUnreportedDrops => queue!.DroppedMessagesCount > reportedDrops;

    private string TakeDropReport()
    {
        var dropped = queue!.DroppedMessagesCount;
        var unreported = dropped - Interlocked.Exchange(ref reportedDrops, dropped);
        return $"{unreported} lines were dropped, because the log was not being read";
    }

    private void WriteLastLines()
    {
        logger.Dispose();
        if (HasUnreportedDrops)
        {
            Terminal.Remark(TakeDropReport());
        }
    }

    /// <summary>
    /// Lets the next few lines gather once the queue is empty. Its thread would otherwise spin between the labels of a
    /// batch, and take most of a core.
    /// </summary>
    private sealed class Rest(LogOutput log) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            if (log.queue?.Count == 0)
            {
                Thread.Sleep(5);
            }
        }
    }
}
