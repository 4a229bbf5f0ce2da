namespace TlsPcLink.Core;

/// <summary>Compares moments on a printer's clock.</summary>
internal static class Times
{
    /// <summary>For a number that a person reads back. <c>TimeSpan.FromSeconds(2.01)</c> gives 2.0099999 s.</summary>
    public static TimeSpan FromSeconds(double seconds) => new((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    /// <summary>Null stands for never.</summary>
    public static TimeSpan? Earlier(TimeSpan? one, TimeSpan? other) => one is null || other < one ? other : one;

    public static TimeSpan Min(TimeSpan one, TimeSpan other) => other < one ? other : one;

    public static TimeSpan Max(TimeSpan one, TimeSpan other) => other > one ? other : one;
}
