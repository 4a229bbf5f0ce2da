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

    public void StartLabel(TimeSpan now)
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
        move = new Move(batch!, hardware.Roll, label, now + TimeToMove(gap), now + TimeToMove(gap + label.Height));
    }

    /// <summary>Feeds one blank label, unless a fault stops it.</summary>
    public Problem? Feed(Command command, TimeSpan now)
    {
        var fault = FindFault(command);
        if (fault is null)
        {
            var stock = hardware.Roll.Stock;
            var dots = stock.IsContinuous ? memory.Settings.Length.ToDots(setup.Model) : stock.Length;
            move = new Move(command, hardware.Roll, null, now, now + TimeToMove(dots)) { BlankDots = dots };
        }

        return fault;
    }

    public void FeedToCut(Command command)
    {
        if (FindFault(command) is null)
        {
            Cut();
            responder.Answer(command, Feedback.FeedToCutComplete);
        }
    }

    public void FinishMove()
    {
        var finished = move!;
        move = null;
        if (finished.Label is null)
        {
            finished.Roll.UseLabel();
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

        CutIfRollChanged();
    }

    public void Cancel(TimeSpan now)
    {
        StopLabel(now);
        Complete(feedToCut: true);
    }

    /// <summary>Stops at once, as at a loss of power. Nothing is answered.</summary>
    public void PowerUp(TimeSpan now)
    {
        StopLabel(now);
        move = null;
        IsPaused = false;
        EndBatch();
        CutIfRollChanged();
    }

    /// <summary>Adds how much of the batch a problem costs, and how to print no more than that.</summary>
    public Problem WithLostLabels(Problem problem)
    {
        if (BatchQuantity <= 1)
        {
            return problem with { Fix = WithRetry("print this label again") };
        }

        var count =
            problem.Code == DiagnosticCodes.MediaChanged
                ? "a new roll's count cannot tell a host how many printed, so it should report this"
                : "the roll's count from <STX>V, before and after, tells a host how many printed";
        return problem with
        {
            Cause = $"{problem.Cause}, so {LabelsLeftInBatch} of {BatchQuantity} labels are not printed",
            Fix = $"{WithRetry($"print only the rest, with <STX>E{LabelsLeftInBatch:0000}<STX>G")}; {count}",
        };

        string WithRetry(string retry) => problem.Fix.Replace(FaultKind.Retry, retry, StringComparison.Ordinal);
    }

    public void ChangeRoll(Roll roll)
    {
        hardware.Load(roll);
        CutIfRollChanged();
    }

    public void Cut()
    {
        if (stripRoll is not null)
        {
            stripRoll = null;
            events.Emit(new FedToCut());
        }
    }

    // A label in progress is finished on its own roll, so the strip of a roll that was taken out ends after that label.
    private void CutIfRollChanged()
    {
        if (stripRoll != hardware.Roll && move?.Label is null)
        {
            Cut();
        }
    }

    private TimeSpan TimeToMove(int dots) => setup.RealTiming ? setup.Model.TimeToMove(dots) : TimeSpan.Zero;

    private Problem? FindFault(Command command)
    {
        if (hardware.Check(command) is not var (feedback, problem))
        {
            return null;
        }

        responder.Refuse(command, feedback, command == batch ? WithLostLabels(problem) : problem);
        return problem;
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

        roll.UseLabel();
        hardware.LabelPrinted();
        return true;
    }

    private void Complete(bool feedToCut)
    {
        if (feedToCut)
        {
            Cut();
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
