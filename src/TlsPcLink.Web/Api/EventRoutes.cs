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
                    + "diagnostic (a Diagnostic) and wire (the latest commands and replies in words)."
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
        var events = new EventWriter(context.Response.BodyWriter, wanted, ended.Token);
        var labelCursor = Journal.Labels.Added;
        var diagnosticCursor = Journal.DiagnosticsEver;
        long wireCursor = 0;
        context.Response.ContentType = "text/event-stream";
        context.Response.BodyWriter.Write("retry: 500\n\n"u8);
        while (!ended.IsCancellationRequested)
        {
            var snapshot = choice.Printer.Snapshot;
            await events.WriteAsync("label", NewLabels, ApiJson.Default.LabelResponse);
            await events.WriteAsync("diagnostic", NewDiagnostics, ApiJson.Default.LiveDiagnosticResponse);
            await events.WriteAsync("wire", NewWireEntries, ApiJson.Default.WireResponse);
            await events.WriteAsync(
                "printer",
                () => [PrinterResponse.Of(choice.Printer, snapshot)],
                ApiJson.Default.PrinterResponse
            );
            await events.EndRoundAsync();
            await Task.Delay(Round, ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await snapshot
                .Replaced.WaitAsync(Heartbeat, ended.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        IEnumerable<LabelResponse> NewLabels() =>
            Journal.Labels.Since(ref labelCursor).Select(label => new LabelResponse(label, Journal.StripIndex));

        // A slice that is under way may yet print the label that its warning marks.
        IEnumerable<LiveDiagnosticResponse> NewDiagnostics()
        {
            var seen = diagnosticCursor;
            diagnosticCursor = Math.Max(seen, choice.Printer.Snapshot.DiagnosticsEver);
            return Journal
                .DiagnosticsBetween(seen, diagnosticCursor)
                .Select(entry => new LiveDiagnosticResponse(entry, Journal));
        }

        IEnumerable<WireResponse> NewWireEntries()
        {
            var entries = Journal.Wire.Since(ref wireCursor, WireEntriesPerRound, Journal.WireAtSliceEnd);
            return WireResponse.Of(entries, wireCursor, Journal);
        }
    }

    private sealed class EventWriter(PipeWriter body, string[] wanted, CancellationToken cancellation)
    {
        /// <summary>The items are read only if the client wants their kind.</summary>
        public async Task WriteAsync<T>(string kind, Func<IEnumerable<T>> readItems, JsonTypeInfo<T> type)
        {
            foreach (var item in wanted.Contains(kind) ? readItems() : [])
            {
                body.Write(Encoding.ASCII.GetBytes($"event: {kind}\ndata: "));
                JsonLines.Write(body, item, type);
                body.Write("\n"u8);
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
