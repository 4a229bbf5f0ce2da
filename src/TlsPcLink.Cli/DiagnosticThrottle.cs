using TlsPcLink.Core;

namespace TlsPcLink.Cli;

/// <summary>
/// Lets through so many diagnostics of each code in ten seconds, and counts the rest, so that noise cannot flood a log.
/// </summary>
internal sealed class DiagnosticThrottle(TimeProvider time, Action<string, long> onHeldBack)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, long> counts = [];
    private long windowStart;

    public bool Admits(string code)
    {
        if (time.GetElapsedTime(windowStart) > Window)
        {
            Flush();
        }

        if (counts.Count == 0)
        {
            windowStart = time.GetTimestamp();
        }

        counts[code] = counts.GetValueOrDefault(code) + 1;
        return counts[code] <= Limits.LoggedPerCode;
    }

    public void Flush()
    {
        foreach (var (code, count) in counts)
        {
            if (count > Limits.LoggedPerCode)
            {
                onHeldBack(code, count - Limits.LoggedPerCode);
            }
        }

        counts.Clear();
    }
}
