using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

// What a verdict needs beside the labels. No reset changes it. Read it once the printer has stopped.
internal sealed partial class Journal
{
    private readonly Dictionary<(Severity, string), Tally> tallies = [];
    private readonly Dictionary<DiscardCause, InputDiscarded> discards = [];
    private readonly Dictionary<Fault, FaultRecord> faults = [];
    private readonly Dictionary<Fault, FaultRecord> replacedFaults = [];
    private readonly Shelf<InputEnded> inputEnds = new(Limits.KeptWireEntries);
    private readonly HashSet<string> portsUsed = [];
    private readonly WaitWatch waits = new();
    private bool isLastCommandUnfinished;
    private long progress;

    /// <summary>Every kind of diagnostic, in the order of their codes.</summary>
    public IEnumerable<Tally> Tallies => tallies.Values.OrderBy(tally => tally.First.Code, StringComparer.Ordinal);

    /// <summary>The sum of what each cause has discarded.</summary>
    public IEnumerable<InputDiscarded> Discards => discards.Values;

    /// <summary>For each fault, the first plan that was replaced before it struck, and the latest plan.</summary>
    public IEnumerable<FaultRecord> Faults => replacedFaults.Values.Concat(faults.Values);

    /// <summary>How many labels had printed when the first fault struck. Null if none has.</summary>
    public long? LabelsBeforeFault { get; private set; }

    /// <summary>A host has asked for a feed or a cut since the last label.</summary>
    public bool EndsWithFeed { get; private set; }

    public bool HasInput { get; private set; }

    /// <summary>The first sign that the end of a job was lost, in words. Null if there is none.</summary>
    public string? CutShort { get; private set; }

    /// <summary>A reset has dropped a print that was running or paused.</summary>
    public bool HasLostPrintToReset { get; private set; }

    public bool IsLeftPaused { get; private set; }

    /// <inheritdoc cref="JobTimes"/>
    public JobTimes RealTimes { get; private set; }

    /// <summary>Null until the printer has stopped.</summary>
    public Leftovers? Leftovers { get; private set; }

    /// <summary>The names of the ports by which hosts have sent.</summary>
    public IReadOnlySet<string> PortsUsed => portsUsed;

    /// <inheritdoc cref="WaitWatch"/>
    public AbandonedWait? AbandonedWait => waits.First;

    public bool HasSentRollCount { get; private set; }

    /// <summary>How many labels had printed when a print was last answered with <c>C</c>.</summary>
    public long LabelsConfirmed { get; private set; }

    /// <summary>It grows with all that happens, apart from polling. Any thread may read it.</summary>
    public long Progress => Volatile.Read(ref progress);

    private static bool IsProgress(PrinterEvent happened) =>
        happened switch
        {
            InputArrived(var bytes) => !Questions.MayBeAmong(bytes.Span),
            CommandRead(var command, _) => !command.IsQuestion,
            _ => happened is LabelPrinted or PanelUsed,
        };

    private void NoteAsEvidence(PrinterEvent happened)
    {
        if (IsProgress(happened))
        {
            Volatile.Write(ref progress, progress + 1);
        }

        if (retention.IsEvidence)
        {
            waits.Note(happened);
        }

        switch (happened)
        {
            case TurnBegan(_, var port):
                portsUsed.Add(port);
                break;
            case Replied({ IsPrint: true }, [(byte)Feedback.PrintingComplete]):
                LabelsConfirmed = Labels.Added;
                break;
            case Replied({ Verb: Verb.SendTouchCell or Verb.SendTouchCellHex }, _):
                HasSentRollCount = true;
                break;
            case InputArrived:
                HasInput = true;
                break;
            case InputEnded end:
                inputEnds.Add(end);
                break;
            case InputDiscarded(var cause, var bytes, var holdsWork):
                var sum = discards.GetValueOrDefault(cause) ?? new InputDiscarded(cause, 0, false);
                discards[cause] = new InputDiscarded(cause, sum.Bytes + bytes, sum.HoldsWork || holdsWork);
                break;
            case CommandRead(var command, _):
                isLastCommandUnfinished = command.Verb == Verb.Unfinished;
                EndsWithFeed |= command.Verb is Verb.FeedLabel or Verb.FeedToCut;
                break;
            case LabelPrinted:
                EndsWithFeed = false;
                break;
            case Diagnosed(var diagnostic):
                Count(diagnostic);
                break;
            case FaultPlanned(var planned):
                Plan(planned);
                break;
            case FaultStruck(var fault):
                LabelsBeforeFault ??= Labels.Added;
                Change(fault, record => record with { HasStruck = true });
                break;
            case FaultMended(var fault, var timesTold):
                Change(fault, record => record with { MendedAfter = timesTold });
                break;
            case PanelUsed(PanelAction.Reset, var before):
                NoteReset(before);
                break;
            case Stopped(var last, var leftovers):
                Leftovers = leftovers;
                IsLeftPaused = last is { Status.IsPaused: true, Batch: not null };
                RealTimes = last.RealTimes;
                if (last.IsInFormat || isLastCommandUnfinished)
                {
                    CutShort ??= "the last job ends in mid-command, or leaves its format open";
                }

                break;
        }
    }

    private void NoteReset(PrinterState before)
    {
        foreach (var fault in faults.Keys.ToList())
        {
            Change(fault, record => record with { WasReset = true });
        }

        if (before is { IsInFormat: true } or { Batch: not null } or { BytesOnCable: > 0 })
        {
            HasLostPrintToReset |= before.Batch is not null;
            CutShort ??= "the printer was reset in mid-job; wait for the job's labels first";
        }
    }

    private void Plan(PlannedFault planned)
    {
        if (faults.GetValueOrDefault(planned.Fault) is { HasStruck: false } earlier)
        {
            replacedFaults.TryAdd(planned.Fault, earlier with { WasReplaced = true });
        }

        faults[planned.Fault] = new FaultRecord(planned);
    }

    private void Change(Fault fault, Func<FaultRecord, FaultRecord> change) => faults[fault] = change(faults[fault]);

    private void Count(Diagnostic diagnostic)
    {
        var key = (diagnostic.Severity, diagnostic.Code);
        var tally = tallies.GetValueOrDefault(key, new Tally(diagnostic, 0));
        tallies[key] = tally with { Count = tally.Count + 1 };
        if (CutShort is null && ShowsLoss(diagnostic))
        {
            CutShort = diagnostic.ToString();
        }
    }

    // A host may go on with an open format over its next connection, so that alone shows nothing yet.
    private bool ShowsLoss(Diagnostic diagnostic) =>
        diagnostic.Code switch
        {
            DiagnosticCodes.InputFlushed => true,
            DiagnosticCodes.UnfinishedCommand => diagnostic.Offset < EndOfInputAt(diagnostic.Position)?.End.Offset,
            DiagnosticCodes.FormatLeftOpen => EndOfInputAt(diagnostic.Position)?.WasBrokenOff == true,
            _ => false,
        };

    private InputEnded? EndOfInputAt(Position at) => inputEnds.FindLast(ended => ended.End.Connection == at.Connection);
}

/// <summary>What became of a planned fault.</summary>
internal sealed record FaultRecord(PlannedFault Planned)
{
    public bool HasStruck { get; init; }

    /// <summary>Another plan for the same fault took its place before it struck.</summary>
    public bool WasReplaced { get; init; }

    /// <summary>A reset of the printer has cleared it.</summary>
    public bool WasReset { get; init; }

    /// <summary>How often the host had been told of it when it was mended. Null if it was not.</summary>
    public int? MendedAfter { get; init; }
}
