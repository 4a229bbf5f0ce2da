using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using TlsPcLink.Core.Printing;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>One rule of the probe, from a known state.</summary>
/// <param name="Name">With its model key in brackets, if it has one.</param>
/// <param name="Steps">What is sent and expected.</param>
/// <param name="Look">What a label must show. Null if the replies show all.</param>
/// <param name="RestsOn">The start of the name of a rule without which it shows nothing.</param>
internal sealed record Rule(string Name, Entry[] Steps, string? Look, string? RestsOn);

/// <summary>
/// The built-in probe. Its file is a transcript for the default model, whose numbers are replaced here.
/// </summary>
internal static class AssumedRules
{
    public const string Name = "assumed-rules";

    private const string RestsOn = "# rests on: ";
    private const string TidyUp = "# tidy up";

    /// <summary>The whole transcript, for a printer with this model and this roll.</summary>
    public static string TextFor(PrinterSetup setup)
    {
        var text = Encoding.UTF8.GetString(Resources.Read(typeof(AssumedRules), Name)).ReplaceLineEndings("\n");
        var replacements = NumbersOf(PrinterSetup.Default).Zip(NumbersOf(setup)).ToList();

        // In one pass, so that a new number is not taken for another old one.
        var old = string.Join('|', replacements.Select(pair => Regex.Escape(pair.First)));
        return Regex.Replace(text, old, found => replacements.Find(pair => pair.First == found.Value).Second);
    }

    public static Transcript Read(PrinterSetup setup) =>
        TranscriptReader.Read(Name, Encoding.UTF8.GetBytes(TextFor(setup)));

    public static List<Rule> For(PrinterSetup setup)
    {
        var lines = TextFor(setup).Split('\n');
        var entries = Read(setup).Entries;
        var titles = entries.Where(entry => entry.Mark == Mark.Rule).ToList();
        return
        [
            .. titles.Select(
                (title, index) => RuleAt(title, titles.ElementAtOrDefault(index + 1)?.Line ?? lines.Length + 1)
            ),
        ];

        Rule RuleAt(Entry title, int nextLine)
        {
            var text = lines[title.Line..(nextLine - 1)];
            var tidying = Array.IndexOf(text, TidyUp);
            var own = entries.Where(entry => entry.Line > title.Line && entry.Line < nextLine).ToList();
            return new Rule(
                title.Text,
                [.. own.Where(entry => entry.Mark != Mark.Note && (tidying < 0 || entry.Line <= title.Line + tidying))],
                own.Find(entry => entry.Mark == Mark.Note)?.Text,
                Array.Find(text, line => line.StartsWith(RestsOn, StringComparison.Ordinal))?[RestsOn.Length..]
            );
        }
    }

    /// <summary>Each piece of the file that depends on a number.</summary>
    private static string[] NumbersOf(PrinterSetup setup)
    {
        const int SmallImageBytes = 26;
        var model = setup.Model;
        var timeout = model.SerialTimeout.TotalSeconds;
        var labelDots = Dialogue.LabelLength(setup.Stock, model);
        var side = model.MaxImageSideDots;
        FormattableString[] pieces =
        [
            $"about {timeout:0.###} s",
            $"+{0.75 * timeout:0.0##} > 01",
            $"+{timeout:0.0##} < 1",
            $"+{1.25 * timeout:0.0##} > ",
            $"+{Math.Min(model.TimeToMove(labelDots).TotalSeconds / 4, 0.5):0.0##} > <SOH>E",
            $"{model.ImageMemoryBytes:N0} bytes",
            $"MEM {model.ImageMemoryBytes:X4}",
            $"MEM {model.ImageMemoryBytes - SmallImageBytes:X4}",
            $"{side:N0} dots",
            $"<CR>59{(side - 1) & 0xFF:X2}{(side - 1) >> 8:X2}80",
            $"<CR>59{side & 0xFF:X2}{side >> 8:X2}80",
            $"{model.DotsPerInch} dots to the inch",
            $"measure {200.0 / model.DotsPerInch:0.000} in",
            $"moves fields {(model.RowOffsetMovesUp ? "up" : "down")}",
            $"stands {(model.RowOffsetMovesUp ? "above" : "below")}",
            $"modules of {model.Code128ModuleDots} dots",
            $"is {101.0 * model.Code128ModuleDots / model.DotsPerInch:0.000} in long",
        ];
        return Array.ConvertAll(pieces, piece => piece.ToString(CultureInfo.InvariantCulture));
    }
}
