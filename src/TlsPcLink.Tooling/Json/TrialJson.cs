using System.Text.Json.Serialization;

namespace TlsPcLink.Tooling.Json;

/// <summary>
/// A line of <c>drill --json</c>. A condition has no fault, and a host that was ended has no exit code.
/// </summary>
internal sealed record TrialJson(string? Fault, int? After, string Verdict)
{
    public int? ExitCode { get; init; }

    public int Labels { get; init; }

    public double Seconds { get; init; }

    public bool OutlastsRetry { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Condition { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LastLine { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cure { get; init; }
}
