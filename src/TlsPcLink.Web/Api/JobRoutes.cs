using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports.Memory;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Web.Api;

/// <summary>Jobs in a request's body: tried on a printer of their own, or sent to the live one.</summary>
internal sealed class JobRoutes(Panel panel)
{
    private static readonly TimeSpan TurnPatience = TimeSpan.FromSeconds(5);

    // Renders queue up, so that they never take more than one core from the live printer.
    private static readonly SemaphoreSlim Renderer = new(1);

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/render", RenderAsync);
        api.MapPost("/send", SendAsync);
        api.MapGet("/samples", context =>
            context.ReplyAsync(json => json.WriteObjects("samples", Assets.Samples, sample =>
                {
                    json.WriteString("name", sample.Name);
                    json.WriteString("title", sample.Title);
                    json.WriteString("media", sample.Media);
                    json.WriteString("job", sample.Job);
                }))
        );
    }

    private static async Task<Job> ReadJobAsync(HttpContext context) =>
        JobFile.Read("job", await context.ReadBodyAsync(), context.Choice("raw"), folder: null);

    private static void WriteResult(Utf8JsonWriter json, Job job, BoundedRender render, int limit)
    {
        json.WriteObjects("labels", render.Labels.Take(limit), label =>
        {
            LabelDetails.WriteMembers(json, label, render.Strips, job);
            json.WriteBase64String("png", label.Png);
        });
        json.WriteNumber("total", render.Labels.Count);
        json.WriteString("replies", Encoding.Latin1.GetString([.. render.Replies]));
        json.WriteObjects("diagnostics", render.Diagnostics, diagnostic =>
            DiagnosticJson.WriteMembers(json, diagnostic, job)
        );
    }

    private async Task RenderAsync(HttpContext context)
    {
        // The media and the model are the live printer's, but none of its state or faults.
        var live = panel.Device.Setup;
        var stock = context.Text("media") is { } media
            ? StockCatalog.Find(media, live.Model)
            : panel.Device.Read(printer => printer.Hardware.Roll.Stock);
        var setup = new PrinterSetup
        {
            Model = live.Model,
            Firmware = live.Firmware,
            Stock = stock,
        };
        var (limit, wantsNotation, render) = (
            context.Whole("limit") ?? int.MaxValue,
            context.Choice("notation"),
            new BoundedRender(context.RequestAborted)
        );
        var job = await ReadJobAsync(context);
        await Renderer.WaitAsync(context.RequestAborted);
        try
        {
            JobRunner.Run(job, setup, new NumberingStore(), render);
        }
        finally
        {
            Renderer.Release();
        }

        if (context.Request.Headers.Accept.ToString().StartsWith("image/png", StringComparison.OrdinalIgnoreCase))
        {
            await context.ReplyAsync(
                render.Labels is [var first, ..]
                    ? first.Png
                    : throw new Refusal(
                        StatusCodes.Status422UnprocessableEntity,
                        $"The job printed no label: {job.Describe(render.Diagnostics[0])}"
                    ),
                "image/png"
            );
            return;
        }

        await context.ReplyAsync(json =>
        {
            WriteResult(json, job, render, limit);
            if (wantsNotation)
            {
                json.WriteString("notation", job.Text ?? NotationWriter.Write(job.Bytes));
            }
        });
    }

    private async Task SendAsync(HttpContext context)
    {
        var link = new JobLink((await ReadJobAsync(context)).Bytes);
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        var served = panel.Device.ServeAsync(link, giveUp.Token);
        await served
            .WaitAsync(TurnPatience, context.RequestAborted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (link.TryWithdraw())
        {
            await giveUp.CancelAsync();
            throw new Refusal(
                StatusCodes.Status409Conflict,
                "Another host has the line, or the receive buffer is full, so nothing was sent; close that connection or resume the printer, then send again."
            );
        }

        await served;
        await context.ReplyAsync(json => json.WriteString("replies", Encoding.Latin1.GetString(link.Replies)));
    }
}
