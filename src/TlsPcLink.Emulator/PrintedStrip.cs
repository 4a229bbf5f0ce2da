using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink;

/// <summary>
/// On continuous media, everything printed between two feeds to the cut, with the gaps between its labels.
/// </summary>
public sealed class PrintedStrip
{
    internal PrintedStrip(int number, int firstLabel, int labelCount, Box size, byte[] png)
    {
        Number = number;
        FirstLabel = firstLabel;
        LabelCount = labelCount;
        Width = size.Width;
        Height = size.Height;
        Png = png;
    }

    /// <summary>Counts from 1, or on from what the output folder held.</summary>
    public int Number { get; }

    /// <summary>In dots.</summary>
    public int Width { get; }

    /// <summary>In dots.</summary>
    public int Height { get; }

    /// <summary>How many labels are on the strip.</summary>
    public int LabelCount { get; }

    internal int FirstLabel { get; }

    /// <summary>False if it ended with its roll, with the printer, or at the limit of a picture.</summary>
    internal bool IsCut { get; init; }

    internal byte[] Png { get; }

    internal string FileName => FileNames.Of(FileNames.Strip, Number);

    /// <summary>The picture as an opaque 1-bit PNG, one pixel to a dot.</summary>
    public byte[] ToPng() => [.. Png];
}

/// <summary>Where a label lies on its strip.</summary>
/// <param name="FirstLabel">The number of the strip's first label, which identifies the strip.</param>
/// <param name="Ordinal">1 for the first label on the strip.</param>
/// <param name="Gap">The blank rows before the label.</param>
/// <param name="Fed">Further blank rows that were fed before it. The strip's picture lacks them.</param>
internal readonly record struct StripPlace(int FirstLabel, int Ordinal, int Gap, long Fed);
