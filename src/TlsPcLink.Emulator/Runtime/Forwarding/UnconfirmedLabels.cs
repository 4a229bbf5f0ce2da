using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// The labels that the emulator has drawn, and the real printer has not vouched for yet. A fault does not say how much
/// of a batch printed, so they are then all called uncertain.
/// </summary>
internal sealed class UnconfirmedLabels(PrinterModel model, IEventSink events)
{
    // The model's speed is assumed, so a real printer gets several times as long.
    private const int Slowness = 3;

    private readonly List<Batch> batches = [];
    private TimeSpan now;
    private Command? formatStart;
    private (Command? Start, bool OnlyIfCounted)? doubtedFormat;
    private bool isPrinting;

    /// <summary>The printer may be at work until then.</summary>
    public TimeSpan BusyUntil { get; private set; }

    public void Note(PrinterEvent happened)
    {
        switch (happened)
        {
            case ClockMoved(var clock):
                now = clock;
                break;
            case CommandRead { Command: { Verb: Verb.BeginFormat } command }:
                formatStart = command;
                break;
            case CommandRead { Command.Verb: Verb.CancelBatch or Verb.Reset } when now < BusyUntil:
                DoubtUnfinished("the host broke the printing off");
                break;
            case CommandRead { Command.Verb: Verb.FeedLabel }:
                AddTime(model.LongestLabelDots);
                break;
            case LabelPrinted(var label):
                Add(label);
                break;
            case SliceEnded(HasMoreWork: false) when isPrinting:
                isPrinting = false;
                Doubt(IsOfDoubtedFormat, "the printer's counters or fields may not be the emulator's");
                break;
        }
    }

    /// <summary>The printer has answered this print with success.</summary>
    public void Confirm(Command print)
    {
        batches.RemoveRange(0, batches.FindIndex(batch => batch.Print == print) + 1);
        BusyUntil = batches.Count == 0 ? now : BusyUntil;
    }

    /// <summary>The printer has shown a status that is idle and free of faults.</summary>
    public void ConfirmAll()
    {
        batches.Clear();
        BusyUntil = now;
    }

    /// <summary>The printer has refused this print, at a label that it does not name.</summary>
    public void DoubtPrint(Command print, string reason)
    {
        var upTo = batches[..(batches.FindIndex(batch => batch.Print == print) + 1)];
        if (upTo is [.., var refused])
        {
            doubtedFormat = (refused.Format, OnlyIfCounted: true);
        }

        Doubt(batch => upTo.Contains(batch) || IsOfDoubtedFormat(batch), reason);
    }

    /// <summary>The printer has not taken this line of a format as the emulator did.</summary>
    public void DoubtFormat(Command line, string reason)
    {
        var later = batches.Find(batch =>
            batch.Print.Start.Connection == line.Start.Connection && batch.Print.Start.Offset > line.Start.Offset
        );
        doubtedFormat = (later?.Format ?? formatStart, OnlyIfCounted: false);
        Doubt(IsOfDoubtedFormat, reason);
    }

    public void DoubtAll(string reason)
    {
        if (batches is [.., var last])
        {
            DoubtPrint(last.Print, reason);
        }
    }

    /// <summary>Labels that had time enough to print are left alone.</summary>
    public void DoubtUnfinished(string reason)
    {
        batches.RemoveAll(batch => batch.DoneBy < now);
        DoubtAll(reason);
    }

    private bool IsOfDoubtedFormat(Batch batch) =>
        doubtedFormat is var (start, onlyIfCounted) && batch.Format == start && (batch.IsCounted || !onlyIfCounted);

    private void AddTime(int dots) =>
        BusyUntil = (now > BusyUntil ? now : BusyUntil) + (Slowness * model.TimeToMove(dots));

    private void Add(PrintedLabel printed)
    {
        var label = printed.Label;
        isPrinting = true;
        AddTime(label.Height + label.Settings.Gap.ToDots(model));
        if (batches is not [.., var last] || last.Print != label.Cause)
        {
            last = new Batch(
                label.Cause,
                formatStart,
                label.Fields.Any(placed => placed.Source.Counter is not null),
                printed.Number
            );
            batches.Add(last);
        }

        last.Last = printed.Number;
        last.DoneBy = BusyUntil;

        // With feedback off nothing is ever confirmed. The oldest then count as one batch.
        if (batches.Count > Limits.KeptWireEntries)
        {
            batches[1].First = batches[0].First;
            batches.RemoveAt(0);
        }
    }

    private void Doubt(Predicate<Batch> isDoubted, string reason)
    {
        var doubted = batches.FindAll(isDoubted);
        if (doubted.Count == 0)
        {
            return;
        }

        batches.RemoveAll(isDoubted);
        var uncertain = new LabelsDoubted(doubted[0].First, doubted[^1].Last);
        var which =
            uncertain.First == uncertain.Last
                ? $"label {uncertain.First} is"
                : $"labels {uncertain.First} to {uncertain.Last} are";
        events.Emit(uncertain);
        events.Report(
            Severity.Warning,
            doubted[^1].Print.Start,
            new Problem(
                DiagnosticCodes.LabelsUncertain,
                $"{which} uncertain, because {reason}",
                "look at what has come out of the printer; these pictures show only what the host asked for"
            )
        );
    }

    private sealed class Batch(Command print, Command? format, bool isCounted, int first)
    {
        public Command Print => print;

        public Command? Format => format;

        public bool IsCounted => isCounted;

        public int First { get; set; } = first;

        public int Last { get; set; }

        public TimeSpan DoneBy { get; set; }
    }
}
