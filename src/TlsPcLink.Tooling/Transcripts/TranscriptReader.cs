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
    // A year for one delay and a century for all of them, so that the clock cannot overflow.
    private const decimal MaxDelaySeconds = 31_536_000;
    private const decimal MaxTotalSeconds = 100 * MaxDelaySeconds;

    private readonly List<Entry> entries = [];
    private PrinterSetup setup = PrinterSetup.Default;
    private decimal totalSeconds;

    public static Transcript Read(string name, ReadOnlySpan<byte> file)
    {
        var lines = TextFile.Decode(file).Replace("\r\n", "\n", StringComparison.Ordinal).Split('\r', '\n');
        var reader = new TranscriptReader();
        var hasSignature = false;
        for (var number = 1; number <= lines.Length; number++)
        {
            var line = lines[number - 1].Trim(' ', '\t');
            if (line is "" or ['#', ..])
            {
                continue;
            }

            try
            {
                if (hasSignature)
                {
                    reader.ReadLine(number, line);
                }
                else
                {
                    CheckSignature(line);
                    hasSignature = true;
                }
            }
            catch (SetupException failure)
            {
                throw new SetupException($"{name}:{number}: {failure.Message}", failure);
            }
        }

        if (!hasSignature)
        {
            throw new SetupException($"{name}: The file is empty; record one with serve --record.");
        }

        return new Transcript(reader.setup, reader.entries);
    }

    private static void CheckSignature(string line)
    {
        if (line == Transcript.Signature + Transcript.Version)
        {
            return;
        }

        throw new SetupException(
            line.StartsWith(Transcript.Signature, StringComparison.Ordinal)
                ? $"This release reads transcripts of version {Transcript.Version} only; use a later one."
                : $"This is not a transcript, which starts with '{Transcript.Signature}{Transcript.Version}';"
                    + " record one with serve --record, or use send for a job file."
        );
    }

    private static (string First, string Others) SplitWord(string line) =>
        line.Split(' ', 2) is [var first, var others] ? (first, others.TrimStart(' ')) : (line, "");

    private void ReadLine(int number, string line)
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
            return;
        }

        var withOption = entries.Count == 0 ? ReadOption(first, rest) : null;
        if (withOption is null)
        {
            throw new SetupException(
                "This line is not understood; start it with one of > < ~ ! = * #, "
                    + "and keep the printer's options at the top."
            );
        }

        setup = withOption;
    }

    private TimeSpan ReadDelay(string word)
    {
        var digits = word.AsSpan(1);
        var isNumber = decimal.TryParse(
            digits,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var seconds
        );
        if (!isNumber || seconds > MaxDelaySeconds || totalSeconds + seconds > MaxTotalSeconds)
        {
            throw new SetupException("The delay is not a sensible number of seconds; write it like +0.250.");
        }

        totalSeconds += seconds;
        return TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond));
    }

    private Entry ReadEntry(int number, TimeSpan delay, Mark mark, string text)
    {
        var bytes = mark is Mark.Host or Mark.Printer or Mark.AnyLine ? ReadBytes(text) : [];
        var entry = new Entry(number, delay, mark, Notation.Printable(text), bytes, Action: null);
        if (mark != Mark.Event || text == Transcript.HangUp)
        {
            return entry;
        }

        if (
            text.Split(Transcript.AtLabel) is [var action, var count]
            && long.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var labels)
        )
        {
            return entry with { Action = PanelText.Read(action, setup.Model), AtLabel = labels };
        }

        return entry with
        {
            Action = PanelText.Read(text, setup.Model),
        };
    }

    private static byte[] ReadBytes(string text)
    {
        var bytes = new List<byte>();
        var badIndex = Notation.Read(text, bytes);
        if (badIndex >= 0)
        {
            throw new SetupException(
                $"The printer has no character U+{(int)text[badIndex]:X4}; write bytes like <0xB5>."
            );
        }

        return [.. bytes];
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
            "fault" => WithFault(PlannedFault.Parse(value)),
            "mend" => setup with { Mending = value.Length == 0 ? Mending.AtOnce : Mending.Parse(value) },
            _ => null,
        };
    }

    /// <summary>A later line for the same fault replaces the earlier one.</summary>
    private PrinterSetup WithFault(PlannedFault planned) =>
        setup with
        {
            Faults = [.. setup.Faults.Where(other => other.Fault != planned.Fault), planned],
        };
}
