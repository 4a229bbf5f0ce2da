using System.Diagnostics;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>The system's shell: running a command in it, and writing words that it reads back unchanged.</summary>
internal static class Shell
{
    /// <summary>Runs the command of <c>--before</c>.</summary>
    /// <exception cref="SetupException">It fails, or does not end in time.</exception>
    public static async Task RunAsync(string command, TimeSpan timeLimit, CancellationToken interrupted)
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var output = new OutputTail(process);
        try
        {
            await process.WaitForExitAsync(interrupted).WaitAsync(timeLimit, interrupted);
        }
        catch (TimeoutException)
        {
            throw new SetupException(
                $"--before did not end within {Words.Seconds(timeLimit)}; allow more with --timeout."
            );
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        if (process.ExitCode != 0)
        {
            var lastLine = await output.ReadLinesAsync() is [.., var line] ? $" ({line})" : "";
            throw new SetupException(
                $"--before ended with exit code {process.ExitCode}{lastLine}; give a command that succeeds each time."
            );
        }
    }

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
