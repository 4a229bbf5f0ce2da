using System.Globalization;
using System.Text.RegularExpressions;
using TlsPcLink.Core;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>Whoever stands at the printer and looks at its labels.</summary>
internal interface IOwner
{
    /// <summary>Gives the next line that was typed about the measuring label that has just printed.</summary>
    string Read(Readings soFar);

    /// <summary>Null if the owner does not know.</summary>
    bool? Sees(string what);
}

/// <summary>
/// What an owner has typed about one label. A line names bands, as in <c>6=17 19=?</c>, and a later line corrects an
/// earlier one. <c>ok</c> says that all other marks end at their lines. An empty line leaves those unread.
/// </summary>
internal sealed class Readings(MeasuringLabel label, PrinterModel before)
{
    // A band with no number is skipped.
    private readonly SortedDictionary<int, int?> typed = [];
    private readonly List<string> complaints = [];

    public MeasuringLabel Label => label;

    /// <summary>What was wrong with the last line. Its other readings are kept.</summary>
    public IReadOnlyList<string> Complaints => complaints;

    /// <summary>The readings that are kept, as they would be typed. Empty if there are none.</summary>
    public string Kept => string.Join(' ', typed.Select(band => $"{band.Key}={(object?)band.Value ?? "?"}"));

    /// <summary>Null until the owner has finished. It gives the model, and the gauges that are settled.</summary>
    public (PrinterModel Model, List<Gauge> Read)? Result { get; private set; }

    public void Add(string line)
    {
        complaints.Clear();
        var words = Regex
            .Replace(line.ToUpperInvariant(), @"\s*=\s*", "=")
            .Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var word in words.Where(word => word != "OK"))
        {
            AddWord(word);
        }

        var isOk = words.Contains("OK");
        var result = Apply(areOthersAsExpected: isOk);
        if (complaints.Count == 0 && (isOk || words.Length == 0))
        {
            Result = result;
        }
    }

    private void AddWord(string word)
    {
        if (
            word.Split('=') is not [var caption, var value]
            || Array.Find(label.Gauges, one => $"{one.Number}" == caption) is not { } gauge
        )
        {
            complaints.Add(
                $"'{word}' names no band. Write it like {label.Gauges[0].Number}={label.Gauges[0].Expected}."
            );
            return;
        }

        var isNumber = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var dots);
        var isOnScale = isNumber && dots <= label.ScaleLength;
        typed[gauge.Number] = isOnScale ? dots : null;
        if (!isOnScale && value != "?")
        {
            complaints.Add($"'{word}' is not on the scale. Give up to {label.ScaleLength}, or ? if you cannot tell.");
        }
    }

    private (PrinterModel Model, List<Gauge> Read) Apply(bool areOthersAsExpected)
    {
        var model = before;
        var read = new List<Gauge>();
        foreach (var gauge in label.Gauges)
        {
            var reading = typed.GetValueOrDefault(gauge.Number, areOthersAsExpected ? gauge.Expected : null);
            var lacksBasis = gauge.NeedsPrevious && read.LastOrDefault()?.Number != gauge.Number - 1;
            if (reading is not { } dots || lacksBasis)
            {
                continue;
            }

            if (gauge.Apply(model, dots) is { } changed)
            {
                model = changed;
                read.Add(gauge);
            }
            else
            {
                typed[gauge.Number] = null;
                complaints.Add($"{gauge.Number}={dots} does not fit the other readings. Look again.");
            }
        }

        return (model, read);
    }
}
