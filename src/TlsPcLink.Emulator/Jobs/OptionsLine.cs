namespace TlsPcLink.Emulator.Jobs;

/// <summary>Above the first command, a comment like <c>; options: --media PTL-38</c> names the job's media.</summary>
internal static class OptionsLine
{
    private const string Title = "options:";
    private const string MediaOption = "--media";

    /// <summary>Null if the job names none.</summary>
    public static (string Name, Place Place)? FindMedia(string text)
    {
        var number = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            var content = line.TrimStart(NotationReader.Blanks);
            if (content is [not ';', ..])
            {
                break;
            }

            if (MediaIn(content.TrimStart(';').Trim(NotationReader.Blanks)) is { } media)
            {
                return (media, new Place(number, line.Length - content.Length + 1));
            }
        }

        return null;
    }

    private static string? MediaIn(ReadOnlySpan<char> comment)
    {
        var option = comment.IndexOf(MediaOption, StringComparison.Ordinal);
        if (option < 0 || !comment.StartsWith(Title, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        // A size may hold blanks, so the value runs to the next option or comment. A quote that only ends it means
        // inches.
        var value = comment[(option + MediaOption.Length)..]
            .TrimStart('=')
            .ToString()
            .Split([" --", ";"], StringSplitOptions.None)[0];
        var media = value.AsSpan().Trim(NotationReader.Blanks);
        return (media is ['"', .., '"'] or ['\'', .., '\''] ? media[1..^1] : media).ToString();
    }
}
