namespace TlsPcLink;

/// <summary>
/// The eight flags that <c>&lt;SOH&gt;A</c> returns. The five hardware flags show what the last print or feed found, so
/// raising or clearing a fault does not change them.
/// </summary>
public sealed class PrinterStatus
{
    internal PrinterStatus() { }

    /// <summary>The last print or feed found the printhead open.</summary>
    public bool IsHeadOpen { get; internal init; }

    /// <summary>The last print or feed found no labels.</summary>
    public bool IsOutOfLabels { get; internal init; }

    /// <summary>The last print or feed found no ribbon.</summary>
    public bool IsOutOfRibbon { get; internal init; }

    /// <summary>A print command has started, and has not been answered yet.</summary>
    public bool IsPrintingBatch { get; internal init; }

    /// <summary>The media is moving.</summary>
    public bool IsBusy { get; internal init; }

    /// <summary>Print commands are held.</summary>
    public bool IsPaused { get; internal init; }

    /// <summary>The last print or feed could not read the roll's touch cell.</summary>
    public bool HasTouchCellError { get; internal init; }

    /// <summary>The last print or feed found the battery low.</summary>
    public bool HasLowBattery { get; internal init; }

    /// <summary>The flags as the printer sends them, such as <c>NNNNNYNN</c>, without the CR.</summary>
    public override string ToString() =>
        new([
            Letter(IsHeadOpen),
            Letter(IsOutOfLabels),
            Letter(IsOutOfRibbon),
            Letter(IsPrintingBatch),
            Letter(IsBusy),
            Letter(IsPaused),
            Letter(HasTouchCellError),
            Letter(HasLowBattery),
        ]);

    private static char Letter(bool flag) => flag ? 'Y' : 'N';
}
