namespace TlsPcLink.Tooling.Drills;

/// <summary>The drill cannot give verdicts for this host. The message has the cause and the cure.</summary>
internal sealed class DrillException(string message, params IEnumerable<string> details) : Exception(message)
{
    public string[] Details { get; } = [.. details];
}
