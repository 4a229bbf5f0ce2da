using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink;

/// <summary>How two pictures differ in their dots, however each was compressed.</summary>
public sealed class LabelComparison
{
    private readonly DotDifference difference;
    private readonly string sizeNote;

    private LabelComparison(Bitmap expected, Bitmap actual)
    {
        difference = new DotDifference(expected, actual);
        DifferingDots = difference.Count();
        sizeNote =
            expected.Bounds == actual.Bounds
                ? ""
                : $"; the size is {actual.Width} x {actual.Height}, not {expected.Width} x {expected.Height}";
    }

    /// <summary>
    /// Dots that are black in one picture and white in the other, and dots that only one of them has.
    /// </summary>
    public long DifferingDots { get; }

    /// <summary>True if both have the same size and the same dots.</summary>
    public bool IsMatch => DifferingDots == 0;

    /// <summary>Compares two PNG files' contents.</summary>
    /// <exception cref="SetupException">One of them is not a picture, or Skia cannot be loaded.</exception>
    public static LabelComparison Of(ReadOnlySpan<byte> expectedPng, ReadOnlySpan<byte> actualPng) =>
        new(Read(expectedPng, "expected"), Read(actualPng, "actual"));

    /// <summary>Compares the rest of two streams of PNG, as snapshot libraries hand them over.</summary>
    /// <exception cref="SetupException">One of them is not a picture, or Skia cannot be loaded.</exception>
    public static LabelComparison Of(Stream expectedPng, Stream actualPng) =>
        Of(ReadAll(expectedPng), ReadAll(actualPng));

    /// <summary>
    /// A colour picture: grey is ink in both, red is missing, blue is extra, and yellow lies outside one of the two.
    /// </summary>
    public byte[] ToDiffPng() => difference.ToPng();

    /// <summary>The result in words.</summary>
    public override string ToString() =>
        DifferingDots switch
        {
            0 => "no dot differs",
            1 => "1 dot differs",
            _ => $"{DifferingDots} dots differ",
        } + sizeNote;

    internal bool DiffersIn(PrintedField field) => difference.IsIn(field.Placed.Box);

    private static Bitmap Read(ReadOnlySpan<byte> png, string which)
    {
        NativeSkia.RequireForPictures();
        return PngReader.Read(png)
            ?? throw new SetupException(
                $"The {which} picture is not a readable PNG; restore it, or approve the label again."
            );
    }

    private static byte[] ReadAll(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }
}
