using System.Globalization;

namespace TlsPcLink.Core.Media;

/// <summary>An operator who stands by, and clears a fault once the host has been told of it so many times.</summary>
internal readonly record struct Mending(int TimesTold)
{
    private const int MostTimes = 1_000_000;

    // A host may try its luck with feeds alone, or by reading the touch cell, and must not wait for ever.
    private const int MostErrorReplies = 5;

    public static Mending AtOnce { get; } = new(1);

    public static Mending AfterRetry { get; } = new(1) { AwaitsRetry = true };

    /// <summary>The operator also waits until a second print has failed.</summary>
    public bool AwaitsRetry { get; private init; }

    public static Mending Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var times)
        && times is >= 1 and <= MostTimes
            ? new Mending(times)
            : throw new SetupException(
                $"A fault cannot be mended after '{text}' reports of it; give a number from 1 to {MostTimes}."
            );

    public bool IsDue(FaultCounts seen) =>
        seen.TimesTold >= TimesTold
        && (!AwaitsRetry || seen.PrintsRefused >= 2 || seen.ErrorReplies >= MostErrorReplies);
}

/// <summary>How often a host has met a fault since it was raised.</summary>
internal record struct FaultCounts(int PrintsRefused, int ErrorReplies, int StatusReplies)
{
    public readonly int TimesTold => ErrorReplies + StatusReplies;
}
