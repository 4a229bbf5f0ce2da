namespace TlsPcLink.Tooling.Goldens;

/// <summary>One test case. The first finding says what failed, and the others give details.</summary>
internal sealed record Outcome(string Name, IReadOnlyList<string> Findings)
{
    public bool HasFailed => Findings.Count > 0;
}
