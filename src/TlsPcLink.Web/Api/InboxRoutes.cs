using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>The jobs that the printer has had, with their labels and their errors.</summary>
internal sealed class InboxRoutes(PrinterChoice choice)
{
    private Journal Journal => choice.Printer.Journal;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/jobs", List).Named("listJobs", "The latest jobs that printed or went wrong, newest first.");
        api.MapGet("/jobs/{number}", Find).Named("getJob", "One job.");
        api.MapGet("/jobs/{number}/wire", ListWire)
            .Named("listJobWire", "A job's commands, replies and diagnostics, as far as the wire still has them.");
        api.MapGet("/jobs/{number}.job", WriteFile)
            .Named("getJobFile", "A job file with exactly the bytes that the host sent.")
            .Produces<string>(contentType: "text/plain");
    }

    private JobListResponse List(
        [Description("Only lower numbers.")] int? before = null,
        [Description("The size of the page.")] [Range(1, 1000)] int limit = 100,
        [Description("Only jobs that went wrong and have this in their bytes or their causes, in any letter case.")]
            string? text = null,
        [Description("Only the job that printed the label with this number.")] int? label = null,
        [Description("Only those of the connection with this number.")] int? host = null
    )
    {
        var input = text is null ? null : Journal.CaptureInput();
        var totals = Journal.JobTotals;
        var jobs = Journal.Jobs.ToArray();
        var labels = Journal.Labels.ToArray();
        var oldestListed = labels.FirstOrDefault()?.Number ?? int.MaxValue;
        var found = Enumerable
            .Reverse(jobs)
            .Where(job =>
                job.Number < (before ?? long.MaxValue) && (job.LastLabel >= oldestListed || !job.Causes.IsEmpty)
            )
            .Where(job => label is null || (job.Labels > 0 && label >= job.FirstLabel && label <= job.LastLabel))
            .Where(job => host is null || job.Connection == host)
            .Where(job => text is null || HasFailedWith(text, job, input!))
            .ToList();
        return new JobListResponse(
            [.. found.Take(limit).Select(job => JobResponse.Of(job, labels, Journal.StripIndex))],
            found.Count,
            found.Count > limit,
            totals.Since,
            totals.Errors,
            choice.Printer.Earlier.LastNumber
        );
    }

    private static bool HasFailedWith(string text, JobEntry job, JobInput input)
    {
        bool Has(string words) => words.Contains(text, StringComparison.OrdinalIgnoreCase);
        var hasFailed = job.Errors > 0 || job.Labels == 0;
        return hasFailed
            && (
                job.Causes.Any(cause => Has(cause.Code) || Has(cause.Message))
                || Has(Windows1252.Decode(input.BytesOf(job)))
            );
    }

    private JobResponse Find(int number) =>
        JobResponse.Of(FindEntry(number), Journal.Labels.ToArray(), Journal.StripIndex);

    private JobEntry FindEntry(int number) =>
        Journal.Jobs.FindLast(job => job.Number == number) ?? throw LabelList.NotListed("job", number);

    private JobWireResponse ListWire(int number)
    {
        var job = FindEntry(number);
        long cursor = 0;
        var wire = Journal.Wire.Since(ref cursor);
        var input = Journal.CaptureInput();
        var firstNumber = cursor - wire.Length + 1;
        WireResponse[] entries =
        [
            .. from numbered in wire.Index()
            let entry = numbered.Item
            where input.IsPartOf(job, entry.At)
            select WireResponse.Of(entry, firstNumber + numbered.Index, Journal) with
            {
                Bytes = entry.WholeBytes,
            },
        ];

        var isComplete = entries.Length > 0 && job.WireCursor >= firstNumber - 1;
        return new JobWireResponse(entries, isComplete, input.BytesOf(job) is not null);
    }

    private IResult WriteFile(HttpContext context, int number)
    {
        var job = FindEntry(number);
        var bytes = Journal.CaptureInput().BytesOf(job)
            ?? throw new Refusal(
                StatusCodes.Status404NotFound,
                $"The bytes of job {number} are not among the last {Limits.KeptInputBytes >> 20} MiB; send it "
                    + "again, or keep every byte with serve --record."
            );
        var label = Journal.Labels.FindLast(label => label.Number == job.LastLabel);
        var options = label is null ? "" : $"; options: --media {label.Label.Stock.Name}\n";
        var unit =
            job.FirstUnit == Unit.HundredthInch
                ? ""
                : "; An earlier job had set metric units. To measure so here, send STX and m first.\n";
        var text = ExactJob.Write($"; Job {number}, as the host sent it\n{options}{unit}", bytes);
        return context.InlineFile(Encoding.ASCII.GetBytes(text), "text/plain; charset=utf-8", $"job-{number}.job");
    }
}
