using System.Collections.Immutable;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>A line of a label format that the printer did not take.</summary>
internal sealed record RefusedLine(Command Command, Diagnostic Error);

/// <summary>The one format that the printer holds, from <c>&lt;STX&gt;L</c> on.</summary>
internal sealed class LabelFormat(Position start, Unit unit)
{
    private int printedSinceStep;

    public Position Start { get; } = start;

    public List<Field> Fields { get; } = [];

    /// <summary>The first of the format's lines that were refused. Its labels print without them.</summary>
    public ImmutableArray<RefusedLine> Refused { get; private set; } = [];

    /// <summary>Applies to the records that follow.</summary>
    public Placement Placement { get; set; } = new(unit, FieldAttribute.Xor, 0, 0);

    /// <summary>A host has left while it was open, and no later one has been told of that yet.</summary>
    public bool WasLeftOpen { get; set; }

    public int Quantity { get; set; } = 1;

    public int LabelsPerStep { get; set; } = 1;

    public void NoteRefused(Command command, Diagnostic error)
    {
        if (Refused.Length < Limits.RefusedLines)
        {
            Refused = Refused.Add(new RefusedLine(command, error));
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
