namespace TlsPcLink.Tooling.Goldens;

/// <summary>A picture file that belongs to a test case.</summary>
internal sealed record Attachment(PictureRole Role, string Path);

internal enum PictureRole
{
    Approved,
    Printed,
    Difference,
}

/// <summary>One test case. The first finding says what failed, and the others give details.</summary>
internal sealed record Outcome(string Name, IReadOnlyList<string> Findings)
{
    public bool HasFailed => Findings.Count > 0;

    /// <summary>What is worth knowing, whether or not it has failed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>It has neither passed nor failed. The first note says why.</summary>
    public bool IsSkipped { get; init; }

    public IReadOnlyList<Attachment> Pictures { get; init; } = [];

    /// <summary>The findings, and where their pictures are.</summary>
    public IEnumerable<string> Lines =>
        (Findings, Pictures) switch
        {
            (_, []) => Findings,
            ([var finding], [var picture]) when Cause is null => [$"{finding}; see {picture.Path}"],
            _ => Findings.Append($"see {string.Join(", ", Pictures.Select(picture => picture.Path))}"),
        };

    public TimeSpan Time { get; init; }

    /// <summary>Failures with the same cause are shown as one. Null if this one stands alone.</summary>
    public string? Cause { get; init; }
}
