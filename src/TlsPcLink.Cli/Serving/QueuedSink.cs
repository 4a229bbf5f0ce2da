using System.Buffers;
using System.Globalization;
using System.Text;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Cli.Serving;

/// <summary>
/// Writes the log from a bounded queue, many lines at a time, so that a pipe which nobody reads cannot stop the printing.
/// Serilog's own asynchronous sink wakes for every line, which took half of a batch's processor time.
/// </summary>
internal sealed class QueuedSink : ILogEventSink, IDisposable
{
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(10);

    private readonly object gate = new();
    private readonly Thread writer;
    private List<LogEvent> queue = [];
    private long dropped;
    private bool isClosing;

    public QueuedSink() => (writer = new Thread(WriteAll) { IsBackground = true, Name = "log" }).Start();

    public void Emit(LogEvent logEvent)
    {
        lock (gate)
        {
            if (queue.Count == Limits.QueuedLogLines)
            {
                dropped++;
                return;
            }

            queue.Add(logEvent);
            if (queue.Count == 1)
            {
                Monitor.Pulse(gate);
            }
        }
    }

    // Waiting for the last lines would never end on a pipe that is full.
    public void Dispose()
    {
        lock (gate)
        {
            isClosing = true;
            Monitor.Pulse(gate);
        }

        writer.Join(TimeSpan.FromSeconds(2));
    }

    private static void Format(LogEvent line, StringBuilder text)
    {
        var level = line.Level switch
        {
            LogEventLevel.Error => "ERR",
            LogEventLevel.Warning => "WRN",
            _ => "INF",
        };
        text.Append(CultureInfo.InvariantCulture, $"{line.Timestamp:HH:mm:ss} {level} ");
        foreach (var token in line.MessageTemplate.Tokens)
        {
            text.Append(
                token is PropertyToken property
                    ? ((ScalarValue)line.Properties[property.PropertyName]).Value
                    : ((TextToken)token).Text
            );
        }

        text.AppendLine();
    }

    private void WriteAll()
    {
        var (text, bytes) = (new StringBuilder(), new ArrayBufferWriter<byte>());
        while (Take() is ([_, ..] lines, var lost))
        {
            lines.ForEach(line => Format(line, text));
            text.Append(
                lost > 0 ? $"{lost} lines were dropped, because the log was not being read{Environment.NewLine}" : ""
            );
            var encoder = Encoding.UTF8.GetEncoder();
            foreach (var chunk in text.GetChunks())
            {
                encoder.Convert(chunk.Span, bytes, flush: false, out _, out _);
            }

            try
            {
                Terminal.Error.Write(bytes.WrittenSpan);
            }
            catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
            {
                // There is nowhere left to say so.
            }

            text.Clear();
            bytes.ResetWrittenCount();
            Thread.Sleep(Gathering);
        }
    }

    private (List<LogEvent> Lines, long Dropped) Take()
    {
        lock (gate)
        {
            while (queue.Count == 0 && !isClosing)
            {
                Monitor.Wait(gate);
            }

            var taken = (queue, dropped);
            (queue, dropped) = ([], 0);
            return taken;
        }
    }
}
