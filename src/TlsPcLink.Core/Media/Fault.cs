namespace TlsPcLink;

/// <summary>
/// A hardware fault. The printer finds it at the next print or feed, and answers with its feedback character. Those
/// from <see cref="SwitchedOff"/> on have none of their own, and strike when a label is about to start.
/// </summary>
public enum Fault
{
    /// <summary><c>7</c>: the printhead is open.</summary>
    HeadOpen,

    /// <summary><c>6</c>: no labels, whatever the roll's count says.</summary>
    OutOfLabels,

    /// <summary><c>8</c>: no ribbon.</summary>
    OutOfRibbon,

    /// <summary><c>A</c>: a battery cell is shorted.</summary>
    BatteryShorted,

    /// <summary><c>B</c>: the battery is low.</summary>
    LowBattery,

    /// <summary><c>E</c>: the roll's touch cell cannot be read.</summary>
    TouchCellError,

    /// <summary><c>G</c>: the printhead is too hot. It stops prints, not feeds.</summary>
    HeadTooHot,

    /// <summary>
    /// The batch and all input are lost, nothing is answered, and CTS and DSR are low. With no count of labels it
    /// strikes at once. Clearing it is a power-up.
    /// </summary>
    SwitchedOff,

    /// <summary>
    /// Once: a power cycle. The host gets the version line in place of <c>C</c>, and feedback is off.
    /// </summary>
    PowerDip,

    /// <summary>Once: a fresh roll of the same stock is loaded, so the print gets <c>F</c>.</summary>
    RollChanged,

    /// <summary>
    /// The roll has only as many labels as may print first. Its count falls to 0, and the next label gets <c>6</c>.
    /// Clearing it loads a fresh roll, so the next print gets <c>F</c>.
    /// </summary>
    RollEnds,

    /// <summary>
    /// Once: the print completes, but its <c>C</c> never arrives. It waits for a print with feedback on.
    /// </summary>
    ReplyLost,

    /// <summary>
    /// Once: the host's connection is cut, and what is still on its way is lost. The printer finishes what it has, and
    /// the host can connect again.
    /// </summary>
    CablePulled,
}
