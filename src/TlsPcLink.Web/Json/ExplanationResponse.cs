using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

/// <summary>
/// A job's text as the printer's parser reads it. Each start and end counts UTF-16 units of that text.
/// </summary>
internal sealed record ExplanationResponse(
    [property: Description("The bytes that the job stands for.")] byte[] Bytes,
    ExplainedCommandResponse[] Commands,
    [property: Description("Where each of the diagnostics is, in their order.")] SpanResponse[] Marks
);

internal sealed record ExplainedCommandResponse(
    [property: AllowedValues("begin", "record", "end", "image", "other")] string Kind,
    [property: Description("As in a field's record.")] long Offset,
    int Start,
    int End,
    string Words,
    [property: Description("How many dots 1 is in a row or a column here.")] double DotsPerUnit,
    [property: Description("Those of a record.")] PartResponse[] Parts,
    [property: Description("All up to the next command, one character for each byte.")] string Bytes,
    [property: Description("Its feedback character if it works. Empty if it gets none.")] string Success
);

internal sealed record PartResponse(
    [property: AllowedValues("rotation", "type", "unused", "size", "row", "column", "data")] string Name,
    int Start,
    int End,
    string Words
);

internal sealed record SpanResponse(int Start, int End);
