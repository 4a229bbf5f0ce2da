using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Media;

/// <summary>A fault's name, and its feedback character if it has one.</summary>
internal sealed record FaultKind(Fault Fault, string Name, Feedback? Reply, string Cause)
{
    /// <summary>In the order that the printer checks them. It checks for a changed roll after the first.</summary>
    public static IReadOnlyList<FaultKind> Checked { get; } =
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

    /// <summary>Those that the printer checks for, then those that strike when a label is about to start.</summary>
    public static IReadOnlyList<FaultKind> All { get; } =
    [
        .. Checked,
        new(Fault.SwitchedOff, DiagnosticCodes.SwitchedOff, null, "the printer is switched off"),
        new(Fault.PowerDip, DiagnosticCodes.PowerDip, null, "the printer lost its power for a moment"),
        new(Fault.RollChanged, "roll-changed", null, "a fresh roll was loaded"),
    ];

    /// <summary>How the cure of a refused command ends. For a batch that would print too many.</summary>
    public const string Retry = "send the command again";

    public Problem Problem => new(Name, Cause, Fix);

    public static string AllNames => string.Join(", ", All.Select(kind => kind.Name));

    private string Fix =>
        Fault switch
        {
            Fault.OutOfLabels => $"load a roll or clear the fault, then {Retry}",
            Fault.SwitchedOff => "clear the fault, then send the settings, the images and the missing labels again",
            Fault.PowerDip => "send the settings, the images and the missing labels again",
            _ => $"clear the fault, then {Retry}",
        };

    public static FaultKind Of(Fault fault) =>
        All.FirstOrDefault(kind => kind.Fault == fault) ?? throw new ArgumentOutOfRangeException(nameof(fault));

    /// <summary>Whether this feedback character reports a fault or a new roll.</summary>
    public static bool IsReply(byte feedback) =>
        feedback == (byte)Feedback.MediaChanged || Checked.Any(kind => (byte?)kind.Reply == feedback);

    public static bool IsCodeOfFault(string code) =>
        code == DiagnosticCodes.MediaChanged || All.Any(kind => kind.Name == code);

    public static FaultKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new SetupException($"Unknown fault '{Notation.Printable(name)}'; use one of {AllNames}.");
}

/// <summary>A fault that begins after a given number of further labels.</summary>
internal sealed record PlannedFault(Fault Fault, int AfterLabels)
{
    /// <summary>Reads <c>NAME</c> or <c>NAME@N</c>.</summary>
    public static PlannedFault Parse(string text)
    {
        var parts = text.Split('@', 2);
        var fault = FaultKind.Named(parts[0]).Fault;
        if (parts.Length == 1)
        {
            return new(fault, AfterLabels: 0);
        }

        if (!int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out var afterLabels))
        {
            throw new SetupException(
                $"Fault '{Notation.Printable(text)}' needs a number of labels after the @; write it like {parts[0]}@3."
            );
        }

        return new(fault, afterLabels);
    }

    public override string ToString() => FaultKind.Of(Fault).Name + (AfterLabels > 0 ? $"@{AfterLabels}" : "");
}
