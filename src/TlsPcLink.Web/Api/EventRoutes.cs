using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Web.Api;

/// <summary>
/// Server-sent events, and the recent diagnostics. Nothing is pushed to a client or queued for it: each reads the
/// history at its own pace, so a stuck one only falls behind.
/// </summary>
internal sealed class EventRoutes(Panel panel)
{
    private const int WireEntriesPerRound = 300;

    private static readonly string[] Kinds = ["printer", "label", "diagnostic", "wire"];
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/events", StreamAsync);
        api.MapGet("/diagnostics", context =>
            context.ReplyAsync(json =>
                json.WriteObjects("diagnostics", panel.History.Diagnostics.ToArray(), diagnostic =>
                    DiagnosticJson.WriteMembers(json, diagnostic)
                )
            )
        );
    }

    private static void WriteWireEntry(Utf8JsonWriter json, WireEntry entry)
    {
        json.WriteString("kind", entry.Kind);
        json.WriteString("bytes", entry.Bytes);
        json.WriteString("words", entry.Words);
        json.WriteBoolean("error", entry.IsError);
        json.WriteNumber("offset", entry.At.Offset);
    }

    private static async Task SendAsync<T>(
        PipeWriter body,
        string kind,
        T[] items,
        Action<Utf8JsonWriter, T> writeMembers,
        CancellationToken cancellation
    )
    {
        foreach (var item in items)
        {
            body.Write(Encoding.ASCII.GetBytes($"event: {kind}\ndata: "));
            JsonText.WriteLine(body, json => writeMembers(json, item));
            body.Write("\n"u8);
            if (body.UnflushedBytes > 32 << 10)
            {
                await body.FlushAsync(cancellation);
            }
        }
    }

    private async Task StreamAsync(HttpContext context)
    {
        var wanted = context.Text("only")?.Split(',') ?? Kinds;
        if (wanted.Except(Kinds).Any())
        {
            throw Http.Bad("only", $"any of {string.Join(',', Kinds)}");
        }

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            panel.Device.Stopping
        );
        var (body, history, token) = (context.Response.BodyWriter, panel.History, ended.Token);
        var (labels, diagnostics, wire) = (history.Labels.Added, history.Diagnostics.Added, 0L);
        int Most(string kind, int most = int.MaxValue) => wanted.Contains(kind) ? most : 0;
        context.Response.ContentType = "text/event-stream";
        body.Write("retry: 500\n\n"u8);
        while (!token.IsCancellationRequested)
        {
            var version = panel.Device.Version;
            await SendAsync(
                body,
                "label",
                history.Labels.Since(ref labels, Most("label")),
                (json, label) => LabelDetails.WriteMembers(json, label, history.StripIndex),
                token
            );
            await SendAsync(
                body,
                "diagnostic",
                history.Diagnostics.Since(ref diagnostics, Most("diagnostic")),
                (json, item) => DiagnosticJson.WriteMembers(json, item),
                token
            );

            // Taken between two slices of work, so that an error run is seen whole.
            var entries = panel.Device.Read(_ => history.Wire.Since(ref wire, Most("wire", WireEntriesPerRound)));
            await SendAsync(body, "wire", entries, WriteWireEntry, token);
            await SendAsync<Panel>(
                body,
                "printer",
                wanted.Contains("printer") ? [panel] : [],
                PrinterState.WriteMembers,
                token
            );
            body.Write(":\n\n"u8);
            await body.FlushAsync(token);
            await Task.Delay(Round, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            using var quiet = CancellationTokenSource.CreateLinkedTokenSource(token);
            quiet.CancelAfter(Heartbeat);
            await panel
                .Device.UntilAsync(_ => panel.Device.Version != version, quiet.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
