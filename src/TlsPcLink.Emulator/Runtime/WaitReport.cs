using System.Globalization;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>The message of a wait that timed out: all that a person needs to see why.</summary>
internal static class WaitReport
{
    public static string Write(string what, TimeSpan timeout, Device device, History history)
    {
        var state = device.Read(printer =>
            printer.Mechanism.IsPaused ? "paused"
            : printer.Mechanism.HasBatch ? "printing"
            : printer.IsInFormat ? "inside a label format that was not ended with E or X"
            : "idle"
        );
        var owner = device.Read(_ => device.Switchboard.Owner?.Link.Name) is { } name
            ? $"A host on {name} has the line."
            : "No host has the line.";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"""
            Waited {timeout.TotalSeconds:0.###} s for {what}. The printer has printed {history.Labels.Count} and is {state}. {owner}

            Transcript:
            {Last(60, history.Wire.ToArray().Where(entry => entry is not DiagnosticEntry), "nothing was received")}

            Diagnostics:
            {Last(20, history.Diagnostics.ToArray(), "none")}
            """
        );
    }

    private static string Last<T>(int count, IEnumerable<T> items, string ifNone) =>
        string.Join('\n', items.TakeLast(count).Select(item => $"  {item}").DefaultIfEmpty($"  {ifNone}"));
}
