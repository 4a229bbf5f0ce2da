using System.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// Starts a .cmd or .bat host. Windows hands its whole command line to cmd.exe, which would run what follows an
/// ampersand in an argument.
/// </summary>
internal static class BatchFile
{
    public static bool IsOne(string program) => Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat";

    /// <exception cref="SetupException">A word has a character that no quoting protects from cmd.exe.</exception>
    public static ProcessStartInfo StartInfo(string program, string[] arguments)
    {
        var line = string.Join(' ', arguments.Prepend(program).Select(Quote));
        return new ProcessStartInfo(Path.Join(Environment.SystemDirectory, "cmd.exe"), $"/d /v:off /s /c \"{line}\"");
    }

    private static string Quote(string word)
    {
        if (word.AsSpan().ContainsAny("%\"\r\n"))
        {
            throw new SetupException(
                $"cmd.exe would change '{Notation.Printable(word)}' on its way to a batch file, because of a "
                    + "%, a quote or a line end; "
                    + "start the program itself, such as node.exe, or pass the text in an environment variable."
            );
        }

        if (
            word.Length > 0
            && word.All(letter =>
                char.IsLetterOrDigit(letter) || @"\/.-_@:+".Contains(letter, StringComparison.Ordinal)
            )
        )
        {
            return word;
        }

        // To the program that the batch file starts, a backslash before the closing quote would escape it.
        var backslashes = word[word.TrimEnd('\\').Length..];
        return $"\"{word}{backslashes}\"";
    }
}
