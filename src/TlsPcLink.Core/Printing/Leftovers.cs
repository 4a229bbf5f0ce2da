using TlsPcLink.Core.Labels;

namespace TlsPcLink.Core.Printing;

/// <summary>What a host leaves in a printer for the next one. Its memory is a copy that nothing changes.</summary>
internal sealed record Leftovers(
    PrinterMemory Memory,
    bool IsFeedbackOn,
    bool IsImmediateOn,
    bool IsInFormat,
    bool IsPaused
)
{
    public Settings Settings => Memory.Settings;

    public bool HasImages => !Memory.Images.Images.IsEmpty;

    public bool HasFormat => Memory.Format is not null;
}
