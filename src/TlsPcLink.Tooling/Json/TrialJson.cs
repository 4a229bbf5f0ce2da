using System.Text.Json.Serialization;

namespace TlsPcLink.Tooling.Json;

/// <summary>A line of <c>drill --json</c>. A host that was ended has no exit code.</summary>
internal sealed record TrialJson(string Fault, int After, string Verdict, int? ExitCode, int Labels, double Seconds)
{
    public bool OutlastsRetry { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LastLine { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }
}
