using System.Text.Json.Serialization;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Json;

/// <summary>A line of <c>check --json</c>.</summary>
internal sealed record CheckJson(
    string File,
    long Labels,
    long Errors,
    long Warnings,
    long Omitted,
    CommandJson[] Commands,
    DiagnosticJson[] Diagnostics,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Spelling,
    double Seconds,
    double LongestWaitSeconds,
    string[] Notes
);

internal sealed record CommandJson : PlaceJson
{
    public CommandJson(CommandEntry command, Job job)
        : base(Of(command.At.Offset, job))
    {
        Bytes = command.Bytes;
        Words = command.Words;
    }

    [JsonPropertyOrder(1)]
    public string Bytes { get; }

    [JsonPropertyOrder(1)]
    public string Words { get; }
}
