using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Web.Api;

/// <summary>The printer's state, and all that a hand can do to it. Each answers with the state that it left.</summary>
internal sealed class PrinterRoutes(Panel panel)
{
    private const string MediaBody = "a body like {\"media\":\"PTL-38\",\"labels\":50}";

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/printer", StateAsync);
        api.MapPost("/pause", context => OperateAsync(context, new PanelAction.SetPause(true)));
        api.MapPost("/resume", context => OperateAsync(context, new PanelAction.SetPause(false)));
        api.MapPost("/cancel", context => OperateAsync(context, new PanelAction.Cancel()));
        api.MapPost("/feed", context => OperateAsync(context, new PanelAction.Feed()));
        api.MapPost("/power-cycle", context => OperateAsync(context, new PanelAction.PowerCycle()));
        api.MapPost("/reset", ResetAsync);
        api.MapPut("/faults/{name}", context =>
            OperateAsync(context, new PanelAction.RaiseFault(new(FaultOf(context), context.Whole("after") ?? 0)))
        );
        api.MapDelete("/faults/{name}", context => OperateAsync(context, new PanelAction.ClearFault(FaultOf(context))));
        api.MapPut("/media", LoadAsync);
    }

    private static Fault FaultOf(HttpContext context)
    {
        try
        {
            return FaultKind.Named(context.Text("name")!).Fault;
        }
        catch (SetupException unknown)
        {
            throw new Refusal(StatusCodes.Status404NotFound, unknown.Message);
        }
    }

    private Task StateAsync(HttpContext context) => context.ReplyAsync(json => PrinterState.WriteMembers(json, panel));

    private Task OperateAsync(HttpContext context, PanelAction action) =>
        panel.Device.Operate(action) is { } obstacle
            ? throw new Refusal(
                StatusCodes.Status409Conflict,
                $"The printer cannot feed, because {obstacle}; try again once that has changed."
            )
            : StateAsync(context);

    private Task ResetAsync(HttpContext context)
    {
        panel.Device.Act(engine =>
        {
            engine.Operate(new PanelAction.Reset());
            panel.History.ForgetLabels();
            panel.History.Diagnostics.Clear();
        });
        return StateAsync(context);
    }

    private async Task LoadAsync(HttpContext context)
    {
        var body = await context.ReadBodyAsync();
        (string Media, int? Labels) roll;
        try
        {
            var members = JsonElement
                .Parse(TextFile.Decode(body))
                .EnumerateObject()
                .ToDictionary(member => member.Name, member => member.Value);
            members.Remove("labels", out var labels);
            roll =
                members.Count == 1 && members.TryGetValue("media", out var media) && media.GetString() is { } name
                    ? (
                        name,
                        labels.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : labels.GetInt32()
                    )
                    : throw new FormatException();
        }
        catch (Exception failure)
            when (failure is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new Refusal(
                StatusCodes.Status400BadRequest,
                $"The body is not a roll; send {MediaBody}, with or without the count."
            );
        }

        await OperateAsync(
            context,
            new PanelAction.LoadMedia(
                StockCatalog.Find(roll.Media, panel.Device.Setup.Model),
                Roll.CheckCount(roll.Labels)
            )
        );
    }
}
