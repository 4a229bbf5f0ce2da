namespace TlsPcLink.Tooling.Drills;

/// <summary>The drill cannot give verdicts for this host. The message has the cause and the cure.</summary>
internal sealed class DrillException(string message, params IEnumerable<string> details) : Exception(message)
{
    public string[] Details { get; } = [.. details];

    public static DrillException Unrepeatable(string difference) =>
        new(
            $"Two runs on a sound printer {difference}, so there is nothing to compare with; "
                + "make the host print the same job each time, if need be by resetting its files with --before."
        );
}
