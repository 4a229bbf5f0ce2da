using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using TlsPcLink.Emulator.Journaling;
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
    }

    private JobListResponse List(
        [Description("Only lower numbers.")] int? before = null,
        [Description("The size of the page.")] [Range(1, 1000)] int limit = 100
    )
    {
        var totals = Journal.JobTotals;
        var jobs = Journal.Jobs.ToArray();
        var labels = Journal.Labels.ToArray();
        var oldestListed = labels.FirstOrDefault()?.Number ?? int.MaxValue;
        var found = Enumerable
            .Reverse(jobs)
            .Where(job =>
                job.Number < (before ?? long.MaxValue) && (job.LastLabel >= oldestListed || !job.Causes.IsEmpty)
            )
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

    private JobResponse Find(int number) =>
        Array.Find(Journal.Jobs.ToArray(), job => job.Number == number) is { } found
            ? JobResponse.Of(found, Journal.Labels.ToArray(), Journal.StripIndex)
            : throw LabelList.NotListed("job", number);
}
