using TlsPcLink.Emulator.Storage;

namespace TlsPcLink;

/// <summary>On continuous media, everything printed between two feeds to the cut, with the gaps between its labels.</summary>
public sealed class PrintedStrip
{
    internal PrintedStrip(int firstLabel, int width) => (FirstLabel, Width) = (firstLabel, width);

    /// <summary>Counts from 1, or on from what the output folder held.</summary>
    public int Number { get; internal set; }

    /// <summary>In dots.</summary>
    public int Width { get; }

    /// <summary>In dots.</summary>
    public int Height { get; internal set; }

    /// <summary>How many labels are on the strip.</summary>
    public int LabelCount { get; internal set; }

    internal int FirstLabel { get; }

    /// <summary>Empty until the strip is cut.</summary>
    internal byte[] Png { get; set; } = [];

    internal string FileName => FileNames.Of(FileNames.Strip, Number);

    /// <summary>The picture as an opaque 1-bit PNG, one pixel to a dot.</summary>
    public byte[] ToPng() => [.. Png];
}
