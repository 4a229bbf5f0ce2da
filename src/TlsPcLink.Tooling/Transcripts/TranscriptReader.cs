using System.Globalization;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>Reads a transcript: its signature, the printer's options, then its entries.</summary>
internal sealed class TranscriptReader
{
    // A year. Longer delays would only add up to more than a clock can hold.
    private const decimal LongestSeconds = 31_536_000;

    private readonly List<Entry> entries = [];
    private PrinterSetup setup = PrinterSetup.Default;
    private decimal seconds;

    public static Transcript Read(string name, ReadOnlySpan<byte> file)
    {
        var (reader, number, isSigned) = (new TranscriptReader(), 0, false);
        foreach (
            var line in TextFile
                .Decode(file)
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Split('\r', '\n')
                .Select(line => line.Trim(' ', '\t'))
        )
        {
            number++;
            try
            {
                if (line is "" or ['#', ..])
                {
                    continue;
                }

                isSigned = isSigned ? reader.ReadLine(number, line) : CheckSignature(line);
            }
            catch (SetupException failure)
            {
                throw new SetupException($"{name}:{number}: {failure.Message}", failure);
            }
        }

        return isSigned
            ? new Transcript(reader.setup, reader.entries)
            : throw new SetupException($"{name}: The file is empty; record one with serve --record.");
    }

    private static bool CheckSignature(string line) =>
        line == Transcript.Signature + Transcript.Version
            ? true
            : throw new SetupException(
                line.StartsWith(Transcript.Signature, StringComparison.Ordinal)
                    ? $"This release reads transcripts of version {Transcript.Version} only; use a later one."
                    : $"This is not a transcript, which starts with '{Transcript.Signature}{Transcript.Version}';"
                        + " record one with serve --record, or use send for a job file."
            );

    private static (string First, string Others) SplitWord(string line) =>
        line.Split(' ', 2) is [var first, var others] ? (first, others.TrimStart(' ')) : (line, "");

    private bool ReadLine(int number, string line)
    {
        var (first, rest) = SplitWord(line);
        var delay = TimeSpan.Zero;
        if (first is ['+', ..])
        {
            delay = ReadDelay(first);
            (first, rest) = SplitWord(rest);
        }

        if (first is [var sign] && Enum.IsDefined((Mark)sign))
        {
            entries.Add(ReadEntry(number, delay, (Mark)sign, rest));
        }
        else
        {
            setup = (entries.Count == 0 ? ReadOption(first, rest) : null)
                ?? throw new SetupException(
                    "This line is not understood; start it with one of > < ~ ! = * #, and keep the printer's options at the top."
                );
        }

        return true;
    }

    private TimeSpan ReadDelay(string word) =>
        decimal.TryParse(word.AsSpan(1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var delay)
        && delay <= LongestSeconds
        && (seconds += delay) <= 100 * LongestSeconds
            ? TimeSpan.FromTicks((long)(delay * TimeSpan.TicksPerSecond))
            : throw new SetupException("The delay is not a sensible number of seconds; write it like +0.250.");

    private Entry ReadEntry(int number, TimeSpan delay, Mark mark, string text)
    {
        var bytes = new List<byte>();
        if (mark is Mark.Host or Mark.Printer or Mark.AnyLine && Notation.Read(text, bytes) is >= 0 and var index)
        {
            throw new SetupException($"The printer has no character U+{(int)text[index]:X4}; write bytes like <0xB5>.");
        }

        var entry = new Entry(number, delay, mark, Notation.Printable(text), [.. bytes], null);
        return mark != Mark.Event || text == Transcript.HangUp ? entry
            : text.Split(Transcript.AtLabel) is [var action, var count]
            && long.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var labels)
                ? entry with
                {
                    Action = PanelText.Read(action, setup.Model),
                    AtLabel = labels,
                }
            : entry with { Action = PanelText.Read(text, setup.Model) };
    }

    private PrinterSetup? ReadOption(string key, string value)
    {
        var bytes = new List<byte>();
        return key switch
        {
            "model" => setup with { Model = ModelJson.Parse(value, "The model") },
            "media" => setup with { Stock = StockCatalog.Find(value, setup.Model) },
            "labels" => setup with { Labels = Roll.ParseCount(value) },
            "firmware" when Notation.Read(value, bytes) < 0 => setup with { Firmware = Windows1252.Decode([.. bytes]) },
            "timing" when value is "instant" or "real" => setup with { RealTiming = value == "real" },
            "fault" => setup with
            {
                Faults =
                [
                    .. setup.Faults.Where(fault => fault.Fault != PlannedFault.Parse(value).Fault),
                    PlannedFault.Parse(value),
                ],
            },
            _ => null,
        };
    }
}
