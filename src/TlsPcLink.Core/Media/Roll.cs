using System.Globalization;

namespace TlsPcLink.Core.Media;

/// <summary>
/// The loaded roll. If it was given no count it refills at 0, so that a long-running emulator never runs out.
/// </summary>
internal sealed class Roll(Stock stock, int? count)
{
    /// <summary>The touch cell has two bytes for the count.</summary>
    public const int MostLabels = ushort.MaxValue;

    public Stock Stock { get; } = stock;

    public bool RunsOut { get; private set; } = count is not null;

    public int LabelsLeft { get; private set; } = count ?? RefillCount(stock);

    public byte[] TouchCell => Stock.CellWith(LabelsLeft);

    public static int? CheckCount(int? count) => count is < 0 or > MostLabels ? throw BadCount() : count;

    public static int? ParseCount(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? CheckCount(count)
            : throw BadCount();

    /// <summary>Another roll like this one was when it was loaded.</summary>
    public Roll Fresh() => new(Stock, count);

    /// <summary>Makes the roll run out after so many labels, unless its own count ends it sooner.</summary>
    public void EndAfter(int labels)
    {
        LabelsLeft = count is null ? labels : Math.Min(labels, LabelsLeft);
        RunsOut = true;
    }

    public void UseLabel()
    {
        // The roll may have been ended while this label was printing.
        LabelsLeft = Math.Max(LabelsLeft - 1, 0);
        if (LabelsLeft == 0 && !RunsOut)
        {
            LabelsLeft = RefillCount(Stock);
        }
    }

    private static SetupException BadCount() =>
        new("A roll holds 0 to 65535 labels; give a count in that range, or none for a roll that never runs out.");

    // The cell of a used-up roll says 0. It is refilled like a roll with no known cell.
    private static int RefillCount(Stock stock) => stock.Count > 0 ? stock.Count : Stock.Default.Count;
}
