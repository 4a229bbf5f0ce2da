using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// The last lines that a program wrote. The order between its two outputs cannot be known, so its errors come last.
/// </summary>
internal sealed class OutputTail
{
    private const int KeptCharacters = 4_000;
    private const int LinesOfEach = 3;

    // A child of the program may keep its output open.
    private static readonly TimeSpan LastWordsTimeout = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly Task reading;
    private readonly Regex? wanted;

    public OutputTail(Process process, Regex? wanted = null)
    {
        this.wanted = wanted;
        reading = Task.WhenAll(ReadAsync(process.StandardOutput, output), ReadAsync(process.StandardError, errors));
    }

    /// <summary>The first line so far that the pattern matches. Null if there is none.</summary>
    public string? MatchedLine { get; private set; }

    public async Task<string[]> ReadLinesAsync()
    {
        await reading.WaitAsync(LastWordsTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            return [.. LinesOf(output).TakeLast(LinesOfEach), .. LinesOf(errors).TakeLast(LinesOfEach)];
        }
    }

    private static IEnumerable<string> LinesOf(StringBuilder text) =>
        text.ToString().Split(['\r', '\n']).Where(line => !string.IsNullOrWhiteSpace(line));

    private async Task ReadAsync(StreamReader source, StringBuilder text)
    {
        using var owned = source;
        var buffer = new char[KeptCharacters];
        var line = new StringBuilder();
        while (await source.ReadAsync(buffer) is var length and > 0)
        {
            lock (gate)
            {
                text.Append(buffer, 0, length);
                text.Remove(0, Math.Max(text.Length - KeptCharacters, 0));
                Match(line, buffer.AsSpan(0, length));
            }
        }

        lock (gate)
        {
            Match(line, "\n");
        }
    }

    // Of a very long line, only the start is looked at.
    private void Match(StringBuilder line, ReadOnlySpan<char> more)
    {
        foreach (var character in wanted is null || MatchedLine is not null ? [] : more)
        {
            if (character is '\r' or '\n')
            {
                MatchedLine ??= LinesOf(line).FirstOrDefault(wanted!.IsMatch);
                line.Clear();
            }
            else if (line.Length < KeptCharacters)
            {
                line.Append(character);
            }
        }
    }
}
