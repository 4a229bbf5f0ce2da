using System.Text.RegularExpressions;

namespace TlsPcLink.Tooling;

/// <summary>The patterns of <c>--ignore-field</c>. Each must match the whole of a field's data.</summary>
internal sealed class FieldPatterns(params string[] patterns)
{
    private static readonly TimeSpan MatchTimeout = TimeSpan.FromSeconds(2);

    private readonly Regex[] wholes = Array.ConvertAll(patterns, ForWholeData);

    public static FieldPatterns None { get; } = new();

    public IReadOnlyList<string> All => patterns;

    /// <summary>The first pattern that matches each of these texts. Null if none does.</summary>
    public string? Find(params string[] data)
    {
        try
        {
            var index = Array.FindIndex(wholes, whole => data.All(whole.IsMatch));
            return index < 0 ? null : patterns[index];
        }
        catch (RegexMatchTimeoutException failure)
        {
            throw new SetupException($"--ignore-field takes too long on '{failure.Input}'; simplify it.", failure);
        }
    }

    private static Regex ForWholeData(string pattern)
    {
        try
        {
            // A pattern such as a)(b is wrong by itself, but would pass between the brackets.
            _ = new Regex(pattern);
            return new Regex($@"\A(?:{pattern})\z", RegexOptions.CultureInvariant, MatchTimeout);
        }
        catch (RegexParseException failure)
        {
            throw new SetupException(
                $"--ignore-field '{pattern}' is not a regular expression, at character {failure.Offset}; "
                    + @"write it like '\d{4}-\d\d-\d\d'.",
                failure
            );
        }
    }
}
