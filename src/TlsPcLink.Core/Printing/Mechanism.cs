using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// Moves the media: batches, feeds, pause and cancel. With instant timing a move ends at the moment it starts.
/// </summary>
internal sealed class Mechanism(
    PrinterSetup setup,
    PrinterMemory memory,
    Hardware hardware,
    Responder responder,
    Pace pace,
    IEventSink events,
    Func<Label, Problem?> save
)
{
    private Command? batch;
    private Move? move;

    // The roll that the uncut strip is printed on. Null if there is no such strip.
    private Roll? stripRoll;

    public bool IsPaused { get; set; }

    public int BatchQuantity { get; private set; }

    /// <summary>Includes the label in progress.</summary>
    public int LabelsLeftInBatch { get; private set; }

    public bool HasBatch => batch is not null;

    public bool IsMoving => move is not null;

    /// <summary>The print or feed that has not been answered yet. Input waits behind it.</summary>
    public Command? Working => batch ?? move?.Cause;

    public bool CanStartLabel => batch is not null && move is null && !IsPaused;

    public TimeSpan? MoveEnd => move?.End;

    /// <summary>Begins a batch of the stored format, or the test label.</summary>
    public void Print(Command command)
    {
        var format = memory.Format;
        if (format is null && command.Verb != Verb.PrintTestLabel)
        {
            responder.Refuse(
                command,
                Feedback.NoLabelFormat,
                new(DiagnosticCodes.NoFormat, "there is no label format to print", "send one first, from <STX>L to X")
            );
        }
        else if (memory.FindFieldWithoutImage() is { } field)
        {
            responder.Refuse(
                command,
                Feedback.ErrorBuildingLabel,
                new(
                    DiagnosticCodes.ImageMissing,
                    $"image {Notation.Quote(field.Data.Span)} of field {format!.Fields.IndexOf(field) + 1} "
                        + "is not stored, so nothing prints",
                    "store it with <STX>I first; names are case-sensitive"
                )
            );
        }
        else
        {
            batch = command;
            BatchQuantity = format?.Quantity ?? 1;
            LabelsLeftInBatch = BatchQuantity;
        }
    }

    public void StartLabel()
    {
        if (FindFault(batch!) is not null)
        {
            EndBatch();
            return;
        }

        var label = LabelLayout.Build(
            batch!,
            memory.Format,
            hardware.Roll.Stock,
            memory.Settings,
            memory.Images,
            setup.Model
        );
        var gap = stripRoll is null ? 0 : memory.Settings.Gap.ToDots(setup.Model);
        var (start, end) = pace.PlanMove(gap + label.Height, LabelsLeftInBatch);
        var firstRow = Times.Min(start + setup.Model.TimeToMove(gap), end);
        move = new Move(batch!, hardware.Roll, label, firstRow, end);
    }

    /// <summary>Feeds one blank label, unless a fault stops it.</summary>
    public Problem? Feed(Command command)
    {
        var fault = FindFault(command);
        if (fault is null)
        {
            var stock = hardware.Roll.Stock;
            var dots = stock.IsContinuous ? memory.Settings.Length.ToDots(setup.Model) : stock.Length;
            var (start, end) = pace.PlanMove(dots, labelsLeft: 0);
            move = new Move(command, hardware.Roll, null, start, end) { BlankDots = dots };
        }

        return fault;
    }

    public void FeedToCut(Command command)
    {
        if (FindFault(command) is null)
        {
            EndStrip(isCut: true);
            responder.Answer(command, Feedback.FeedToCutComplete);
        }
    }

    public void FinishMove()
    {
        var finished = move!;
        move = null;
        if (finished.Label is null)
        {
            hardware.UseLabel(finished.Roll, isPrinted: false);
            events.Emit(new FedBlank(finished.BlankDots));
            responder.Answer(finished.Cause);
        }
        else if (Deliver(finished.Label, finished.Roll))
        {
            memory.Format?.LabelPrinted();
            LabelsLeftInBatch--;
            if (LabelsLeftInBatch == 0)
            {
                Complete(memory.Settings.FeedsToCut);
            }
        }

        EndStripIfRollChanged();
    }

    public void Cancel(TimeSpan now)
    {
        StopPrint(now);
        Complete(feedToCut: true);
    }

    /// <summary>Stops at once, as at a loss of power. Nothing is answered.</summary>
    public void PowerUp(TimeSpan now)
    {
        StopPrint(now);
        move = null;
        IsPaused = false;
        EndBatch();
        EndStripIfRollChanged();
    }

    /// <summary>Adds how much of the batch a problem costs, and how to print no more than that.</summary>
    public Problem WithLostLabels(Problem problem)
    {
        if (BatchQuantity <= 1)
        {
            var cause = batch is null ? problem.Cause : $"{problem.Cause}, so {NameLabel()} is not printed";
            return WithRetry(problem with { Cause = cause }, "print that label again");
        }

        var count = problem.Code switch
        {
            DiagnosticCodes.MediaChanged =>
                "a new roll's count cannot tell a host how many printed, so it should report this",
            DiagnosticCodes.TouchCellError =>
                "a roll that cannot be read does not tell a host how many printed, so it should report this",
            DiagnosticCodes.OutOfLabels when hardware.Roll.LabelsLeft == 0 =>
                "the roll's count from <STX>V before the batch tells a host how many printed",
            _ => "the roll's count from <STX>V, before and after, tells a host how many printed",
        };
        var rest = $"<STX>E{LabelsLeftInBatch:0000}<STX>G";
        var retry = WithRetry(
            problem,
            LabelsLeftInBatch == BatchQuantity
                ? "send only that batch again, with its format and its data"
                : $"print only the rest, with {rest} if no other format or data has followed, also in the same job, "
                    + "and otherwise with their format"
        );
        return problem with
        {
            Cause =
                $"{problem.Cause}, so {LabelsLeftInBatch} of {BatchQuantity} labels are not printed, "
                + $"starting with {NameLabel()}",
            Fix = $"{retry.Fix}; {count}",
        };
    }

    public void ChangeRoll(Roll roll)
    {
        hardware.Load(roll);
        EndStripIfRollChanged();
    }

    public void LoadFreshRoll() => ChangeRoll(hardware.Roll.Fresh());

    public void EndStrip(bool isCut)
    {
        if (stripRoll is not null)
        {
            stripRoll = null;
            events.Emit(new StripEnded(isCut));
        }
    }

    // A label in progress is finished on its own roll, so the strip of a roll that was taken out ends after that label.
    private void EndStripIfRollChanged()
    {
        if (stripRoll != hardware.Roll && move?.Label is null)
        {
            EndStrip(isCut: false);
        }
    }

    // A job may have other labels, which print, so the refused one is named by its first text.
    private string NameLabel() =>
        batch!.Verb != Verb.PrintTestLabel
        && memory.Format!.Fields.Find(stored => stored.Header.Type != FieldType.Image) is { } first
            ? $"the label with {Notation.Quote(first.Data.Span)}"
            : "a label";

    private static Problem WithRetry(Problem problem, string retry) =>
        problem with
        {
            Fix = problem.Fix.Replace(FaultKind.Retry, retry, StringComparison.Ordinal),
        };

    private Problem? FindFault(Command command)
    {
        if (hardware.FreshRollAt is not null)
        {
            LoadFreshRoll();
        }

        if (hardware.Check(command) is not var (feedback, problem))
        {
            return null;
        }

        var told = command switch
        {
            { Verb: Verb.Panel } => WithRetry(problem, "press Feed again"),
            _ when command == batch => WithLostLabels(problem),
            _ => WithRetry(problem, $"send only {Notation.Write(command.Text)} again"),
        };
        responder.Refuse(command, feedback, told);
        return problem;
    }

    private void StopPrint(TimeSpan now)
    {
        if (batch is not null)
        {
            events.Emit(new PrintStopped(batch, LabelsLeftInBatch));
        }

        StopLabel(now);
    }

    // The spoiled label is used up, but its number was never printed whole, so the counters stay.
    private void StopLabel(TimeSpan now)
    {
        if (move is not { Label: { } label } stopped)
        {
            return;
        }

        move = null;
        if (now <= stopped.FirstRow)
        {
            return;
        }

        var fractionPrinted = (now - stopped.FirstRow) / (stopped.End - stopped.FirstRow);
        var rows = (int)(label.Height * fractionPrinted);
        if (rows > 0)
        {
            Deliver(label with { CancelledAtRow = rows }, stopped.Roll);
        }
    }

    private bool Deliver(Label label, Roll roll)
    {
        if (save(label) is { } problem)
        {
            responder.Refuse(label.Cause, Feedback.ErrorBuildingLabel, problem);
            EndBatch();
            return false;
        }

        if (label.Stock.IsContinuous)
        {
            stripRoll = roll;
        }

        hardware.UseLabel(roll, isPrinted: true);
        return true;
    }

    private void Complete(bool feedToCut)
    {
        if (feedToCut)
        {
            EndStrip(isCut: true);
        }

        if (batch is not null)
        {
            responder.Answer(batch, Feedback.PrintingComplete);
        }

        EndBatch();
    }

    private void EndBatch()
    {
        batch = null;
        BatchQuantity = 0;
        LabelsLeftInBatch = 0;
    }

    /// <summary>One label's worth of travel. A feed has no label.</summary>
    private sealed record Move(Command Cause, Roll Roll, Label? Label, TimeSpan FirstRow, TimeSpan End)
    {
        public int BlankDots { get; init; }
    }
}
