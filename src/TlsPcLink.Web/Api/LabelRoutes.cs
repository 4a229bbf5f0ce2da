using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Web.Api;

/// <summary>The list of labels, and their pictures and jobs. It works on copies, so the printer never waits for a search.</summary>
internal sealed class LabelRoutes(Panel panel)
{
    private const int DefaultPage = 100;
    private const int LargestPage = 1_000;
    private const int LongestWaitSeconds = 600;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/labels", ListAsync);
        api.MapDelete("/labels", Forget);
        api.MapGet("/labels/{number}", DetailsAsync);
        api.MapGet("/labels/{number}.png", PictureAsync);
        api.MapGet("/labels/{number}.job", JobAsync);
        api.MapGet("/strips/{number}.png", StripAsync);
    }

    private static bool Matches(PrintedLabel label, string? text) =>
        text is null
        || label.Label.Fields.Any(field =>
            Windows1252.Decode(field.Data.Span).Contains(text, StringComparison.OrdinalIgnoreCase)
        );

    private static Refusal NotListed(string what, int? number) =>
        new(
            StatusCodes.Status404NotFound,
            $"There is no {what} {number} in the list, which holds the latest {Limits.ListedLabels} at the most; older ones are in the output folder."
        );

    private async Task ListAsync(HttpContext context)
    {
        var (after, before, text) = (
            context.Whole("after") ?? 0,
            context.Whole("before") ?? int.MaxValue,
            context.Text("text")
        );
        var (limit, isNewestFirst) = (
            context.Whole("limit", 1, LargestPage) ?? DefaultPage,
            context.Choice("order", "newest", "oldest")
        );
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            panel.Device.Stopping
        );
        patience.CancelAfter(context.Seconds("wait", LongestWaitSeconds));

        var (labels, cursor) = (panel.History.Labels, 0L);
        PrintedLabel[] found;
        while (
            (
                found = Array.FindAll(labels.Since(ref cursor), label =>
                    label.Number > after && label.Number < before && Matches(label, text)
                )
            )
                is []
            && !patience.IsCancellationRequested
        )
        {
            await panel
                .Device.UntilAsync(_ => labels.Added > cursor, patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await context.ReplyAsync(json =>
        {
            json.WriteObjects("labels", (isNewestFirst ? Enumerable.Reverse(found) : found).Take(limit), label =>
                LabelDetails.WriteMembers(json, label, panel.History.StripIndex)
            );
            json.WriteNumber("total", found.Length);
            json.WriteBoolean("more", found.Length > limit);
        });
    }

    private Task Forget(HttpContext context)
    {
        panel.Device.Act(_ => panel.History.ForgetLabels());
        context.Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    }

    private Task DetailsAsync(HttpContext context)
    {
        var label = Find(context);
        return context.ReplyAsync(json => LabelDetails.WriteMembers(json, label, panel.History.StripIndex));
    }

    private Task PictureAsync(HttpContext context)
    {
        var label = Find(context);
        return context.ReplyAsync(label.Png, "image/png", label.FileName);
    }

    private Task JobAsync(HttpContext context)
    {
        var label = Find(context);
        return context.ReplyAsync(
            Encoding.ASCII.GetBytes(LabelJob.Write(label)),
            "text/plain; charset=utf-8",
            Path.ChangeExtension(label.FileName, "job")
        );
    }

    private Task StripAsync(HttpContext context)
    {
        var number = context.Whole("number");
        var strip = panel.History.Strips.ToArray().LastOrDefault(strip => strip.Number == number)
            ?? throw NotListed("strip", number);
        return context.ReplyAsync(strip.Png, "image/png", strip.FileName);
    }

    private PrintedLabel Find(HttpContext context)
    {
        var number = context.Whole("number");
        return panel.History.Labels.ToArray().LastOrDefault(label => label.Number == number)
            ?? throw NotListed("label", number);
    }
}
