using System.ComponentModel;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

internal sealed record JobResponse(
    long Number,
    DateTime Time,
    [property: Description("The number of its connection. Null for the front panel.")] int? Host,
    [property: Description("The line that it came by.")] string? Line,
    [property: Description("How many it printed.")] int Labels,
    [property: Description("The first of its labels that is still listed.")] int? FirstLabel,
    int? LastLabel,
    [property: Description("One of its labels was cancelled part-way.")] bool Cancelled,
    [property: Description("The labels still to print when a cancel or a loss of power stopped it.")] int Unprinted,
    [property: Description("At least so many went unread when the printer lost its power or its cable.")] int LostBytes,
    [property: Description("Those that have a cause of their own.")] long Errors,
    long Warnings,
    [property: Description("The diagnostics that only follow from its errors.")] long Followers,
    [property: Description("Its first errors, or else its first warning.")] DiagnosticJson[] Causes,
    [property: Description("Its first label, or on continuous media its first few.")] LabelResponse[] Preview,
    [property: Description("Where its first command is in what its connection sent.")] long Offset
)
{
    private const int LabelsInStripPreview = 8;

    /// <summary>The listed labels are in the order of their numbers.</summary>
    public static JobResponse Of(JobEntry job, PrintedLabel[] listed, StripIndex strips)
    {
        var found = listed.AsSpan().BinarySearch(new ByNumber(job.FirstLabel));
        var own = listed.Skip(found < 0 ? ~found : found).TakeWhile(label => label.Number <= job.LastLabel);
        var preview = own.Take(LabelsInStripPreview)
            .TakeWhile((label, index) => index == 0 || label.OnStrip is not null)
            .ToList();
        return new JobResponse(
            job.Number,
            job.Time,
            job.Connection == Position.Panel.Connection ? null : job.Connection,
            job.Port,
            job.Labels,
            preview.FirstOrDefault()?.Number,
            preview.Count == 0 ? null : job.LastLabel,
            job.HasCancelledLabel,
            job.Unprinted,
            job.LostBytes,
            job.Errors,
            job.Warnings,
            job.Followers,
            [.. job.Causes.Select(cause => new DiagnosticJson(cause))],
            [.. preview.Select(label => new LabelResponse(label, strips))],
            job.Start
        );
    }

    private readonly record struct ByNumber(int Number) : IComparable<PrintedLabel>
    {
        public int CompareTo(PrintedLabel? other) => Number.CompareTo(other!.Number);
    }
}

internal sealed record JobListResponse(
    JobResponse[] Jobs,
    [property: Description("How many match.")] int Total,
    [property: Description("Whether the limit cut the list.")] bool More,
    [property: Description("When the list was last emptied.")] DateTime Since,
    [property: Description("The errors since then, without those that only follow from another.")] long Errors,
    [property: Description("The number of the last label that the output folder held at the start, or 0.")]
        int LastEarlierLabel
);

internal sealed record JobWireResponse(
    [property: Description("Their bytes are not shortened.")] WireResponse[] Entries,
    [property: Description("False if the wire has lost the first of them.")] bool Complete,
    [property: Description("Whether /jobs/{number}.job can still give its bytes.")] bool HasBytes,
    [property: Description("Its errors that have a cause of their own, as far as the printer still has them.")]
        JobErrorResponse[] Errors
);

internal sealed record JobErrorResponse(
    DiagnosticJson Error,
    [property: Description("The line that was refused, in the notation.")] string? Text,
    [property: Description("The number of the first label that lacks the line.")] int? Label
);
