using DiffPlex;
using DiffPlex.Chunkers;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>A picture of either run.</summary>
/// <param name="Name">Its file's name.</param>
/// <param name="Png">Its file.</param>
/// <param name="Print">Null if the file is not a picture.</param>
/// <param name="Fields">None for a strip, and for a label whose fields are not on record.</param>
internal sealed record Picture(string Name, byte[] Png, Fingerprint? Print, FieldJson[] Fields)
{
    /// <summary>Equal for pictures with the same dots.</summary>
    public string Dots => $"{Print?.Dots}";

    /// <summary>Equal for labels that say the same.</summary>
    public string Words => string.Join('\r', Fields.Select(printed => printed.Data));

    /// <summary>The picture as it was printed, if this one has approved data in its ignored fields.</summary>
    public Picture? Original { get; init; }

    /// <summary>Null for a strip, and for an approved picture.</summary>
    public PrintedLabel? Label { get; init; }
}

/// <summary>An approved picture and the printed one that stands for it. One of them may be missing.</summary>
internal sealed record Pair(Picture? Approved, Picture? Printed)
{
    public bool HasSameDots => Approved?.Dots == Printed?.Dots;

    public bool HasOtherHeat =>
        (Approved?.Print, Printed?.Print) is ({ } one, { } other) && one.HasOtherHeatThan(other);

    public bool IsMatch => (Approved?.Print, Printed?.Print) is ({ } one, { } other) && one.IsSameAs(other);
}

/// <summary>Pairs two runs' pictures, so that one which was added or left out does not shift all that follow.</summary>
internal static class Alignment
{
    public static List<Pair> Of(Picture[] approved, Picture[] printed)
    {
        var inOrder = InOrder(approved, printed);
        if (inOrder.TrueForAll(pair => pair.HasSameDots))
        {
            return inOrder;
        }

        // Among pictures whose dots have no partner, those that say the same belong together.
        var aligned = By(
            picture => picture.Dots,
            approved,
            printed,
            (left, right) => By(picture => picture.Words, left, right)
        );

        // Among equal labels a changed one can also be read as one missing and one extra.
        return inOrder.Count(pair => !pair.HasSameDots) < aligned.Count(pair => !pair.HasSameDots) ? inOrder : aligned;
    }

    /// <summary>Pairs the pictures that have the same key, and the others in their order.</summary>
    public static List<Pair> By(Func<Picture, string> keyOf, Picture[] approved, Picture[] printed) =>
        approved.Select(keyOf).SequenceEqual(printed.Select(keyOf))
            ? InOrder(approved, printed)
            : By(keyOf, approved, printed, InOrder);

    private static List<Pair> InOrder(Picture[] approved, Picture[] printed) =>
        [
            .. Enumerable
                .Range(0, Math.Max(approved.Length, printed.Length))
                .Select(i => new Pair(approved.ElementAtOrDefault(i), printed.ElementAtOrDefault(i))),
        ];

    /// <summary>
    /// Pairs the longest common sequence of keys, and leaves each stretch between to <paramref name="pairRest"/>.
    /// </summary>
    private static List<Pair> By(
        Func<Picture, string> keyOf,
        Picture[] approved,
        Picture[] printed,
        Func<Picture[], Picture[], List<Pair>> pairRest
    )
    {
        if (!approved.Select(keyOf).Intersect(printed.Select(keyOf)).Any())
        {
            return pairRest(approved, printed);
        }

        var numbers = approved
            .Concat(printed)
            .Select(keyOf)
            .Distinct()
            .Index()
            .ToDictionary(key => key.Item, key => key.Index);
        string AsLines(Picture[] pictures) => string.Join('\n', pictures.Select(picture => numbers[keyOf(picture)]));

        var diff = Differ.Instance.CreateDiffs(
            AsLines(approved),
            AsLines(printed),
            ignoreWhiteSpace: false,
            ignoreCase: false,
            LineChunker.Instance
        );
        var pairs = new List<Pair>();
        var left = 0;
        var right = 0;
        foreach (var block in diff.DiffBlocks)
        {
            pairs.AddRange(InOrder(approved[left..block.DeleteStartA], printed[right..block.InsertStartB]));
            left = block.DeleteStartA + block.DeleteCountA;
            right = block.InsertStartB + block.InsertCountB;
            pairs.AddRange(pairRest(approved[block.DeleteStartA..left], printed[block.InsertStartB..right]));
        }

        pairs.AddRange(InOrder(approved[left..], printed[right..]));
        return pairs;
    }
}
