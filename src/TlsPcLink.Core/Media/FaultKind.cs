using System.Globalization;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Media;

/// <summary>All that is known of one fault. The two lists below are the table of faults.</summary>
internal sealed record FaultKind(Fault Fault, string Name, string Cause)
{
    /// <summary>How the cure of a refused command ends. For a batch that would print too many.</summary>
    public const string Retry = "send the command again";

    private const string CountBeforeRetry = "check the roll's count from <STX>V before printing a label again";

    /// <summary>In the order that the printer checks them. It checks for a changed roll after the first.</summary>
    public static IReadOnlyList<FaultKind> Checked { get; } =
    [
        new(Fault.TouchCellError, DiagnosticCodes.TouchCellError, "the roll's touch cell cannot be read")
        {
            Reply = Feedback.TouchCellUnreadable,
            StopsFeeds = true,
            HasStatusFlag = true,
        },
        new(Fault.HeadOpen, DiagnosticCodes.HeadOpen, "the printhead is open")
        {
            Reply = Feedback.PrintheadOpen,
            StopsFeeds = true,
            HasStatusFlag = true,
        },
        new(Fault.OutOfLabels, DiagnosticCodes.OutOfLabels, "the printer is out of labels")
        {
            Reply = Feedback.OutOfLabels,
            StopsFeeds = true,
            HasStatusFlag = true,
        },
        new(Fault.OutOfRibbon, DiagnosticCodes.OutOfRibbon, "the printer is out of ribbon")
        {
            Reply = Feedback.OutOfRibbon,
            StopsFeeds = true,
            HasStatusFlag = true,
        },
        new(Fault.BatteryShorted, DiagnosticCodes.BatteryShorted, "a battery cell is shorted")
        {
            Reply = Feedback.BatteryCellShorted,
            StopsFeeds = true,
        },
        new(Fault.LowBattery, DiagnosticCodes.LowBattery, "the battery is low")
        {
            Reply = Feedback.LowBattery,
            StopsFeeds = true,
            HasStatusFlag = true,
        },
        new(Fault.HeadTooHot, DiagnosticCodes.HeadTooHot, "the printhead is too hot")
        {
            Reply = Feedback.PrintheadTooHot,
        },
    ];

    /// <summary>Those that the printer checks for, then those that have no feedback character of their own.</summary>
    public static IReadOnlyList<FaultKind> All { get; } =
    [
        .. Checked,
        new(Fault.SwitchedOff, DiagnosticCodes.SwitchedOff, "the printer is switched off")
        {
            Fix = "clear the fault, then send the settings, the images and the missing labels again",
        },
        new(Fault.PowerDip, DiagnosticCodes.PowerDip, "the printer lost its power for a moment")
        {
            Fix = "send the settings, the images and the missing labels again",
        },
        new(Fault.RollChanged, "roll-changed", "a fresh roll was loaded"),
        new(Fault.RollEnds, "roll-ends", "the roll has run out") { StopsFeeds = true, ShowsAs = Fault.OutOfLabels },
        new(Fault.ReplyLost, DiagnosticCodes.ReplyLost, "the print is complete, but its C was lost on the cable")
        {
            IsOfCable = true,
            Fix = CountBeforeRetry,
        },
        new(Fault.CablePulled, DiagnosticCodes.CablePulled, "the cable was pulled, so what was on its way is lost")
        {
            IsOfCable = true,
            Fix = $"connect again, and {CountBeforeRetry}",
        },
    ];

    public static string AllNames => string.Join(", ", All.Select(kind => kind.Name));

    /// <summary>Null unless the printer checks for the fault before it moves the media.</summary>
    public Feedback? Reply { get; private init; }

    /// <summary>Every fault stops a print. This one also stops a feed and a feed to the cut.</summary>
    public bool StopsFeeds { get; private init; }

    /// <summary>The reply to <c>&lt;SOH&gt;A</c> shows it.</summary>
    public bool HasStatusFlag { get; private init; }

    /// <summary>The fault whose feedback character and status flag tell the host of this one.</summary>
    public Fault ShowsAs { get; private init; } = Fault;

    /// <summary>The printer works on, but the host is not told what came of its print.</summary>
    public bool IsOfCable { get; private init; }

    /// <summary>A host notices it by its timeout, or by a broken connection.</summary>
    public bool GetsNoAnswer => IsOfCable || Fault == Fault.SwitchedOff;

    public Problem Problem => new(Name, Cause, Fix);

    private string Fix { get; init; } = $"clear the fault, then {Retry}";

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
    public int AfterLabels { get; init; } =
        Fault == Fault.RollEnds && AfterLabels > Roll.MostLabels
            ? throw new SetupException($"A roll holds at most {Roll.MostLabels} labels; give roll-ends a lower count.")
            : AfterLabels;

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
