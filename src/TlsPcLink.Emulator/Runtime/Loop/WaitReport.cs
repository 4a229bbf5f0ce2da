using System.Globalization;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>The message of a wait that timed out, with all that a person needs to see why.</summary>
internal static class WaitReport
{
    public static string Write(string what, TimeSpan timeout, Snapshot snapshot, Journal journal)
    {
        var state = snapshot.Printer switch
        {
            { Status.IsPaused: true } => "paused",
            { Batch: not null } => "printing",
            { IsInFormat: true } => "inside a label format that was not ended with E or X",
            _ => "idle",
        };
        var owner = snapshot.PortInUse is { } name ? $"A host on {name} has the line." : "No host has the line.";
        var seconds = timeout.TotalSeconds.ToString("0.###", CultureInfo.InvariantCulture);
        var exchange = journal.Wire.ToArray().Where(entry => entry is not DiagnosticEntry);
        return $"""
            Waited {seconds} s for {what}. The printer has printed {journal.Labels.Count} and is {state}. {owner}

            Transcript:
            {Last(60, exchange, "nothing was received")}

            Diagnostics:
            {Last(20, journal.Diagnostics, "none")}
            """;
    }

    private static string Last<T>(int count, IEnumerable<T> items, string ifNone) =>
        string.Join('\n', items.TakeLast(count).Select(item => $"  {item}").DefaultIfEmpty($"  {ifNone}"));
}
