using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Media;

/// <summary>A fault's name, which is also its diagnostic code, and its feedback character.</summary>
internal sealed record FaultKind(Fault Fault, string Name, Feedback Feedback, string Cause)
{
    /// <summary>In the order that the printer checks them. A changed roll comes after the first.</summary>
    public static IReadOnlyList<FaultKind> All { get; } =
    [
        new(
            Fault.TouchCellError,
            "touch-cell-error",
            Feedback.TouchCellUnreadable,
            "the roll's touch cell cannot be read"
        ),
        new(Fault.HeadOpen, "head-open", Feedback.PrintheadOpen, "the printhead is open"),
        new(Fault.OutOfLabels, "out-of-labels", Feedback.OutOfLabels, "the printer is out of labels"),
        new(Fault.OutOfRibbon, "out-of-ribbon", Feedback.OutOfRibbon, "the printer is out of ribbon"),
        new(Fault.BatteryShorted, "battery-shorted", Feedback.BatteryCellShorted, "a battery cell is shorted"),
        new(Fault.LowBattery, "low-battery", Feedback.LowBattery, "the battery is low"),
        new(Fault.HeadTooHot, "head-too-hot", Feedback.PrintheadTooHot, "the printhead is too hot"),
    ];

    public Problem Problem =>
        new(
            Name,
            Cause,
            $"{(Fault == Fault.OutOfLabels ? "load a roll or clear the fault" : "clear the fault")}, then send the command again"
        );

    public static FaultKind Of(Fault fault) =>
        All.FirstOrDefault(kind => kind.Fault == fault) ?? throw new ArgumentOutOfRangeException(nameof(fault));

    public static FaultKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new SetupException(
            $"Unknown fault '{Notation.Printable(name)}'; use one of {string.Join(", ", All.Select(kind => kind.Name))}."
        );
}

/// <summary>A fault that begins once so many more labels have been printed.</summary>
internal readonly record struct PlannedFault(Fault Fault, int AfterLabels)
{
    /// <summary>Reads <c>NAME</c> or <c>NAME@N</c>.</summary>
    public static PlannedFault Parse(string text)
    {
        var parts = text.Split('@', 2);
        var (fault, after) = (FaultKind.Named(parts[0]).Fault, 0);
        return parts.Length == 1 || int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out after)
            ? new(fault, after)
            : throw new SetupException(
                $"Fault '{Notation.Printable(text)}' needs a number of labels after the @; write it like {parts[0]}@3."
            );
    }

    public override string ToString() => FaultKind.Of(Fault).Name + (AfterLabels > 0 ? $"@{AfterLabels}" : "");
}
