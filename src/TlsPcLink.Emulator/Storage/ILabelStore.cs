using TlsPcLink.Core.Labels;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// Where labels go before the host is told that they are printed. Each save gives a number, or throws.
/// </summary>
internal interface ILabelStore
{
    /// <param name="label">What was printed.</param>
    /// <param name="dotsPerInch">Of the printer.</param>
    /// <param name="png">Its picture.</param>
    /// <param name="strip">Where it lies, if it continues a strip.</param>
    int SaveLabel(Label label, int dotsPerInch, byte[] png, StripJson? strip = null);

    int SaveStrip(byte[] png, int firstLabel, int labelCount, bool isCut);

    /// <summary>No more is coming for now, so the files that were kept open during a batch are closed.</summary>
    void CloseFiles() { }
}

/// <summary>Numbers labels and strips, and keeps nothing.</summary>
internal sealed class NumberingStore : ILabelStore
{
    private int labels;
    private int strips;

    public int SaveLabel(Label label, int dotsPerInch, byte[] png, StripJson? strip) => ++labels;

    public int SaveStrip(byte[] png, int firstLabel, int labelCount, bool isCut) => ++strips;
}
