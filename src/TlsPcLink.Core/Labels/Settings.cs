namespace TlsPcLink.Core.Labels;

/// <summary>A length as the host gave it.</summary>
internal readonly record struct Distance(int Value, Unit Unit)
{
    public int ToDots(PrinterModel model) => model.ToDots(Value, Unit);
}

/// <summary>What system commands have set. Each label keeps the settings it was printed with.</summary>
internal sealed record Settings
{
    public static Settings PowerUp { get; } = new();

    public Unit Unit { get; init; }
    public int Heat { get; init; }
    public int CutStop { get; init; }
    public int ShiftDown { get; init; }
    public int ShiftRight { get; init; }
    public bool FeedsToCut { get; init; } = true;

    /// <summary>On continuous media. 0 is banner mode.</summary>
    public Distance Length { get; init; }

    public Distance Gap { get; init; }
}
