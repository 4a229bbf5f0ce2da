namespace TlsPcLink.Tooling.Drills;

/// <summary>What a host made of a fault. The first that fits decides.</summary>
internal enum Verdict
{
    /// <summary>It did not end in time.</summary>
    Hung,

    /// <summary>It printed a label more often than it should.</summary>
    Duplicated,

    /// <summary>It exited with 0, and labels are missing or changed.</summary>
    Lost,

    /// <summary>It exited with an error.</summary>
    Reported,

    /// <summary>It exited with 0, and printed every label once.</summary>
    Recovered,
}
