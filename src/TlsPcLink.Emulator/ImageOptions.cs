namespace TlsPcLink;

/// <summary>How a picture becomes a <see cref="PrinterImage"/>.</summary>
public sealed class ImageOptions
{
    /// <summary>The name that it is stored under, of 1 to 8 characters.</summary>
    public string Name { get; init; } = "LOGO";

    /// <summary>
    /// Its width on the label: <c>0.5in</c>, <c>12mm</c> or <c>100dots</c>. By default a pixel becomes a dot, and a
    /// picture that would then be wider than the head becomes an inch wide.
    /// </summary>
    public string? Width { get; init; }

    /// <summary>
    /// What is darker than this percentage of white prints. By default it is chosen from the picture.
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>Show greys as patterns of dots, for photographs.</summary>
    public bool Dither { get; init; }

    /// <summary>Print what is light rather than what is dark, for a white logo. Transparency stays white.</summary>
    public bool Invert { get; init; }

    /// <inheritdoc cref="PrinterOptions.ModelFile"/>
    public string? ModelFile { get; init; }
}
