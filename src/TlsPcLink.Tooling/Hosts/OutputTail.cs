using System.Diagnostics;
using System.Text;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>The last lines that a program wrote, to either of its outputs.</summary>
internal sealed class OutputTail
{
    private const int KeptCharacters = 4_000;
    private const int ShownLines = 3;

    // A child of the program may keep its output open.
    private static readonly TimeSpan LastWordsTimeout = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly StringBuilder text = new();
    private readonly Task reading;

    public OutputTail(Process process) =>
        reading = Task.WhenAll(ReadAsync(process.StandardOutput), ReadAsync(process.StandardError));

    public async Task<string[]> ReadLinesAsync()
    {
        await reading.WaitAsync(LastWordsTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            return [.. text.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).TakeLast(ShownLines)];
        }
    }

    private async Task ReadAsync(StreamReader output)
    {
        using var owned = output;
        var buffer = new char[KeptCharacters];
        while (await output.ReadAsync(buffer) is var length and > 0)
        {
            lock (gate)
            {
                text.Append(buffer, 0, length);
                text.Remove(0, Math.Max(text.Length - KeptCharacters, 0));
            }
        }
    }
}
