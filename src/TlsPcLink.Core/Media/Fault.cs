namespace TlsPcLink;

/// <summary>
/// A hardware fault. The printer finds it at the next print or feed, and answers with its feedback character.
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
}
