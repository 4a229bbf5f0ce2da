using TlsPcLink.Core.Media;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>How often a diagnostic came with this code and this severity.</summary>
internal readonly record struct Tally(Diagnostic First, long Count)
{
    public bool IsError => First.Severity == Severity.Error;

    /// <summary>It reports a fault or an empty roll, which someone has asked for.</summary>
    public bool IsFault => FaultKind.IsCodeOfFault(First.Code);

    public bool IsHostsDoing =>
        !IsFault
        && First.Code
            is not (DiagnosticCodes.InternalError or DiagnosticCodes.LineLost or DiagnosticCodes.StripTooLong);

    public override string ToString() => $"{Count} x {First.Code}: {First.Message}; {First.Fix}";
}
