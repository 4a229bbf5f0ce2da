using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Media;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// A place in a job's file. Text has lines and columns, from 1; captured bytes have only offsets, from 0.
/// </summary>
internal readonly record struct Place(int? Line, int Column)
{
    public override string ToString() => Line is null ? $"offset {Column}" : $"{Line}:{Column}";
}

/// <summary>
/// The bytes that a job file stands for, what had to be repaired to get them, and where in the file each came from.
/// </summary>
internal sealed record Job(
    string Name,
    byte[] Bytes,
    IReadOnlyList<(int Offset, Problem Problem)> Repairs,
    Func<long, Place> Locate
)
{
    /// <summary>The file's text, if it is in the notation.</summary>
    public string? Text { get; init; }

    /// <summary>
    /// Gives the index in the file's text, or in a capture's bytes, that a byte of the job came from.
    /// </summary>
    public Func<long, int> IndexOf { get; init; } = offset => (int)offset;

    /// <summary>How the file was read, if it is neither a capture nor in the notation.</summary>
    public string? Spelling { get; init; }

    /// <summary>The media that a comment in the job names, and where that comment is.</summary>
    public (string Name, Place Place)? Media { get; init; }

    /// <summary>The offsets of the blanks that end a line of the notation and are data.</summary>
    public IReadOnlyList<int> BlankLineEnds { get; init; } = [];

    public static Job Raw(string name, byte[] bytes) => new(name, bytes, [], offset => new Place(null, (int)offset));

    /// <summary>The stock that the job names. Null if it names none.</summary>
    public Stock? FindStock(PrinterModel model)
    {
        if (Media is not var (media, place))
        {
            return null;
        }

        try
        {
            return StockCatalog.Find(media, model);
        }
        catch (SetupException failure)
        {
            throw new SetupException($"{Name}:{place}: {failure.Message}", failure)
            {
                Place = (place.Line!.Value, place.Column),
            };
        }
    }

    /// <summary>A place as compilers write it, which editors can jump to.</summary>
    public string At(long offset) =>
        Locate(offset) is { Line: not null } place ? $"{Name}:{place}" : $"{Name}: {Locate(offset)}";

    public string Describe(Diagnostic diagnostic) =>
        $"{At(diagnostic.Offset)}: {diagnostic.SeverityName}: {diagnostic.Message}; "
        + $"{diagnostic.Fix} [{diagnostic.Code}]";
}
