using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

internal sealed record RenderResponse(
    LabelResponse[] Labels,
    int Total,
    [property: Description("What the printer sent, one character for each byte.")] string Replies,
    DiagnosticJson[] Diagnostics,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Notation,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [property: Description("How the job was read, if it is neither a capture nor in the notation.")]
        string? Spelling,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ExplanationResponse? Explanation,
    [property: Description("How many diagnostics the list lacks, beyond 1,000 errors and 1,000 warnings.")]
        long Omitted,
    [property: Description("How long the job takes on a real printer.")] double Seconds,
    [property: Description("The longest wait for one reply there. A host's timeout must be longer.")]
        double LongestWaitSeconds,
    [property: Description("What is often a mistake, but no diagnostic.")] NoteResponse[] Notes
);

internal sealed record NoteResponse(string Text, [property: Description("For a job in the notation.")] int? Line);

internal sealed record SendResponse(
    [property: Description("What the printer sent, one character for each byte.")] string Replies,
    [property: Description("The numbers of the labels that the job printed before any pause or pulled cable.")]
        int[] Labels,
    LiveDiagnosticResponse[] Diagnostics,
    [property: Description("The number of this sender, as in diagnostics and on the wire.")] int Host,
    [property: Description("How many diagnostics the list lacks, beyond 1,000 errors and 1,000 warnings.")] long Omitted
);

/// <summary>A diagnostic of a running printer.</summary>
internal sealed record LiveDiagnosticResponse : DiagnosticJson
{
    // For a public constructor, the JSON generator would write serializers for all that a journal holds.
    internal LiveDiagnosticResponse(DiagnosticEntry entry, Journal journal, Job? job = null)
        : base(entry.Diagnostic, job)
    {
        Number = entry.Number;
        Time = entry.Time;
        Host = entry.Connection;
        Label = journal.LabelOf(entry.Diagnostic);
    }

    [JsonPropertyOrder(2)]
    [Description(
        "Counts the printer's diagnostics from 1. 0 for a repair of a job's file, which the printer never saw."
    )]
    public long Number { get; }

    [JsonPropertyOrder(2)]
    public DateTime Time { get; }

    [JsonPropertyOrder(2)]
    [Description("The number of the connection that caused it. Null if none did.")]
    public int? Host { get; }

    [JsonPropertyOrder(2)]
    [Description("The number of the first label that it marks. Null until that has printed, and if it marks none.")]
    public int? Label { get; }
}

internal sealed record ConvertedImageResponse(
    string Name,
    [property: Description("In dots.")] int Width,
    [property: Description("In dots.")] int Height,
    [property: Description("The image memory that it takes.")] int Bytes,
    [property: Description("How long it takes to send at 9600 baud.")] double Seconds,
    [property: Description("In percent, as given or chosen. Null if it was dithered.")] double? Threshold,
    [property: Description("The command that stores it.")] string Notation,
    [property: Description("Its dots, to look at.")] byte[] Png
)
{
    public static ConvertedImageResponse Of(PrinterImage image) =>
        new(
            image.Name,
            image.Width,
            image.Height,
            image.MemoryUsed,
            Math.Round(image.TransferTime.TotalSeconds, 2),
            image.Threshold,
            image.ToNotation(),
            image.ToPng()
        );
}

internal sealed record SampleResponse(string Name, string Title, string? Media, string Job);

internal sealed record SampleListResponse(SampleResponse[] Samples);

internal sealed record DiagnosticListResponse(
    LiveDiagnosticResponse[] Diagnostics,
    [property: Description("How many older ones of that severity are gone, whatever the other filters say.")]
        long Omitted
);

internal sealed record WireListResponse(
    WireResponse[] Entries,
    [property: Description("How many older ones since the reset are gone, whatever the filters say.")] long Omitted
);

internal sealed record WireResponse(
    [property: AllowedValues("command", "reply", "diagnostic")] string Kind,
    string Bytes,
    string Words,
    bool Error,
    long Offset,
    DateTime Time,
    [property: Description("The number of the connection. Null for the front panel.")] int? Host,
    [property: Description("The line that the host came by.")] string? Line,
    [property: Description("Counts the entries from 1.")] long Number,
    [property: Description("The earlier error that a diagnostic only follows from.")] DiagnosticJson? Cause,
    [property: Description("The first label that a print command has printed so far.")] int? FirstLabel,
    int? LastLabel,
    [property: Description("The command that a reply answers, or that an error refused.")] AnsweredResponse? Command
)
{
    /// <summary>The last of the entries has the number <paramref name="last"/>.</summary>
    public static IEnumerable<WireResponse> Of(WireEntry[] entries, long last, Journal journal) =>
        entries.Select((entry, index) => Of(entry, last - entries.Length + index + 1, journal));

    public static WireResponse Of(WireEntry entry, long number, Journal journal)
    {
        var labels = (entry as CommandEntry)?.Labels;
        var cause = (entry as DiagnosticEntry)?.Diagnostic.Follows;
        return new(
            entry.Kind,
            entry.Bytes,
            entry.Words,
            entry.IsError,
            entry.At.Offset,
            entry.Time,
            entry.Connection,
            journal.PortOf(entry.At.Connection),
            number,
            cause is null ? null : new DiagnosticJson(cause),
            labels?.First,
            labels?.Last,
            entry.Answered is { } command ? new(command.Start.Offset, Notation.Shorten(command.Text, 64)) : null
        );
    }
}

internal sealed record AnsweredResponse(long Offset, [property: Description("In the notation.")] string Bytes);

internal sealed record HealthResponse(string Status);

/// <summary>Problem details (RFC 9457). A job that cannot be read also has its place.</summary>
internal sealed record ProblemResponse(
    string Type,
    string Title,
    int Status,
    [property: Description("The cause and the cure.")] string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Line,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Column
);
