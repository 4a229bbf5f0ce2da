using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// The labels that the emulator has drawn, and the real printer has not confirmed yet. A fault does not say how much of
/// a batch printed, so they are then all called uncertain.
/// </summary>
internal sealed class UnconfirmedLabels(PrinterModel model, IEventSink events)
{
    private const int MostBatches = 1_000;

    private readonly List<Batch> batches = [];
    private Command? formatStart;
    private (Command? Start, bool OnlyIfCounted)? doubtedFormat;
    private PossibleReset? reset;
    private TimeSpan busyUntil;
    private bool isPrinting;

    /// <summary>By the link's clock.</summary>
    public TimeSpan Now { get; set; }

    public void Note(PrinterEvent happened)
    {
        switch (happened)
        {
            case InputArrived(var bytes):
                AddTime(PortSpeed.TimeFor(bytes.Length));
                break;
            case CommandRead(var command, _):
                Note(command);
                break;
            case FedBlank(var dots):
                AddTime(Forecast.Slowness * model.TimeToMove(dots));
                break;
            case LabelPrinted(var label):
                Add(label);
                break;
            case PanelUsed(PanelAction.PowerCycle, _):
                reset = null;
                break;
            case SliceEnded(HasMoreWork: false) when isPrinting:
                isPrinting = false;
                Doubt(batch => batch.NeedsEarlierState, "the printer may have been reset while it was away");
                Doubt(IsOfDoubtedFormat, "the printer's counters or fields may not be the emulator's");
                break;
        }
    }

    public void NotePossibleReset(PrinterState before) => reset = new PossibleReset(before);

    /// <summary>The printer has done all up to this command without a fault.</summary>
    public void Confirm(Command command)
    {
        var done = batches.TakeWhile(batch => !command.Start.IsBefore(batch.Print.Start)).ToList();
        batches.RemoveRange(0, done.Count);
        busyUntil = batches.Count == 0 ? Now : busyUntil;
        foreach (var late in done.Where(batch => batch.IsOverdue))
        {
            events.Emit(new LabelsConfirmed(late.First, late.Last));
        }
    }

    /// <summary>
    /// The printer has refused this print at a label that it does not name, or this line of a format.
    /// </summary>
    public void DoubtReply(Command command, string reason)
    {
        if (!command.IsPrint)
        {
            var later = batches.Find(batch => command.Start.IsBefore(batch.Print.Start));
            doubtedFormat = (later?.Format ?? formatStart, OnlyIfCounted: false);
            Doubt(IsOfDoubtedFormat, reason);
        }
        else if (batches.FindLast(batch => !command.Start.IsBefore(batch.FirstPrint)) is { } refused)
        {
            doubtedFormat = (refused.Format, OnlyIfCounted: true);
            Doubt(batch => batch.First <= refused.First || IsOfDoubtedFormat(batch), reason);
        }
    }

    public void DoubtAll(string reason)
    {
        if (batches is [.., var last])
        {
            DoubtReply(last.Print, reason);
        }
    }

    /// <summary>Labels that had time enough to print are left alone.</summary>
    public void DoubtUnfinished(string reason)
    {
        batches.RemoveAll(batch => batch.DoneBy < Now);
        DoubtAll(reason);
    }

    /// <summary>The mark is taken off again if the printer confirms them after all.</summary>
    public void DoubtUntilAnswered(string reason)
    {
        Report(batches, reason);
        batches.ForEach(batch => batch.IsOverdue = true);
    }

    private void Note(Command command)
    {
        reset?.Note(command);
        formatStart = command.Verb == Verb.BeginFormat ? command : formatStart;
        reset = command.Verb == Verb.Reset ? null : reset;
        if (command.Verb is Verb.CancelBatch or Verb.Reset)
        {
            DoubtUnfinished("the host broke the printing off");
        }
    }

    private bool IsOfDoubtedFormat(Batch batch) =>
        doubtedFormat is var (start, onlyIfCounted) && batch.Format == start && (batch.IsCounted || !onlyIfCounted);

    private void AddTime(TimeSpan time) => busyUntil = Times.Max(busyUntil, Now) + time;

    private void Add(PrintedLabel printed)
    {
        var label = printed.Label;
        isPrinting = true;
        AddTime(Forecast.Slowness * Forecast.TimeToPrint(label, model));
        if (batches is not [.., var last] || last.Print != label.Cause)
        {
            last = new Batch(label.Cause, formatStart)
            {
                First = printed.Number,
                IsCounted = label.Fields.Any(placed => placed.Source.Counter is not null),
                NeedsEarlierState = reset?.WouldChange(label) == true,
            };
            batches.Add(last);
        }

        last.Last = printed.Number;
        last.DoneBy = busyUntil;

        // With feedback off nothing is ever confirmed. The oldest then count as one batch.
        if (batches.Count > MostBatches)
        {
            batches[1].First = batches[0].First;
            batches[1].FirstPrint = batches[0].FirstPrint;
            batches.RemoveAt(0);
        }
    }

    private void Doubt(Predicate<Batch> isDoubted, string reason)
    {
        Report(batches.FindAll(isDoubted), reason);
        batches.RemoveAll(isDoubted);
    }

    private void Report(List<Batch> doubted, string reason)
    {
        if (doubted.FindAll(batch => !batch.IsOverdue) is not [{ First: var first }, ..] unmarked)
        {
            return;
        }

        var last = unmarked[^1].Last;
        var which = first == last ? $"label {first} is" : $"labels {first} to {last} are";
        events.Emit(new LabelsDoubted(first, last));
        events.Report(
            Severity.Warning,
            unmarked[^1].Print.Start,
            new Problem(
                DiagnosticCodes.LabelsUncertain,
                $"{which} uncertain, because {reason}",
                "look at what has come out of the printer; these pictures show only what the host asked for"
            )
        );
    }

    private sealed class Batch(Command print, Command? format)
    {
        public Command Print { get; } = print;

        /// <summary>It is before <see cref="Print"/> only if several batches count as this one.</summary>
        public Position FirstPrint { get; set; } = print.Start;

        public Command? Format => format;

        public required bool IsCounted { get; init; }

        public required bool NeedsEarlierState { get; init; }

        public required int First { get; set; }

        public int Last { get; set; }

        public TimeSpan DoneBy { get; set; }

        public bool IsOverdue { get; set; }
    }
}
