using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>
/// The list of labels, and their pictures and jobs. It works on copies, so the printer never waits for a search.
/// </summary>
internal sealed class LabelRoutes(PrinterChoice choice)
{
    private const int UsualPageSize = 100;

    private History History => choice.Printer.History;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/labels", ListAsync).Named("listLabels", "List the latest labels.");
        api.MapGet("/labels.pdf", ProofAsync)
            .Named("getLabelsPdf", "A range of labels at true size, with a page for each label or strip.")
            .ProducesFile(Proofs.Type);
        api.MapDelete("/labels", ForgetAsync).Named("forgetLabels", "Forget the list. The files stay.");
        api.MapGet("/labels/latest", () => ToResponse(Latest()))
            .Named("getLatestLabel", "The label that was printed last.");
        api.MapGet("/labels/latest.png", (HttpContext context) => Picture(context, Latest().Number))
            .Named("getLatestLabelPicture", "The picture of the label that was printed last.")
            .ProducesFile("image/png");
        api.MapGet("/labels/{number}", (int number) => ToResponse(Find(number))).Named("getLabel", "One label.");
        api.MapGet("/labels/{number}.png", Picture)
            .Named("getLabelPicture", "A label's picture.")
            .ProducesFile("image/png");
        api.MapGet("/labels/{number}.job", Job)
            .Named("getLabelJob", "A job in the notation that prints this label again.")
            .Produces<string>(contentType: "text/plain");
        api.MapGet("/strips/{number}.png", StripPicture)
            .Named("getStripPicture", "A strip's picture.")
            .ProducesFile("image/png");
    }

    private static bool Shows(PrintedLabel label, string text) =>
        label.Label.Fields.Any(field =>
            Windows1252.Decode(field.Data.Span).Contains(text, StringComparison.OrdinalIgnoreCase)
        );

    private static Refusal NotListed(string what, int number) =>
        new(
            StatusCodes.Status404NotFound,
            $"There is no {what} {number} in the list, which holds the latest {Limits.ListedLabels} at the most; "
                + "older ones are in the output folder."
        );

    private async Task<LabelListResponse> ListAsync(
        CancellationToken aborted,
        [Description("Only higher numbers.")] int? after = null,
        [Description("Only lower numbers.")] int? before = null,
        [Description("Only labels with a field that contains this, in any letter case.")] string? text = null,
        [Description("Hold the request for up to so many seconds, until enough labels match.")]
        [Range(0, 600)]
            double? wait = null,
        [Description("How many labels are enough for wait.")] [Range(1, Limits.ListedLabels)] int count = 1,
        [Description("The size of the page. By default 100, or count if that is more.")]
        [Range(1, 1000)]
            int? limit = null,
        [Description("Which come first.")] [AllowedValues("newest", "oldest")] string order = "oldest"
    )
    {
        bool Matches(PrintedLabel label) =>
            label.Number > (after ?? 0)
            && label.Number < (before ?? int.MaxValue)
            && (text is null || Shows(label, text));

        var found = await WaitForLabelsAsync(Matches, count, TimeSpan.FromSeconds(wait ?? 0), aborted);
        var ordered = order == "newest" ? Enumerable.Reverse(found) : found;
        var size = limit ?? Math.Max(count, UsualPageSize);
        return new LabelListResponse([.. ordered.Take(size).Select(ToResponse)], found.Length, found.Length > size);
    }

    /// <summary>The labels that match. It waits only while there are fewer than <paramref name="count"/>.</summary>
    private async Task<PrintedLabel[]> WaitForLabelsAsync(
        Predicate<PrintedLabel> matches,
        int count,
        TimeSpan wait,
        CancellationToken aborted
    )
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(aborted, choice.Printer.Stopping);
        timeout.CancelAfter(wait);
        long cursor = 0;
        var found = new List<PrintedLabel>();
        while (true)
        {
            var snapshot = choice.Printer.Snapshot;
            found.AddRange(Array.FindAll(History.Labels.Since(ref cursor, end: snapshot.LabelsPrinted), matches));
            if (found.Count >= count || timeout.IsCancellationRequested)
            {
                // Labels that were forgotten during the wait do not count.
                var oldestListed = History.Labels.First?.Number ?? int.MaxValue;
                found.RemoveAll(label => label.Number < oldestListed);
            }

            if (found.Count >= count || timeout.IsCancellationRequested)
            {
                return [.. found];
            }

            await snapshot.Replaced.WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task<IResult> ProofAsync(
        HttpContext context,
        [Description("The first label's number. By default, that of the oldest in the list.")] int? from = null,
        [Description("The last label's number. By default, that of the latest.")] int? to = null
    )
    {
        // An end that is not listed is refused, so that no proof lacks labels unnoticed.
        var last = to is null ? Latest().Number : Find(to.Value).Number;
        var first = from is null ? 0 : Find(from.Value).Number;
        var labels = Array.FindAll(History.Labels.ToArray(), label => label.Number >= first && label.Number <= last);
        return labels.Length == 0
            ? throw Refusal.OfValue(nameof(to), "a number that is not below 'from'")
            : Proofs.RespondAsync(context, labels, choice.Printer.Setup.Model);
    }

    private async Task<NoContent> ForgetAsync()
    {
        await choice.Printer.ForgetLabelsAsync();
        return TypedResults.NoContent();
    }

    [SuppressMessage("Style", "IDE0060", Justification = "A parameter must be declared to be allowed.")]
    private IResult Picture(
        HttpContext context,
        int number,
        [Description("Ignored. It keeps a browser from reusing a picture.")] string? at = null
    )
    {
        var label = Find(number);
        var png = label.Png;
        NativeHeap.GiveBackFreeMemory();
        return context.InlineFile(png, "image/png", label.FileName);
    }

    private IResult Job(HttpContext context, int number)
    {
        var label = Find(number);
        var job = Encoding.ASCII.GetBytes(LabelJob.Write(label));
        return context.InlineFile(job, "text/plain; charset=utf-8", Path.ChangeExtension(label.FileName, "job"));
    }

    private IResult StripPicture(HttpContext context, int number)
    {
        var strip = History.Strips.FindLast(strip => strip.Number == number) ?? throw NotListed("strip", number);
        return context.InlineFile(strip.Png, "image/png", strip.FileName);
    }

    private PrintedLabel Latest() =>
        History.Labels.Last
        ?? throw new Refusal(
            StatusCodes.Status404NotFound,
            "The list has no label yet; wait for one with /labels?wait=10."
        );

    private PrintedLabel Find(int number) =>
        History.Labels.FindLast(label => label.Number == number) ?? throw NotListed("label", number);

    private LabelResponse ToResponse(PrintedLabel label) => new(label, History.StripIndex);
}
