namespace TlsPcLink.Tooling.Goldens;

/// <summary>Says what is wrong with each pair of pictures, and leaves the pictures that show it.</summary>
internal sealed class GoldenComparison(string folder, GoldenFields fields, DiffFolder diffs)
{
    /// <summary>The cause of every failure in a folder that has nothing approved.</summary>
    public const string NoGoldens = "no goldens yet";

    public List<Outcome> Judge(List<Pair> pairs, bool hasGoldens)
    {
        var printedNames = pairs.Select(pair => pair.Printed?.Name).ToHashSet();
        return pairs.ConvertAll(pair =>
            pair switch
            {
                (var approved, null) => Missing(approved!, isNameTaken: printedNames.Contains(approved!.Name)),
                (null, var printed) when !hasGoldens => new Outcome(printed.Name, [NoGoldens])
                {
                    Cause = NoGoldens,
                    Pictures = diffs.Write(null, printed),
                },
                (null, var printed) => Extra(printed),
                var (approved, printed) => Compare(approved, printed),
            }
        );
    }

    private Outcome Missing(Picture approved, bool isNameTaken) =>
        new(
            isNameTaken ? $"approved {approved.Name}" : approved.Name,
            [$"missing: it is approved, but was not printed{fields.Summary(approved.Name)}"]
        )
        {
            Pictures = diffs.Write(approved, null),
        };

    private Outcome Extra(Picture printed)
    {
        var content = printed.Label is { } label ? $" ({label.Summary()})" : "";
        return new Outcome(printed.Name, [$"extra: it was printed, but is not approved{content}"])
        {
            Pictures = diffs.Write(null, printed),
        };
    }

    private Outcome Compare(Picture approved, Picture printed)
    {
        var pair = new Pair(approved, printed);
        var changed = approved.Name == printed.Name ? "changed" : $"changed from {approved.Name}";
        string[] heat = pair.HasOtherHeat
            ? [FormattableString.Invariant($"heat {approved.Print?.Heat} is now {printed.Print?.Heat}")]
            : [];
        if (pair.HasSameDots)
        {
            return new Outcome(
                printed.Name,
                [.. heat.Select(change => $"{changed}: {change}, though the dots are the same")]
            )
            {
                Cause = heat.FirstOrDefault(),
                Pictures = [new Attachment(PictureRole.Approved, Path.Join(folder, approved.Name))],
            };
        }

        if (approved.Print is null)
        {
            return new Outcome(printed.Name, [$"{changed}: the approved file is not a readable PNG"])
            {
                Pictures = diffs.Write(null, printed),
            };
        }

        var comparison = LabelComparison.Of(approved.Png, printed.Png);
        var changes = printed.Label is null ? [] : fields.Changes(approved.Name, printed, comparison);
        var causes = changes.Select(change => change.Cause).DefaultIfEmpty(comparison.ToString());
        return new Outcome(
            printed.Name,
            [$"{changed}: {comparison}", .. changes.Select(change => change.Text), .. heat]
        )
        {
            Cause = string.Join('\n', [.. causes, .. heat]),
            Pictures = diffs.Write(approved, printed, comparison.ToDiffPng()),
        };
    }
}
