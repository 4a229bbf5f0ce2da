using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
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
        var matchesText = text is null ? _ => true : SearchFor(text);
        var totals = Journal.JobTotals;
        var jobs = Journal.Jobs.ToArray();
        var labels = Journal.Labels.ToArray();
        var oldestListed = labels.FirstOrDefault()?.Number ?? int.MaxValue;
        var found = Enumerable
            .Reverse(jobs)
            .Where(job => job.Number < (before ?? long.MaxValue))
            .Where(job => job.LastLabel >= oldestListed || !job.Causes.IsEmpty || job.HasLoss)
            .Where(job => label is null || (job.Labels > 0 && label >= job.FirstLabel && label <= job.LastLabel))
            .Where(job => host is null || job.Connection == host)
            .Where(matchesText)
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

    private static bool HasFailed(JobEntry job) =>
        job.Errors > 0
        || job.Labels == 0
        || job.HasLoss
        || job.Causes.Any(cause => cause.Code is DiagnosticCodes.PrinterDiffers or DiagnosticCodes.LabelsUncertain);

    // A job keeps only its first errors, so the printer's latest are searched too.
    private Func<JobEntry, bool> SearchFor(string text)
    {
        var input = Journal.CaptureInput();
        var errors = Journal
            .Errors.ToArray()
            .Select(entry => entry.Diagnostic)
            .Where(Mentions)
            .ToLookup(error => error.Position.Connection, error => error.Position);
        return job =>
            HasFailed(job)
            && (
                job.Causes.Any(Mentions)
                || errors[job.Connection].Any(at => input.IsPartOf(job, at))
                || IsAmong(input.BytesOf(job))
            );

        bool Mentions(Diagnostic found) => Has($"{found.Code}: {found.Message}; {found.Fix}");
        bool IsAmong(byte[]? bytes) =>
            Has(Windows1252.Decode(bytes))
            || (text.Contains('<', StringComparison.Ordinal) && Has(Notation.Write(bytes)));
        bool Has(string words) => words.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    private JobResponse Find(int number) =>
        JobResponse.Of(FindEntry(number), Journal.Labels.ToArray(), Journal.StripIndex);

    private JobEntry FindEntry(int number) =>
        Journal.Jobs.FindLast(job => job.Number == number)
        ?? throw LabelList.NotListed("job", number, "see /jobs for those that it has");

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
            where input.IsPartOf(job, entry.At) && (entry.Connection is not null || entry is DiagnosticEntry)
            select WireResponse.Of(entry, firstNumber + numbered.Index, Journal) with
            {
                Bytes = entry.WholeBytes,
            },
        ];

        var isComplete = entries.Length > 0 && job.WireCursor >= firstNumber - 1;
        var bytes = input.BytesOf(job);
        var errors = Journal
            .Errors.ToArray()
            .Select(entry => entry.Diagnostic)
            .Where(error => error.Follows is null && input.IsPartOf(job, error.Position))
            .Union(job.Causes.Where(cause => cause.Severity == Severity.Error))
            .OrderBy(error => error.Offset)
            .Select(error => new JobErrorResponse(new(error), LineOf(error, job, bytes), Journal.LabelOf(error)));
        return new JobWireResponse(entries, isComplete, bytes is not null, [.. errors]);
    }

    // The printer stops reading a line at its offending byte, so the rest is taken from what the host sent.
    private static string? LineOf(Diagnostic error, JobEntry job, byte[]? bytes)
    {
        const int MostBytes = RecordHeader.Length + Limits.FieldDataBytes;
        if (error.Command is not { Text.Length: > 0 } command)
        {
            return null;
        }

        var start = command.Start.Offset - job.Start;
        var sent = start >= 0 && start < bytes?.Length ? bytes.AsSpan((int)start) : [];
        var isCutShort = command is BadCommand && sent.StartsWith(command.Text);
        var length = isCutShort ? sent[1..].IndexOfAny(Octet.Cr, Octet.Stx) + 1 : 0;
        return Notation.Shorten(length > command.Text.Length ? sent[..length] : command.Text, MostBytes);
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
        var media = label?.Label.Stock.Name ?? job.FirstMedia;
        var options = media is null ? "" : $"; options: --media {media}\n";
        var unit =
            job.FirstUnit == Unit.HundredthInch
                ? ""
                : "; An earlier job had set metric units. If this one sets no unit, send STX and m first.\n";
        var pause = job.Causes.Any(cause => cause.Code == DiagnosticCodes.UnfinishedCommand)
            ? "; The printer dropped an unfinished command. If a pause was the cause, this file does not repeat it.\n"
            : "";
        var text = ExactJob.Write($"; Job {number}, as the host sent it\n{options}{unit}{pause}", bytes);
        return context.InlineFile(Encoding.ASCII.GetBytes(text), "text/plain; charset=utf-8", $"job-{number}.job");
    }
}
