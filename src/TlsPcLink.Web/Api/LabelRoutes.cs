using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>The list of labels, and their pictures, jobs and proofs.</summary>
internal sealed class LabelRoutes(PrinterChoice choice)
{
    private const int UsualPageSize = 100;
    private const string EarlierMeaning = "Also look among the labels that the output folder held at the start.";

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/labels", ListAsync).Named("listLabels", "List the latest labels.");
        api.MapGet("/labels.pdf", ProofAsync)
            .Named("getLabelsPdf", "A range of labels at true size, with a page for each label or strip.")
            .ProducesFile(Proofs.Type);
        api.MapDelete("/labels", ForgetAsync).Named("forgetLabels", "Forget the list. The files stay.");
        api.MapGet("/labels/latest", Latest).Named("getLatestLabel", "The label that was printed last.");
        api.MapGet("/labels/latest.png", LatestPicture)
            .Named("getLatestLabelPicture", "The picture of the label that was printed last.")
            .ProducesFile("image/png");
        api.MapGet("/labels/{number}", Label).Named("getLabel", "One label.");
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

    private LabelList List(bool earlier) => new(choice.Printer, earlier);

    private Task<LabelListResponse> ListAsync(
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
        [Description("Which come first.")] [AllowedValues("newest", "oldest")] string order = "oldest",
        [Description(EarlierMeaning)] bool earlier = false
    ) =>
        List(earlier)
            .ListAsync(
                new LabelFilter(after ?? 0, before ?? int.MaxValue, text),
                size: limit ?? Math.Max(count, UsualPageSize),
                isNewestFirst: order == "newest",
                (count, TimeSpan.FromSeconds(wait ?? 0)),
                aborted
            );

    private LabelResponse Label(int number, [Description(EarlierMeaning)] bool earlier = false) =>
        List(earlier).Find(number);

    private LabelResponse Latest([Description(EarlierMeaning)] bool earlier = false) =>
        Label(List(earlier).LatestNumber(), earlier);

    private IResult LatestPicture(HttpContext context, [Description(EarlierMeaning)] bool earlier = false) =>
        Picture(context, List(earlier).LatestNumber(), earlier: earlier);

    private Task<IResult> ProofAsync(
        HttpContext context,
        [Description("The first label's number. By default, that of the oldest in the list.")] int? from = null,
        [Description("The last label's number. By default, that of the latest.")] int? to = null,
        [Description(EarlierMeaning)] bool earlier = false
    )
    {
        if (to < from)
        {
            throw Refusal.OfValue(nameof(to), "a number that is not below 'from'");
        }

        var labels = List(earlier).FindForProof(from, to, context.RequestAborted);
        return Proofs.RespondAsync(context, labels, choice.Printer.Setup.Model);
    }

    private async Task<NoContent> ForgetAsync(
        [Description("Also the labels that the output folder held at the start.")] bool earlier = false
    )
    {
        await choice.Printer.ForgetLabelsAsync(earlier);
        return TypedResults.NoContent();
    }

    [SuppressMessage("Style", "IDE0060", Justification = "A parameter must be declared to be allowed.")]
    private IResult Picture(
        HttpContext context,
        int number,
        [Description("Ignored. It keeps a browser from reusing a picture.")] string? at = null,
        [Description(EarlierMeaning)] bool earlier = false
    )
    {
        var png = List(earlier).FindPicture(number);
        NativeHeap.GiveBackFreeMemory();
        return context.InlineFile(png, "image/png", FileNames.Of(FileNames.Label, number));
    }

    private IResult Job(
        HttpContext context,
        int number,
        [Description(EarlierMeaning)] bool earlier = false,
        [Description("Also the lines that the printer refused: each in its place, or else as comments.")]
            bool refused = false
    )
    {
        var job = Encoding.ASCII.GetBytes(List(earlier).FindJob(number, refused));
        return context.InlineFile(
            job,
            "text/plain; charset=utf-8",
            Path.ChangeExtension(FileNames.Of(FileNames.Label, number), "job")
        );
    }

    private IResult StripPicture(HttpContext context, int number, [Description(EarlierMeaning)] bool earlier = false) =>
        context.InlineFile(List(earlier).FindStripPicture(number), "image/png", FileNames.Of(FileNames.Strip, number));
}
