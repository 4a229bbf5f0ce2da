namespace TlsPcLink.Emulator.Storage;

/// <summary>Where labels go before the host is told that they are printed. A store gives each its number, or throws.</summary>
internal interface ILabelStore
{
    void Save(PrintedLabel label);

    void Save(PrintedStrip strip);

    /// <summary>No more is coming for now, so whatever was kept open for speed is closed.</summary>
    void Rest() { }
}

/// <summary>Numbers labels, and leaves the keeping of them to an observer.</summary>
internal sealed class NumberingStore : ILabelStore
{
    private int labels;
    private int strips;

    public void Save(PrintedLabel label) => label.Number = ++labels;

    public void Save(PrintedStrip strip) => strip.Number = ++strips;
}
