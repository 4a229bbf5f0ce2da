using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Rendering;

/// <summary>The messages for the flaws that the rasterizer finds.</summary>
internal static class FlawProblems
{
    public static Problem OffLabel(in PlacedField field, int index, long lostDots, Label label)
    {
        var box = field.Box;
        var isTooShort = label.Stock.IsContinuous && box.Bottom > label.Height;
        var enlarge = isTooShort ? "lengthen the label with <STX>P" : "load larger media";
        var where = string.Create(
            CultureInfo.InvariantCulture,
            $"it covers columns {box.X} to {box.Right - 1} and rows {box.Y} to {box.Bottom - 1}, "
                + $"on a label of {label.Width} x {label.Height} dots"
        );
        return field.Source.Header.IsBarcode
            ? new(
                DiagnosticCodes.BarcodeCutOff,
                $"{Name(field, index)} is cut off and may not scan: {where}",
                $"move, turn or shorten it, or {enlarge}"
            )
            : new(
                DiagnosticCodes.InkOffLabel,
                $"{Name(field, index)} loses {lostDots} dots off the label: {where}",
                $"move it or make it smaller, or {enlarge}"
            );
    }

    public static Problem Overlap(in PlacedField field, int index, long erasedDots) =>
        new(
            DiagnosticCodes.OverlapErased,
            $"{Name(field, index)} overlaps earlier ink, and XOR turns {erasedDots} dots white",
            "move the fields apart, or send A2 before them to keep both"
        );

    public static Problem Crowded(in PlacedField field, int index, string intruder, int quietDots) =>
        new(
            DiagnosticCodes.BarcodeCrowded,
            $"{Name(field, index)} has {intruder} within {quietDots} dots of its first or last bar, and may not scan",
            $"leave {quietDots} blank dots before and after the bars"
        );

    private static string Name(in PlacedField field, int index) =>
        $"field {index + 1} ({field.Source.Header.TypeName} {Notation.Quote(field.Data.Span)})";
}
