using System.Globalization;

namespace TlsPcLink.Core.Media;

/// <summary>The loaded roll. Without a count of its own it refills at 0, so that a long-running emulator never runs dry.</summary>
internal sealed class Roll(Stock stock, int? count)
{
    public Stock Stock { get; } = stock;

    public bool RunsOut { get; } = count is not null;

    public int LabelsLeft { get; private set; } = count ?? stock.Count;

    public byte[] TouchCell => Stock.CellWith(LabelsLeft);

    public static int? CheckCount(int? count) =>
        count is < 0 or > ushort.MaxValue
            ? throw new SetupException(
                "A roll holds 0 to 65535 labels; give a count in that range, or none for a roll that never runs out."
            )
            : count;

    public static int? ParseCount(string text) =>
        CheckCount(int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : -1);

    public void UseLabel() => LabelsLeft = LabelsLeft == 1 && !RunsOut ? Stock.Count : LabelsLeft - 1;
}
