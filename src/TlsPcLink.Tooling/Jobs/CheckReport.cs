using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>The journal of a job as <c>check</c> lists it: its commands and diagnostics in order.</summary>
internal sealed class CheckReport
{
    private static readonly Retention Room = Retention.LastLabel with
    {
        KeepsFirst = true,
        WireEntries = Limits.ListedCommands,
        Diagnostics = Limits.ListedCommands + Limits.KeptDiagnostics,
        ReplyBytes = 0,
    };

    private readonly Journal journal = new(Room);
    private readonly JobNotes notes;
    private readonly WireEntry[] entries;
    private readonly ILookup<Diagnostic?, Diagnostic> followers;

    public CheckReport(Job job, PrinterSetup setup)
    {
        Job = job;
        notes = new JobNotes(job);
        new JobRunner { RepairSeverity = Severity.Error }.Run(job, setup, journal, notes);
        var wire = journal.Wire.ToArray();
        var lastListed = wire.OfType<DiagnosticEntry>().LastOrDefault()?.Number ?? 0;
        var later = journal
            .DiagnosticsBetween(lastListed, journal.DiagnosticsEver)
            .OrderByDescending(entry => entry.IsError)
            .Take(Limits.KeptDiagnostics)
            .OrderBy(entry => entry.Number);
        entries = [.. wire, .. later];
        followers = journal.Diagnostics.ToLookup(diagnostic => diagnostic.Follows);
        var record = new PrinterRecord(null, setup, journal);
        DiscardedInput = Gate.FindDiscardedInput([record]);
        UnstruckFaults = [.. Gate.FindUnstruck(record).Select(fault => fault.Finding)];
    }

    public Job Job { get; }

    public long Labels => journal.Labels.Added;

    public long Errors => journal.Errors.Added;

    public long Warnings => journal.Warnings.Added;

    public JobTimes RealTimes => journal.RealTimes;

    /// <summary>Null if the printer has read all of the job. The rest was not checked.</summary>
    public string? DiscardedInput { get; }

    public string[] UnstruckFaults { get; }

    /// <summary>What is worth knowing, and is no diagnostic.</summary>
    public string[] Notes =>
        [.. DiscardedInput is null ? [] : new[] { DiscardedInput }, .. UnstruckFaults, .. notes.Lines];

    /// <summary>How many entries are beyond the limit of the listing.</summary>
    public long Omitted => journal.Wire.Added - entries.Length;

    public bool Passes(bool isStrict) =>
        Errors == 0 && DiscardedInput is null && !(isStrict && (Warnings > 0 || UnstruckFaults.Length > 0));

    /// <summary>What follows from an error, in words. Null if nothing does.</summary>
    public string? FoldedUnder(Diagnostic error)
    {
        var folding = new Folding();
        followers[error].ToList().ForEach(folding.Add);
        var bound = journal.OmittedDiagnostics > 0 ? "at least " : "";
        return folding.Count == 0 ? null : bound + folding.Describe("it");
    }

    /// <summary>
    /// The entries without the diagnostics that only follow from another, and without the bytes that caused those.
    /// </summary>
    public IEnumerable<WireEntry> Unfolded()
    {
        long endOfDebris = -1;
        foreach (var (index, entry) in entries.Index())
        {
            if (entry is DiagnosticEntry(var diagnostic))
            {
                endOfDebris = EndOfDebris(diagnostic) ?? endOfDebris;
            }

            var isRefused = entry is CommandEntry { Command: BadCommand or { Verb: Verb.IgnoredImmediate } };
            var isDebris = entry is CommandEntry && entry.At.Offset <= endOfDebris;
            if (!isDebris && !IsFolded(isRefused ? entries.ElementAtOrDefault(index + 1) : entry))
            {
                yield return entry;
            }
        }
    }

    public CheckJson ToJson() =>
        new(
            Job.Name,
            Labels,
            Errors,
            Warnings,
            Omitted,
            [.. entries.OfType<CommandEntry>().Select(command => new CommandJson(command, Job))],
            [.. entries.OfType<DiagnosticEntry>().Select(entry => new DiagnosticJson(entry.Diagnostic, Job))],
            Job.Spelling,
            Words.InSeconds(RealTimes.Total),
            Words.InSeconds(RealTimes.LongestWait),
            Notes
        );

    private static bool IsFolded(WireEntry? entry) => entry is DiagnosticEntry { Diagnostic.Follows: not null };

    // The rest of a refused image's file is read as commands, and some of those are sound by chance.
    private long? EndOfDebris(Diagnostic error) =>
        error.Code == DiagnosticCodes.InvalidImage
            ? followers[error].LastOrDefault(follower => follower.Code != DiagnosticCodes.ImageMissing)?.Offset
            : null;
}
