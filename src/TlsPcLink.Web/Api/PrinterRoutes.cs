using System.ComponentModel;
using System.Text.Json;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>
/// The printer's state, and the actions of its front panel. Each answers with the state that it left.
/// </summary>
internal sealed class PrinterRoutes(PrinterChoice choice)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/printer", () => PrinterResponse.Of(choice.Printer, choice.Printer.Snapshot))
            .Named("getPrinter", "Modes, settings, roll, images, faults and batch.");
        api.MapPut("/faults/{name}", RaiseAsync).Named("raiseFault", "Raise a fault.");
        api.MapDelete("/faults/{name}", ClearAsync).Named("clearFault", "Clear a fault.");
        api.MapPut("/media", LoadAsync)
            .Named("loadMedia", "Load a roll. The next print or feed is answered with F.")
            .Accepts<MediaRequest>("application/json", Bodies.AnyType);
        MapButton("/pause", new PanelAction.SetPause(true)).Named("pause", "Hold print commands.");
        MapButton("/resume", new PanelAction.SetPause(false)).Named("resume", "End a pause.");
        MapButton("/cancel", new PanelAction.Cancel()).Named("cancel", "Cancel the batch.");
        MapButton("/feed", new PanelAction.Feed())
            .Named("feed", "Feed one label. 409 if a fault or a print is in the way.");
        MapButton("/power-cycle", new PanelAction.PowerCycle())
            .Named("powerCycle", "Switch off and on. The roll and the faults stay.");
        api.MapPost("/reset", ResetAsync)
            .Named(
                "reset",
                "Power-cycle, clear the faults, the list and the diagnostics, reload the first roll, "
                    + "and drop the jobs that still wait from hosts that have hung up."
            );

        RouteHandlerBuilder MapButton(string path, PanelAction action) => api.MapPost(path, () => OperateAsync(action));
    }

    private static Fault FaultNamed(string name)
    {
        try
        {
            return FaultKind.Named(name).Fault;
        }
        catch (SetupException unknown)
        {
            throw new Refusal(StatusCodes.Status404NotFound, unknown.Message);
        }
    }

    private static MediaRequest? TryReadRoll(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize(TextFile.Decode(body), ApiJson.Default.MediaRequest);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private Task<PrinterResponse> RaiseAsync(
        [FaultNames] string name,
        [Description("Begin once so many more labels have been printed.")] int? after = null
    ) => OperateAsync(new PanelAction.RaiseFault(new PlannedFault(FaultNamed(name), after ?? 0)));

    private Task<PrinterResponse> ClearAsync([FaultNames] string name) =>
        OperateAsync(new PanelAction.ClearFault(FaultNamed(name)));

    private async Task<PrinterResponse> LoadAsync(HttpRequest request)
    {
        if (TryReadRoll(await request.HttpContext.ReadBodyAsync()) is not { Media: not null } roll)
        {
            throw new Refusal(
                StatusCodes.Status400BadRequest,
                "The body is not a roll; "
                    + """send a body like {"media":"PTL-38","labels":50}, with or without the count."""
            );
        }

        var stock = StockCatalog.Find(roll.Media, choice.Printer.Setup.Model);
        return await OperateAsync(new PanelAction.LoadMedia(stock, Roll.CheckCount(roll.Labels)));
    }

    private async Task<PrinterResponse> ResetAsync([Description("Also drop every host.")] bool disconnect = false)
    {
        RefuseIfForwarding();
        return PrinterResponse.Of(choice.Printer, (await choice.Printer.ResetAsync(disconnect)).Snapshot);
    }

    private void RefuseIfForwarding()
    {
        if (choice.Printer.Forwarding is { } forwarding)
        {
            throw new Refusal(
                StatusCodes.Status409Conflict,
                $"Hosts are forwarded to the real printer at {forwarding.Address}; do this on that printer."
            );
        }
    }

    private async Task<PrinterResponse> OperateAsync(PanelAction action)
    {
        RefuseIfForwarding();
        var result = await choice.Printer.OperateAsync(action);
        if (result.Obstacle is { } obstacle)
        {
            throw new Refusal(
                StatusCodes.Status409Conflict,
                $"The printer cannot feed, because {obstacle}; try again once that has changed."
            );
        }

        return PrinterResponse.Of(choice.Printer, result.Snapshot);
    }
}
