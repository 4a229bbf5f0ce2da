using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Jobs;

/// <param name="Offset">The byte of the job that it is about.</param>
/// <param name="Text">The cause and the cure.</param>
internal sealed record JobNote(long Offset, string Text);

/// <summary>
/// What a job does that is often a mistake, and sometimes meant. A note is no diagnostic, so it fails no run.
/// </summary>
internal sealed class JobNotes(Job job) : IEventSink
{
    private const int MostWraps = 10;

    private readonly Dictionary<long, JobNote> wraps = [];
    private Label? last;
    private int labels;

    public IEnumerable<JobNote> All => OfBlanks().Concat(wraps.Values);

    /// <summary>Each note with its place in the file.</summary>
    public IEnumerable<string> Lines => All.Select(note => $"{job.At(note.Offset)}: {note.Text}");

    public void Emit(PrinterEvent happened)
    {
        if (happened is not LabelPrinted({ Label: var label }))
        {
            return;
        }

        labels++;
        if (label.Cause == last?.Cause)
        {
            foreach (var (before, now) in last.Fields.Zip(label.Fields))
            {
                NoteIfWrapped(before, now);
            }
        }

        last = label;
    }

    private IEnumerable<JobNote> OfBlanks()
    {
        if (job.BlankLineEnds is not [var first, ..] all)
        {
            yield break;
        }

        var which = all.Count == 1 ? "this line ends" : $"this line and {all.Count - 1} more end";
        yield return new JobNote(
            first,
            $"{which} in a blank, which is part of the data; delete it, or write it as <0x20> if it is meant"
        );
    }

    private void NoteIfWrapped(PlacedField before, PlacedField now)
    {
        // Between two steps, labels share their field.
        if (now.Source.Counter is not { } counter || ReferenceEquals(before.Source, now.Source))
        {
            return;
        }

        var order = now.Source.Data.Span.SequenceCompareTo(before.Source.Data.Span);
        var hasWrapped = Math.Sign(order) != Math.Sign(counter.Amount) && counter.CanStep(now.Source.Data.Span);
        var offset = now.Source.Record.Start.Offset;
        if (hasWrapped && wraps.Count < MostWraps && !wraps.ContainsKey(offset))
        {
            const string Widen = "give its data more places, as in L01 for L1, and make room for them, also in <STX>U";
            var cure = counter.Amount > 0 ? Widen : "start it higher";
            wraps[offset] = new JobNote(
                offset,
                $"the counter wraps from {Notation.Quote(before.Data.Span)} to {Notation.Quote(now.Data.Span)} "
                    + $"at label {labels}, so two labels may get the same value; {cure}"
            );
        }
    }
}
