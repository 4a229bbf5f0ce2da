using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Tooling.Transcripts;

/// <summary>What was done on the front panel, as a transcript spells it.</summary>
internal static class PanelText
{
    public static string Write(PanelAction action) =>
        action switch
        {
            PanelAction.SetPause(var isPaused) => isPaused ? "pause" : "resume",
            PanelAction.Cancel => "cancel",
            PanelAction.Feed => "feed",
            PanelAction.RaiseFault(var fault) => $"raise {fault}",
            PanelAction.ClearFault(var fault) => $"clear {FaultKind.Of(fault).Name}",
            PanelAction.LoadMedia(var stock, var labels) => $"load {stock.Name} {labels}".TrimEnd(),
            PanelAction.PowerCycle => "power-cycle",
            _ => "reset",
        };

    public static PanelAction Read(string text, PrinterModel model) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["pause"] => new PanelAction.SetPause(true),
            ["resume"] => new PanelAction.SetPause(false),
            ["cancel"] => new PanelAction.Cancel(),
            ["feed"] => new PanelAction.Feed(),
            ["raise", var fault] => new PanelAction.RaiseFault(PlannedFault.Parse(fault)),
            ["clear", var fault] => new PanelAction.ClearFault(FaultKind.Named(fault).Fault),
            ["load", var media] => new PanelAction.LoadMedia(StockCatalog.Find(media, model), null),
            ["load", var media, var labels] => new PanelAction.LoadMedia(
                StockCatalog.Find(media, model),
                Roll.ParseCount(labels)
            ),
            ["power-cycle"] => new PanelAction.PowerCycle(),
            ["reset"] => new PanelAction.Reset(),
            _ => throw new SetupException(
                "Unknown event; use hang-up, pause, resume, cancel, feed, raise FAULT, clear FAULT, "
                    + "load MEDIA, power-cycle or reset."
            ),
        };
}
