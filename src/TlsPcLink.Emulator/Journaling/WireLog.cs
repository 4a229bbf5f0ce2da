using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>The latest commands, replies and diagnostics, in the order in which they happened.</summary>
internal sealed class WireLog
{
    private readonly Ring<WireEntry> entries = new(Limits.KeptWireEntries);

    // Where the latest rejected command and its reply are. Their entries are replaced as its error run grows.
    private long rejectedAt;
    private long rejectionAt;
    private Command? answeredRejection;
    private long endOfLastSlice;
    private long lastReset;
    private long lastPrintAt;

    /// <summary>Null until something has happened.</summary>
    public WireEntry? Last => entries.Last;

    public WireEntry[] ToArray() => entries.ToArray();

    /// <summary>Each with its number among all entries ever.</summary>
    public IEnumerable<(long Number, WireEntry Entry)> SinceReset()
    {
        var cursor = Volatile.Read(ref lastReset);
        var found = entries.Since(ref cursor);
        return found.Select((entry, index) => (cursor - found.Length + index + 1, entry));
    }

    public void NoteLabel(PrintedLabel label)
    {
        if (
            entries.TryGet(lastPrintAt, out var entry)
            && entry is CommandEntry print
            && print.Command == label.Label.Cause
        )
        {
            entries.Replace(lastPrintAt, print with { Labels = (print.Labels?.First ?? label.Number, label.Number) });
        }
    }

    public void NoteReset() => Volatile.Write(ref lastReset, entries.Added);

    /// <summary>
    /// The newest entries since the cursor. Those of a slice in progress are left for later, as they may yet grow.
    /// </summary>
    public WireEntry[] Since(ref long cursor, int most) =>
        entries.Since(ref cursor, most, Volatile.Read(ref endOfLastSlice));

    public void AddCommand(Command command, Unit unit)
    {
        if (command is BadCommand)
        {
            rejectedAt = entries.Added;
        }

        if (command.Verb is Verb.EndAndPrint or Verb.PrintStored or Verb.PrintTestLabel)
        {
            lastPrintAt = entries.Added;
        }

        entries.Add(new CommandEntry(command, unit));
    }

    public void AddReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        if (cause == answeredRejection)
        {
            return;
        }

        if (cause is BadCommand)
        {
            answeredRejection = cause;
            rejectionAt = entries.Added;
        }

        entries.Add(new ReplyEntry(cause, bytes.ToArray()));
    }

    public void AddDiagnostic(DiagnosticEntry entry) => entries.Add(entry);

    public void Extend(ErrorRun run)
    {
        if (entries.TryGet(rejectedAt, out var rejected))
        {
            entries.Replace(rejectedAt, (CommandEntry)rejected with { Run = run });
        }

        if (answeredRejection == run.Command && entries.TryGet(rejectionAt, out var rejection))
        {
            entries.Replace(rejectionAt, (ReplyEntry)rejection with { Times = run.Errors });
        }
    }

    public void EndSlice() => Volatile.Write(ref endOfLastSlice, entries.Added);
}
