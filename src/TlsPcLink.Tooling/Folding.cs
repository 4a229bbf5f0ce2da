namespace TlsPcLink.Tooling;

/// <summary>Counts the diagnostics that only follow from one error, to show them as one line under it.</summary>
internal sealed class Folding
{
    private readonly SortedDictionary<string, long> byCode = new(StringComparer.Ordinal);

    public long Count { get; private set; }

    public void Add(Diagnostic follower)
    {
        Count++;
        byCode[follower.Code] = byCode.GetValueOrDefault(follower.Code) + 1;
    }

    /// <summary>Such as "3 more follow from it: 2 unexpected-byte, 1 image-missing".</summary>
    public string Describe(string cause) =>
        $"{Count} more {(Count == 1 ? "follows" : "follow")} from {cause}: "
        + $"{string.Join(", ", byCode.Select(code => $"{code.Value} {code.Key}"))}";
}
