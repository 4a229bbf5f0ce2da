namespace TlsPcLink;

/// <summary>
/// A hardware fault. The printer finds it at the next print or feed, and answers with its feedback character. The last
/// three have none of their own, and strike when a label is about to start.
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
}
