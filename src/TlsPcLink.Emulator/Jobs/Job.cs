using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>A place in a job's file. Text has lines and columns, from 1; captured bytes have only offsets, from 0.</summary>
internal readonly record struct Place(int? Line, int Column)
{
    public override string ToString() => Line is null ? $"offset {Column}" : $"{Line}:{Column}";
}

/// <summary>The bytes that a job file stands for, what had to be repaired to get them, and where in the file each came from.</summary>
internal sealed record Job(
    string Name,
    byte[] Bytes,
    IReadOnlyList<(int Offset, Problem Problem)> Repairs,
    Func<long, Place> Locate
)
{
    /// <summary>The file's text, if it is in the notation.</summary>
    public string? Text { get; init; }

    public static Job Raw(string name, byte[] bytes) => new(name, bytes, [], offset => new Place(null, (int)offset));

    /// <summary>A place as compilers write it, which editors can jump to.</summary>
    public string At(long offset) =>
        Locate(offset) is { Line: not null } place ? $"{Name}:{place}" : $"{Name}: {Locate(offset)}";

    public string Describe(Diagnostic diagnostic) =>
        $"{At(diagnostic.Offset)}: {diagnostic.SeverityName}: {diagnostic.Message}; {diagnostic.Fix} [{diagnostic.Code}]";
}
