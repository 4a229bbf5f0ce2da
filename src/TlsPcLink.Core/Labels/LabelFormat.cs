using System.Collections.Immutable;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>A line of a label format that the printer did not take.</summary>
/// <param name="Command">What the printer had read when it refused the line.</param>
/// <param name="Error">Why it did.</param>
/// <param name="FieldsBefore">How many fields the format had by then.</param>
internal sealed record RefusedLine(Command Command, Diagnostic Error, int FieldsBefore)
{
    /// <summary>The line, with what followed its offending byte.</summary>
    public byte[] Text { get; init; } = Command.Text;
}

/// <summary>The one format that the printer holds, from <c>&lt;STX&gt;L</c> on.</summary>
internal sealed class LabelFormat(Position start, Unit unit)
{
    private int printedSinceStep;

    public Position Start { get; } = start;

    public List<Field> Fields { get; private set; } = [];

    /// <summary>The first of the format's lines that were refused. Its labels print without them.</summary>
    public ImmutableArray<RefusedLine> Refused { get; private set; } = [];

    /// <summary>How many lines were refused in all.</summary>
    public int RefusedCount { get; private set; }

    /// <summary>Applies to the records that follow.</summary>
    public Placement Placement { get; set; } = new(unit, FieldAttribute.Xor, 0, 0);

    /// <summary>A host has left while it was open, and no later one has been told of that yet.</summary>
    public bool WasLeftOpen { get; set; }

    public int Quantity { get; set; } = 1;

    public int LabelsPerStep { get; set; } = 1;

    public LabelFormat Copy()
    {
        var copy = (LabelFormat)MemberwiseClone();
        copy.Fields = [.. Fields];
        return copy;
    }

    public void NoteRefused(Command command, Diagnostic error)
    {
        RefusedCount++;
        if (Refused.Length < Limits.RefusedLines)
        {
            Refused = Refused.Add(new RefusedLine(command, error, Fields.Count));
        }
    }

    /// <summary>A line is refused at its offending byte, so the rest of it is known only later.</summary>
    public void CompleteRefused(Command command, ReadOnlySpan<byte> text)
    {
        if (Refused is [.., var last] && last.Command == command)
        {
            Refused = Refused.SetItem(Refused.Length - 1, last with { Text = text.ToArray() });
        }
    }

    /// <summary>Moves the counters to the next unprinted value. They carry over from one batch to the next.</summary>
    public void LabelPrinted()
    {
        printedSinceStep++;
        if (printedSinceStep < LabelsPerStep)
        {
            return;
        }

        printedSinceStep = 0;
        for (var i = 0; i < Fields.Count; i++)
        {
            if (Fields[i] is { Counter: { } counter } field)
            {
                Fields[i] = field with { Data = counter.Next(field.Data.Span) };
            }
        }
    }
}
