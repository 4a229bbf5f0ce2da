using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>What <c>check</c> finds in a job: its commands and diagnostics in order, and their counts.</summary>
internal sealed class JobListing : PrinterObserver
{
    private readonly List<WireEntry> entries = [];
    private readonly Dictionary<Diagnostic, Folding> foldings = [];

    // For each refused image, how far the rest of its file reaches. Some of that is read as sound commands by chance.
    private readonly Dictionary<Diagnostic, long> debrisEnds = [];
    private int? rejectedAt;

    private JobListing(Job job) => Job = job;

    public Job Job { get; }

    public long Labels { get; private set; }

    public long Errors { get; private set; }

    public long Warnings { get; private set; }

    /// <summary>How many entries are beyond the limit of the listing.</summary>
    public long Omitted { get; private set; }

    public static JobListing Of(Job job, PrinterSetup setup)
    {
        var listing = new JobListing(job);
        new JobRunner { RepairSeverity = Severity.Error }.Run(job, setup, listing);
        return listing;
    }

    /// <summary>What follows from an error. Null if nothing does.</summary>
    public Folding? FoldedUnder(Diagnostic error) => foldings.GetValueOrDefault(error);

    /// <summary>
    /// The entries without the diagnostics that only follow from another, and without the bytes that caused those.
    /// </summary>
    public IEnumerable<WireEntry> Unfolded()
    {
        long endOfDebris = -1;
        foreach (var (index, entry) in entries.Index())
        {
            if (entry is DiagnosticEntry(var diagnostic) && debrisEnds.TryGetValue(diagnostic, out var end))
            {
                endOfDebris = end;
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
            Job.Spelling
        );

    public override void OnCommand(Command command, Unit unit)
    {
        var isListed = TryAdd(new CommandEntry(command, unit), Limits.ListedCommands);
        if (command is BadCommand)
        {
            rejectedAt = isListed ? entries.Count - 1 : null;
        }
    }

    public override void OnErrorRun(ErrorRun run)
    {
        if (rejectedAt is { } index)
        {
            entries[index] = (CommandEntry)entries[index] with { Run = run };
        }
    }

    public override void OnLabel(PrintedLabel label) => Labels++;

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (diagnostic.Severity == Severity.Error)
        {
            Errors++;
        }
        else
        {
            Warnings++;
        }

        if (diagnostic.Follows is { } cause && foldings.Count < Limits.ListedCommands)
        {
            foldings.TryAdd(cause, new Folding());
            foldings[cause].Add(diagnostic);
            if (cause.Code == DiagnosticCodes.InvalidImage && diagnostic.Code != DiagnosticCodes.ImageMissing)
            {
                debrisEnds[cause] = diagnostic.Offset;
            }
        }

        TryAdd(new DiagnosticEntry(diagnostic), Limits.ListedCommands + Limits.KeptDiagnostics);
    }

    private static bool IsFolded(WireEntry? entry) => entry is DiagnosticEntry { Diagnostic.Follows: not null };

    private bool TryAdd(WireEntry entry, int most)
    {
        if (entries.Count >= most)
        {
            Omitted++;
            return false;
        }

        entries.Add(entry);
        return true;
    }
}
