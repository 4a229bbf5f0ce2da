using System.ComponentModel;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Tooling.Json;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>Jobs in a request's body: tried on a printer of their own, or sent to the live one.</summary>
internal sealed class JobRoutes(PrinterChoice choice)
{
    private const string ErrorCountHeader = "X-Error-Count";
    private const string RawMeaning = "Take the bytes exactly as they are.";

    private static readonly TimeSpan TurnTimeout = TimeSpan.FromSeconds(5);

    // The wire has a few replies and diagnostics beside each command that is explained.
    private static readonly Retention RenderRoom = new(Limits.LabelsPerRender, Limits.BytesPerRender)
    {
        KeepsFirst = true,
        KeepsPictures = true,
        WireEntries = 8 * Limits.ExplainedCommands,
        ReplyBytes = Limits.BytesPerRender,
    };

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/render", RenderAsync)
            .Named(
                "render",
                "Run a job on a printer of its own. With Accept: image/png, give its first label, and with "
                    + $"application/pdf all of them; {ErrorCountHeader} then has the number of the job's errors."
            )
            .AcceptsJob()
            .Produces<RenderResponse>()
            .ProducesFile("image/png")
            .ProducesFile(Proofs.Type);
        api.MapPost("/send", SendAsync)
            .Named("send", "Send a job to the live printer. 409 if another host keeps the line for 5 seconds.")
            .AcceptsJob();
        api.MapGet("/samples", () => new SampleListResponse([.. Assets.Samples]))
            .Named("listSamples", "Jobs to start from.");
    }

    private static Job ReadJob(byte[] body, bool raw) => JobFile.Read("job", body, raw, folder: null);

    /// <summary>Ends the job as soon as it makes too much, or the client has gone.</summary>
    private static Journal Run(Job job, PrinterSetup setup, JobNotes notes, CancellationToken aborted)
    {
        var render = new Journal(RenderRoom);
        new JobRunner().Run(job, setup, render, notes, new Listener(_ => CheckBounds()));
        return render;

        void CheckBounds()
        {
            aborted.ThrowIfCancellationRequested();
            if (render.Labels.Omitted > 0 || render.Labels.Weight + render.ReplyBytesEver > Limits.BytesPerRender)
            {
                throw new Refusal(
                    StatusCodes.Status422UnprocessableEntity,
                    $"The job makes over {Limits.LabelsPerRender} labels, "
                        + $"or over {Limits.BytesPerRender >> 20} MiB of labels and replies;"
                        + " lower its quantity, or use tlspclink render."
                );
            }
        }
    }

    private static async Task<IResult> RespondWithFileAsync(
        HttpContext context,
        string type,
        Journal render,
        Job job,
        PrinterModel model
    )
    {
        context.Response.Headers[ErrorCountHeader] = $"{render.Errors.Added}";
        if (render.Labels.Count == 0)
        {
            throw new Refusal(
                StatusCodes.Status422UnprocessableEntity,
                $"The job printed no label: {job.Describe(render.Diagnostics[0])}"
            );
        }

        return type == Proofs.Type
            ? await Proofs.RespondAsync(context, Array.ConvertAll(render.Labels.ToArray(), ProofLabel.Of), model)
            : TypedResults.Bytes(render.Labels.First!.Png, "image/png");
    }

    private async Task<IResult> RenderAsync(
        HttpContext context,
        [Description("As for --media. By default, what the job's options line names, or else the live roll.")]
            string? media = null,
        [Description(RawMeaning)] bool raw = false,
        [Description("List only so many labels.")] int? limit = null,
        [Description("Also give the job as text in the notation.")] bool notation = false,
        [Description("Also say where in the text each command is, and what it means.")] bool explain = false
    )
    {
        // The model and the firmware are the live printer's, but none of its state or faults.
        var live = choice.Printer.Setup;
        var body = await context.ReadBodyAsync();
        var job = ReadJob(body, raw);
        var stock = media is null ? job.FindStock(live.Model) : StockCatalog.Find(media, live.Model);
        var setup = new PrinterSetup
        {
            Model = live.Model,
            Firmware = live.Firmware,
            Stock = stock ?? choice.Printer.Snapshot.Printer.Roll.Stock,
        };
        var notes = new JobNotes(job);
        var render = await HeavyWork.RunAsync(
            () => Run(job, setup, notes, context.RequestAborted),
            context.RequestAborted
        );
        if (context.Request.ChooseFile("image/png", Proofs.Type) is { } type)
        {
            return await RespondWithFileAsync(context, type, render, job, live.Model);
        }

        var listed = render.Labels.ToArray().Take(limit ?? int.MaxValue);
        return TypedResults.Ok(
            new RenderResponse(
                [.. listed.Select(label => new LabelResponse(label, render.StripIndex, job) { Png = label.Png })],
                render.Labels.Count,
                render.Replies(),
                [.. render.Diagnostics.Select(diagnostic => new DiagnosticJson(diagnostic, job))],
                notation ? job.Text ?? NotationWriter.Write(job.Bytes) : null,
                job.Spelling,
                explain ? new Explainer(job, TextFile.Decode(body), live.Model).Explain(render) : null,
                render.OmittedDiagnostics,
                Words.InSeconds(render.RealTimes.Total),
                Words.InSeconds(render.RealTimes.LongestWait),
                [.. notes.All.Select(note => new NoteResponse(note.Text, job.Locate(note.Offset).Line))]
            )
        );
    }

    private async Task<SendResponse> SendAsync(HttpContext context, [Description(RawMeaning)] bool raw = false)
    {
        var job = ReadJob(await context.ReadBodyAsync(), raw);
        if (await choice.Printer.TrySendAsync(job.Bytes, TurnTimeout, context.RequestAborted) is not { } sent)
        {
            throw new Refusal(
                StatusCodes.Status409Conflict,
                "Another host has the line, or the receive buffer is full, so nothing was sent; "
                    + "close that connection or resume the printer, then send again."
            );
        }

        var start = new Position(sent.Connection, 0);
        var repairs = job.Repairs.Select(repair => new DiagnosticEntry(
            new Diagnostic(Severity.Warning, start.Plus(repair.Offset), repair.Problem)
        ));
        var diagnostics = repairs
            .Concat(sent.Diagnostics)
            .Select(entry => new LiveDiagnosticResponse(
                entry,
                choice.Printer.Journal,
                entry.Connection == sent.Connection ? job : null
            ));
        return new SendResponse(sent.Replies, sent.Labels, [.. diagnostics], sent.Connection, sent.Omitted);
    }
}
