using System.Buffers;
using System.ComponentModel;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Serialization.Metadata;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>
/// Server-sent events. Nothing is pushed to a client or queued for it: each reads the
/// journal at its own pace, so a stuck one only falls behind.
/// </summary>
internal sealed class EventRoutes(PrinterChoice choice)
{
    private const int WireEntriesPerRound = 300;
    private const int FlushBytes = 32 << 10;

    private static readonly string[] Kinds = ["printer", "label", "diagnostic", "wire"];
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    private Journal Journal => choice.Printer.Journal;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/events", StreamAsync)
            .Named(
                "streamEvents",
                "Server-sent events: printer (a Printer, at once and after changes), label (a Label), "
                    + "diagnostic (a Diagnostic) and wire (the latest commands and replies in words). "
                    + "With the header Last-Event-ID, it first gives what came after that event."
            )
            .Produces<string>(contentType: "text/event-stream");
    }

    private async Task StreamAsync(
        HttpContext context,
        [Description("Event names, separated by commas.")] string? only = null
    )
    {
        var wanted = only?.Split(',') ?? Kinds;
        if (wanted.Except(Kinds).Any())
        {
            throw Refusal.OfValue(nameof(only), $"any of {string.Join(',', Kinds)}");
        }

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            choice.Printer.Stopping
        );
        var lastId = context.Request.Headers["Last-Event-ID"].ToString();
        var read = lastId.Length == 0 ? Bookmark.AtPresent(Journal) : Bookmark.Parse(lastId, Journal);
        var events = new EventWriter(context.Response.BodyWriter, wanted, read, ended.Token);
        var mostWireEntries = lastId.Length == 0 ? WireEntriesPerRound : int.MaxValue;
        context.Response.ContentType = "text/event-stream";

        // nginx would otherwise hold the events back until its buffer is full.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        context.Response.BodyWriter.Write("retry: 500\n\n"u8);
        while (!ended.IsCancellationRequested)
        {
            var snapshot = choice.Printer.Snapshot;
            await events.WriteAsync("label", NewLabels(read), ApiJson.Default.LabelResponse);
            await events.WriteAsync("diagnostic", NewDiagnostics(read), ApiJson.Default.LiveDiagnosticResponse);
            await events.WriteAsync("wire", NewWireEntries(read, mostWireEntries), ApiJson.Default.WireResponse);
            await events.WriteAsync(
                "printer",
                [PrinterResponse.Of(choice.Printer, snapshot)],
                ApiJson.Default.PrinterResponse
            );
            await events.EndRoundAsync();
            mostWireEntries = WireEntriesPerRound;
            await Task.Delay(Round, ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await snapshot
                .Replaced.WaitAsync(Heartbeat, ended.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // Each of these three moves the bookmark past an item as it gives that item.
    private IEnumerable<LabelResponse> NewLabels(Bookmark read)
    {
        var end = read.Labels;
        var labels = Journal.Labels.Since(ref end);
        read.Labels = end - labels.Length;
        foreach (var label in labels)
        {
            read.Labels++;
            yield return new LabelResponse(label, Journal.StripIndex);
        }
    }

    // A slice that is under way may yet print the label that its warning marks.
    private IEnumerable<LiveDiagnosticResponse> NewDiagnostics(Bookmark read)
    {
        foreach (var entry in Journal.DiagnosticsBetween(read.Diagnostics, choice.Printer.Snapshot.DiagnosticsEver))
        {
            read.Diagnostics = entry.Number;
            yield return new LiveDiagnosticResponse(entry, Journal);
        }
    }

    private IEnumerable<WireResponse> NewWireEntries(Bookmark read, int most)
    {
        var end = read.Wire;
        var entries = Journal.Wire.Since(ref end, most, Journal.WireAtSliceEnd);
        foreach (var entry in WireResponse.Of(entries, end, Journal))
        {
            read.Wire = entry.Number;
            yield return entry;
        }
    }

    private sealed class EventWriter(PipeWriter body, string[] wanted, Bookmark read, CancellationToken cancellation)
    {
        /// <summary>The items are read only if the client wants their kind.</summary>
        public async Task WriteAsync<T>(string kind, IEnumerable<T> items, JsonTypeInfo<T> type)
        {
            foreach (var item in wanted.Contains(kind) ? items : [])
            {
                body.Write(Encoding.ASCII.GetBytes($"event: {kind}\ndata: "));
                JsonLines.Write(body, item, type);
                body.Write(Encoding.ASCII.GetBytes($"id: {read}\n\n"));
                if (body.UnflushedBytes > FlushBytes)
                {
                    await body.FlushAsync(cancellation);
                }
            }
        }

        /// <summary>The empty comment keeps an idle connection alive.</summary>
        public async Task EndRoundAsync()
        {
            body.Write(":\n\n"u8);
            await body.FlushAsync(cancellation);
        }
    }
}
