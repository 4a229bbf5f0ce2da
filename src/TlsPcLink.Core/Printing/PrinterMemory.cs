using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Core.Printing;

/// <summary>What commands store, and a restart forgets.</summary>
internal sealed class PrinterMemory(PrinterModel model)
{
    public Settings Settings { get; set; } = Settings.PowerUp;

    public LabelFormat? Format { get; set; }

    public ImageMemory Images { get; } = new(model.ImageMemoryBytes);

    /// <summary>The first field of the stored format that names an image which is not stored.</summary>
    public Field? FindFieldWithoutImage() =>
        Format?.Fields.Find(field => field.Header.Type == FieldType.Image && Images.Find(field.Data.Span) is null);

    public void Clear()
    {
        Settings = Settings.PowerUp;
        Format = null;
        Images.Clear();
    }

    public PrinterMemory Copy()
    {
        var copy = new PrinterMemory(model);
        copy.TakeOver(this);
        return copy;
    }

    public void TakeOver(PrinterMemory other)
    {
        Settings = other.Settings;
        Format = other.Format?.Copy();
        Images.TakeOver(other.Images);
    }
}
