using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

internal sealed record RenderResponse(
    LabelResponse[] Labels,
    int Total,
    [property: Description("What the printer sent, one character for each byte.")] string Replies,
    DiagnosticJson[] Diagnostics,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Notation
);

internal sealed record SendResponse(
    [property: Description("What the printer sent, one character for each byte.")] string Replies
);

internal sealed record SampleResponse(string Name, string Title, string? Media, string Job);

internal sealed record SampleListResponse(SampleResponse[] Samples);

internal sealed record DiagnosticListResponse(DiagnosticJson[] Diagnostics);

internal sealed record WireResponse(
    [property: AllowedValues("command", "reply", "diagnostic")] string Kind,
    string Bytes,
    string Words,
    bool Error,
    long Offset
)
{
    public static WireResponse Of(WireEntry entry) =>
        new(entry.Kind, entry.Bytes, entry.Words, entry.IsError, entry.At.Offset);
}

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
