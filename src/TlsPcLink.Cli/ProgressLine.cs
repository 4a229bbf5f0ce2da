using System.Diagnostics;
using System.Text;

namespace TlsPcLink.Cli;

/// <summary>A count that is written over itself on a terminal, and nowhere else. Quick work shows nothing.</summary>
internal sealed class ProgressLine(string what)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private long lastShown = Stopwatch.GetTimestamp();
    private int shownLength;

    public void Show(long count)
    {
        if (!Console.IsErrorRedirected && Stopwatch.GetElapsedTime(lastShown) > Interval)
        {
            lastShown = Stopwatch.GetTimestamp();
            var text = $"{count} {what}...";
            shownLength = text.Length;
            Write($"\r{text}");
        }
    }

    /// <summary>Makes room for a line of another kind.</summary>
    public void Clear()
    {
        if (shownLength > 0)
        {
            Write($"\r{new string(' ', shownLength)}\r");
            shownLength = 0;
        }
    }

    private static void Write(string text) => Terminal.Error.Write(Encoding.ASCII.GetBytes(text));
}
