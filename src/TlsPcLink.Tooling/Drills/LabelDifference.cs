namespace TlsPcLink.Tooling.Drills;

/// <summary>A label for a report, and what is known to be wrong with it.</summary>
internal sealed record ShownLabel(PrintedLabel Label, LabelFlaw? Flaw);

internal enum LabelFlaw
{
    Repeated,
    Unknown,

    /// <summary>The label is the sound run's.</summary>
    Missing,
}

/// <summary>How a run's labels differ from the sound run's. Each label is given in words.</summary>
/// <param name="Printed">How many the run printed.</param>
/// <param name="Missing">Labels of the sound run that it did not print.</param>
/// <param name="Repeated">Labels of the sound run that it printed too often.</param>
/// <param name="Unknown">Labels that the sound run does not have.</param>
internal sealed record LabelDifference(int Printed, List<string> Missing, List<string> Repeated, List<string> Unknown)
{
    /// <summary>An unknown label stands for a missing one that has changed. Beyond those, it is one too many.</summary>
    public bool HasTooMany => Repeated.Count > 0 || Unknown.Count > Missing.Count;

    /// <summary>The first few labels of each of those three lists.</summary>
    public IReadOnlyList<ShownLabel> Examples { get; init; } = [];

    /// <summary>Null if the strips are right, or were not compared.</summary>
    public string? WrongStrip { get; init; }

    /// <summary>A label that is identical to another, where only ignored fields should tell them apart.</summary>
    public string? IdenticalLabel { get; init; }

    /// <summary>What is no failure, but worth knowing.</summary>
    public string? Note { get; init; }

    /// <summary>Something has come out that should not have. No error message makes up for that.</summary>
    public bool HasWrongOutput => Repeated.Count + Unknown.Count > 0 || WrongStrip is not null;

    public override string ToString()
    {
        string?[] parts =
        [
            Part(Repeated, "printed again"),
            Part(Missing[Math.Min(Unknown.Count, Missing.Count)..], "missing"),
            Part(Unknown, Unknown.Count > Missing.Count ? "that the sound run lacks" : "changed"),
            WrongStrip,
        ];
        return string.Join("; ", parts.OfType<string>().DefaultIfEmpty("every label was printed once"));
    }

    private static string? Part(List<string> labels, string what) =>
        labels switch
        {
            [] => null,
            [var only] => $"1 label {what} ({only})",
            _ => $"{labels.Count} labels {what} (the first: {labels[0]})",
        };
}
