using TlsPcLink.Core.Media;

namespace TlsPcLink.Core.Printing;

/// <summary>Something done to the printer rather than sent to it. It is data, so a transcript can hold it.</summary>
internal abstract record PanelAction
{
    public sealed record SetPause(bool IsPaused) : PanelAction;

    public sealed record Cancel : PanelAction;

    public sealed record Feed : PanelAction;

    public sealed record RaiseFault(PlannedFault Fault) : PanelAction;

    public sealed record ClearFault(Fault Fault) : PanelAction;

    public sealed record LoadMedia(Stock Stock, int? Labels) : PanelAction;

    public sealed record PowerCycle : PanelAction;

    /// <summary>A power cycle that also clears every fault and reloads the first roll.</summary>
    public sealed record Reset : PanelAction;
}

/// <summary>What came of an action. With an <paramref name="Obstacle"/>, it was not carried out.</summary>
internal readonly record struct PanelResult(string? Obstacle)
{
    public static PanelResult Done => default;
}
