using System.Globalization;
using System.Text.RegularExpressions;
using TlsPcLink.Core;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>Whoever stands at the printer and looks at its labels.</summary>
internal interface IOwner
{
    /// <summary>Gives the line that was typed about a measuring label. An empty one skips it.</summary>
    /// <param name="label">What has just printed.</param>
    /// <param name="complaint">What was wrong with the line before. Null at the first time.</param>
    string Read(MeasuringLabel label, string? complaint);

    /// <summary>Null if the owner does not know.</summary>
    bool? Sees(string what);
}

/// <summary>What an owner types: <c>ok</c>, or the bands that differ, as in <c>6=17 7=19 19=?</c>.</summary>
internal static class Readings
{
    /// <summary>Gives the model that the line means, and the gauges that it settles.</summary>
    /// <exception cref="FormatException">The message says what to type.</exception>
    public static (PrinterModel Model, List<Gauge> Read) Apply(string line, MeasuringLabel label, PrinterModel model)
    {
        var typed = Parse(line, label);
        var read = new List<Gauge>();
        foreach (var gauge in label.Gauges)
        {
            var lacksBasis = gauge.NeedsPrevious && read.LastOrDefault()?.Number != gauge.Number - 1;
            if (typed.GetValueOrDefault($"{gauge.Number}", gauge.Expected) is { } dots && !lacksBasis)
            {
                model = gauge.Apply(model, dots)
                    ?? throw new FormatException($"{gauge.Number}={dots} does not fit the other readings. Look again.");
                read.Add(gauge);
            }
        }

        return (model, read);
    }

    private static Dictionary<string, int?> Parse(string line, MeasuringLabel label)
    {
        var typed = new Dictionary<string, int?>();
        var words = Regex
            .Replace(line.ToUpperInvariant(), @"\s*=\s*", "=")
            .Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var word in words is ["OK"] ? [] : words)
        {
            if (
                word.Split('=') is not [var caption, var value]
                || !label.Gauges.Any(gauge => $"{gauge.Number}" == caption)
            )
            {
                throw new FormatException(
                    $"'{word}' names no band. Write it like {label.Gauges[0].Number}={label.Gauges[0].Expected}."
                );
            }

            var isNumber = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var dots);
            if (value != "?" && (!isNumber || dots > label.ScaleLength))
            {
                throw new FormatException(
                    $"'{value}' is not on the scale. Give up to {label.ScaleLength}, or ? if you cannot tell."
                );
            }

            typed[caption] = isNumber ? dots : null;
        }

        return typed;
    }
}
