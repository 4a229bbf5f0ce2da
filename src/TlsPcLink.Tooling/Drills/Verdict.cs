namespace TlsPcLink.Tooling.Drills;

/// <summary>What a host made of a fault or a condition, the worst first.</summary>
internal enum Verdict
{
    /// <summary>It did not end in time.</summary>
    Hung,

    /// <summary>It printed a label more often than it should.</summary>
    Duplicated,

    /// <summary>A label or a strip is wrong, or labels are missing and it exited with 0.</summary>
    Lost,

    /// <summary>It exited with an error under a condition, though the printer was sound.</summary>
    GaveUp,

    /// <summary>The fault never struck, or input was discarded.</summary>
    Unproven,

    /// <summary>It exited with an error at a fault.</summary>
    Reported,

    /// <summary>It exited with 0, and printed every label once.</summary>
    Recovered,
}
