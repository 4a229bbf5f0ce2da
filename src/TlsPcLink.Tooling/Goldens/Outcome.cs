namespace TlsPcLink.Tooling.Goldens;

/// <summary>One test case. The first finding says what failed, and the others give details.</summary>
internal sealed record Outcome(string Name, IReadOnlyList<string> Findings)
{
    public bool HasFailed => Findings.Count > 0;

    /// <summary>What is worth knowing, whether or not it has failed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>It has neither passed nor failed. The first note says why.</summary>
    public bool IsSkipped { get; init; }

    /// <summary>Failures with the same cause are shown as one. Null if this one stands alone.</summary>
    public string? Cause { get; init; }
}
