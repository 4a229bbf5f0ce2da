using System.Runtime.InteropServices;
using System.Text;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

// The commands, replies and diagnostics in the order in which they happened.
internal sealed partial class Journal
{
    private const int EntriesBeforeFault = 3;
    private const int EntriesAroundFault = 11;

    private readonly List<byte> replies = [];

    // Where the latest print command, rejected command and rejection are. Their entries grow after they are added.
    private long printAt;
    private long rejectedAt;
    private long rejectionAt;
    private Command? answeredRejection;
    private long wireAtSliceEnd;
    private long wireAtReset;

    /// <summary>A reset does not clear it, so that the reset itself shows.</summary>
    public Shelf<WireEntry> Wire { get; } = NewShelf<WireEntry>(retention, retention.WireEntries);

    /// <summary>The cursor of the last reset.</summary>
    public long WireAtReset => Volatile.Read(ref wireAtReset);

    /// <summary>The cursor of the slice in progress, whose entries may yet grow.</summary>
    public long WireAtSliceEnd => Volatile.Read(ref wireAtSliceEnd);

    /// <summary>The exchange around the first fault that struck, however much follows it.</summary>
    public Shelf<WireEntry> AroundFault { get; } = new(EntriesAroundFault);

    public long ReplyBytesEver { get; private set; }

    /// <summary>One character for each byte.</summary>
    public string Replies()
    {
        lock (gate)
        {
            return Encoding.Latin1.GetString(CollectionsMarshal.AsSpan(replies));
        }
    }

    private void NoteOnWire(PrinterEvent happened)
    {
        switch (happened)
        {
            case CommandRead(var command, var unit):
                rejectedAt = command is BadCommand ? Wire.Added : rejectedAt;
                printAt = command.IsPrint ? Wire.Added : printAt;
                AddToWire(new CommandEntry(command, unit));
                break;
            case Replied(var cause, var bytes) when retention.ReplyBytes > 0:
                AddReply(cause, bytes);
                break;
            case ErrorRunGrew(var run):
                Extend(run);
                break;
            case LabelPrinted(var label):
                NoteOnPrint(label);
                break;
            case FaultStruck when AroundFault.Added == 0:
                BeginFaultExchange();
                break;
            case SliceEnded:
                Volatile.Write(ref wireAtSliceEnd, Wire.Added);
                break;
            case ResetDone:
                Volatile.Write(ref wireAtReset, Wire.Added);
                lock (gate)
                {
                    replies.Clear();
                }

                break;
        }
    }

    private void AddToWire(WireEntry entry)
    {
        Wire.Add(entry);
        var isExchangeOpen = LabelsBeforeFault is not null && AroundFault.Added < EntriesAroundFault;
        if (isExchangeOpen && (entry is not DiagnosticEntry(var found) || FaultKind.IsCodeOfFault(found.Code)))
        {
            AroundFault.Add(entry);
        }
    }

    private void BeginFaultExchange()
    {
        foreach (var entry in Wire.ToArray().Where(entry => entry is not DiagnosticEntry).TakeLast(EntriesBeforeFault))
        {
            AroundFault.Add(entry);
        }
    }

    private void AddReply(Command cause, byte[] bytes)
    {
        lock (gate)
        {
            if (replies.Count + bytes.Length > 2 * retention.ReplyBytes)
            {
                replies.RemoveRange(0, Math.Max(replies.Count - retention.ReplyBytes, 0));
            }

            replies.AddRange(bytes);
            ReplyBytesEver += bytes.Length;
        }

        // One entry stands for all the replies to an error run.
        if (cause == answeredRejection)
        {
            return;
        }

        if (cause is BadCommand)
        {
            answeredRejection = cause;
            rejectionAt = Wire.Added;
        }

        AddToWire(new ReplyEntry(cause, bytes));
    }

    private void Extend(ErrorRun run)
    {
        Wire.Update(rejectedAt, entry => (CommandEntry)entry with { Run = run });
        if (answeredRejection == run.Command)
        {
            Wire.Update(rejectionAt, entry => (ReplyEntry)entry with { Times = run.Errors });
        }
    }

    private void NoteOnPrint(PrintedLabel label) =>
        Wire.Update(printAt, entry =>
            entry is CommandEntry print && print.Command == label.Label.Cause
                ? print with
                {
                    Labels = (print.Labels?.First ?? label.Number, label.Number),
                }
                : entry
        );
}
