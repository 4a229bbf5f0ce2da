using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator;

/// <summary>What a running printer made of one job.</summary>
/// <param name="Connection">The number by which the printer knew the job's sender.</param>
/// <param name="Replies">One character for each byte.</param>
/// <param name="Labels">The numbers of the labels that it printed.</param>
/// <param name="Diagnostics">Those about its bytes, and about its labels.</param>
/// <param name="Omitted">How many of the diagnostics since it was sent are no longer listed.</param>
internal sealed record SentJob(
    int Connection,
    string Replies,
    int[] Labels,
    DiagnosticEntry[] Diagnostics,
    long Omitted
);
