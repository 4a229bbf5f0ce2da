using System.Buffers;
using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>
/// Writes a transcript. It is flushed whenever the printer is idle, so a killed emulator leaves a usable file.
/// </summary>
internal sealed class Recorder : IEventSink, IDisposable
{
    private const int BytesPerLine = 64;

    private readonly ArrayBufferWriter<byte> replies = new();
    private readonly Action<string> onFailure;
    private readonly bool isInstant;
    private TextWriter? writer;
    private long labels;
    private bool isMidBatch;
    private TimeSpan clock;
    private TimeSpan? lastEntry;

    /// <summary>If writing fails, the printer carries on and <paramref name="onFailure"/> is told why.</summary>
    public Recorder(TextWriter writer, PrinterSetup setup, Action<string> onFailure)
    {
        this.writer = writer;
        this.onFailure = onFailure;
        isInstant = !setup.RealTiming;
        string?[] header =
        [
            Transcript.Signature + Transcript.Version,
            setup.Model == PrinterModel.Default ? null : $"model {ModelJson.Write(setup.Model)}",
            $"media {setup.Stock.Name}",
            setup.Labels is null ? null : $"labels {setup.Labels}",
            $"firmware {Notation.Write(Encoding.ASCII.GetBytes(setup.Firmware))}",
            $"timing {(setup.RealTiming ? "real" : "instant")}",
            .. setup.Faults.Select(fault => $"fault {fault}"),
            setup.Mending switch
            {
                null => null,
                { TimesTold: 1 } => "mend",
                { TimesTold: var times } => $"mend {times}",
            },
            "\n# > is the host, < is the printer, and +N is the seconds since the line before.\n",
        ];
        Write(string.Join('\n', header.OfType<string>()), flush: true);
    }

    public void Emit(PrinterEvent happened)
    {
        switch (happened)
        {
            case ClockMoved moved:
                WriteReplies();
                clock = moved.Clock;
                break;
            case InputArrived(var bytes):
                WriteReplies();
                WriteBytes(Mark.Host, bytes.Span);
                break;
            case InputEnded:
                WriteEvent(Transcript.HangUp);
                break;
            case PanelUsed(var action, _):
                WriteEvent(PanelText.Write(action) + (isMidBatch ? Transcript.AtLabel + labels : ""));
                break;
            case LabelPrinted:
                labels++;
                isMidBatch = isInstant;
                break;
            case Replied(_, var bytes):
                replies.Write(bytes);
                if (replies.WrittenCount >= BytesPerLine)
                {
                    WriteReplies();
                }

                break;
            case SliceEnded(HasMoreWork: false):
                Flush();
                break;
        }
    }

    public void Dispose()
    {
        Flush();
        writer?.Dispose();
        writer = null;
    }

    private void Flush()
    {
        isMidBatch = false;
        WriteReplies();
        Write("", flush: true);
    }

    private void WriteEvent(string text)
    {
        WriteReplies();
        WriteEntry(Mark.Event, text);
    }

    private void WriteReplies()
    {
        WriteBytes(Mark.Printer, replies.WrittenSpan);
        replies.ResetWrittenCount();
    }

    // Lines break after CR, which puts most commands on their own line without parsing them.
    private void WriteBytes(Mark mark, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var line = bytes[..Math.Min(bytes.Length, BytesPerLine)];
            var cr = line.IndexOf(Octet.Cr);
            if (cr >= 0)
            {
                line = line[..(cr + 1)];
            }

            WriteEntry(mark, Notation.Write(line));
            bytes = bytes[line.Length..];
        }
    }

    private void WriteEntry(Mark mark, string text)
    {
        var delay =
            clock > lastEntry
                ? string.Create(CultureInfo.InvariantCulture, $"+{(clock - lastEntry.Value).TotalSeconds:0.000}")
                : "";
        lastEntry = clock;
        Write($"{delay, -7} {(char)mark} {text}\n", flush: false);
    }

    private void Write(string text, bool flush)
    {
        try
        {
            writer?.Write(text);
            if (flush)
            {
                writer?.Flush();
            }
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            writer = null;
            onFailure(FileErrors.Reason(failure));
        }
    }
}
