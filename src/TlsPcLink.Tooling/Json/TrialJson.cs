namespace TlsPcLink.Tooling.Json;

/// <summary>A line of <c>drill --json</c>. A host that was ended has no exit code.</summary>
internal sealed record TrialJson(string Fault, int After, string Verdict, int? ExitCode, int Labels, double Seconds);
