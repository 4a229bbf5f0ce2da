namespace TlsPcLink.Tooling.Hosts;

/// <summary>Writes words so that a shell reads them back unchanged.</summary>
internal static class Shell
{
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    public static string Quote(string word)
    {
        if (
            word.Length > 0
            && word.All(letter =>
                char.IsLetterOrDigit(letter) || "/.-_@:=,+".Contains(letter, StringComparison.Ordinal)
            )
        )
        {
            return word;
        }

        if (OperatingSystem.IsWindows())
        {
            return $"\"{word.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
        }

        // A control character could not be shown, so it is written as an escape.
        return word.Any(char.IsControl)
            ? $"$'{string.Concat(word.Select(Escape))}'"
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static string Escape(char letter) =>
        letter switch
        {
            '\\' or '\'' => $"\\{letter}",
            '\n' => @"\n",
            _ when char.IsControl(letter) => $"\\u{(int)letter:x4}",
            _ => $"{letter}",
        };
}
