using System.Globalization;

namespace TlsPcLink.Emulator.Files;

/// <summary>The names in an output folder. Nothing that a host sends goes into them.</summary>
internal static class FileNames
{
    public const string Label = "label";
    public const string Strip = "strip";
    public const string Manifest = "labels.jsonl";

    private const string Extension = ".png";

    public static string Of(string kind, int number) => $"{kind}-{number:000000}{Extension}";

    public static bool IsPicture(string name) => (NumberIn(name, Label) ?? NumberIn(name, Strip)) is not null;

    /// <summary>The number in a name that <see cref="Of"/> could have made, or null.</summary>
    public static int? NumberIn(string name, string kind)
    {
        var start = kind.Length + "-".Length;
        var end = name.Length - Extension.Length;
        if (end <= start)
        {
            return null;
        }

        var isNumber = int.TryParse(
            name.AsSpan(start..end),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber && name == Of(kind, number) ? number : null;
    }
}
