using System.Diagnostics;
using System.Text;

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

    public OutputTail(Process process) =>
        reading = Task.WhenAll(ReadAsync(process.StandardOutput, output), ReadAsync(process.StandardError, errors));

    public async Task<string[]> ReadLinesAsync()
    {
        await reading.WaitAsync(LastWordsTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            return [.. LastLinesOf(output), .. LastLinesOf(errors)];
        }
    }

    private static IEnumerable<string> LastLinesOf(StringBuilder text) =>
        text.ToString().Split(['\r', '\n']).Where(line => !string.IsNullOrWhiteSpace(line)).TakeLast(LinesOfEach);

    private async Task ReadAsync(StreamReader source, StringBuilder text)
    {
        using var owned = source;
        var buffer = new char[KeptCharacters];
        while (await source.ReadAsync(buffer) is var length and > 0)
        {
            lock (gate)
            {
                text.Append(buffer, 0, length);
                text.Remove(0, Math.Max(text.Length - KeptCharacters, 0));
            }
        }
    }
}
