namespace TlsPcLink.Tooling.Drills;

/// <summary>The labels between two cuts, as the drill compares them.</summary>
internal sealed record Strip(Strip.Piece[] Pieces)
{
    /// <summary>Splits a run's labels into its strips. Labels on other media are on none.</summary>
    public static List<PrintedLabel[]> Split(IEnumerable<PrintedLabel> labels) =>
        [
            .. labels
                .Where(label => label.OnStrip is not null)
                .GroupBy(label => label.OnStrip!.Value.FirstLabel)
                .Select(strip => strip.ToArray()),
        ];

    public static Strip Of(PrintedLabel[] labels, Func<PrintedLabel, string> keyOf) =>
        new(Array.ConvertAll(labels, label => new Piece(keyOf(label), GapBefore(label))));

    /// <summary>
    /// The index of the first strip that is none of the sound ones. Null if there is no such strip. Where labels are
    /// missing, a strip may lack some.
    /// </summary>
    public static int? FindWrong(List<Strip> printed, List<Strip> sound, bool mayLackLabels)
    {
        var unprinted = sound
            .GroupBy(strip => strip.Text)
            .ToDictionary(same => same.Key, same => new Queue<Strip>(same));
        var others = printed
            .Index()
            .Where(strip => unprinted.GetValueOrDefault(strip.Item.Text)?.TryDequeue(out _) != true)
            .ToList();
        var wholes = unprinted.Values.SelectMany(queue => queue).ToList();
        foreach (var (index, strip) in others)
        {
            if (
                !wholes.Exists(whole =>
                    (mayLackLabels || strip.Pieces.Length == whole.Pieces.Length) && strip.IsWithin(whole)
                )
            )
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>Whether the other strip has these labels, in this order and with these gaps.</summary>
    public bool IsWithin(Strip whole)
    {
        var found = 0;
        foreach (var piece in whole.Pieces)
        {
            found += found < Pieces.Length && Pieces[found].Fits(piece) ? 1 : 0;
        }

        return found == Pieces.Length;
    }

    private string Text => string.Join('\n', Pieces);

    private static long? GapBefore(PrintedLabel label) =>
        label.OnStrip is { Ordinal: > 1 } place ? place.Gap + place.Fed : null;

    /// <summary>A label with the blank rows before it. After a cut there is no gap to compare.</summary>
    internal readonly record struct Piece(string Key, long? Gap)
    {
        public bool Fits(Piece other) => Key == other.Key && (Gap is null || other.Gap is null || Gap == other.Gap);
    }
}
