namespace TlsPcLink.Tooling;

internal static class Words
{
    public static string Count(long count, string one, string? many = null) =>
        count == 1 ? $"1 {one}" : $"{count} {many ?? one + "s"}";

    public static string Seconds(TimeSpan time) => FormattableString.Invariant($"{time.TotalSeconds:0.###} s");

    /// <summary>For a time that is assumed or measured, of which more digits would mean nothing.</summary>
    public static string RoughSeconds(TimeSpan time) => FormattableString.Invariant($"{time.TotalSeconds:0.0} s");

    /// <summary>For a time that a host must wait out. It is rounded up, so that a longer timeout is enough.</summary>
    public static string SecondsAtMost(TimeSpan time) =>
        FormattableString.Invariant(
            $"{Math.Round((decimal)time.TotalSeconds, 1, MidpointRounding.ToPositiveInfinity):0.0} s"
        );

    /// <summary>For JSON.</summary>
    public static double InSeconds(TimeSpan time) => Math.Round(time.TotalSeconds, 3);

    /// <summary>A finding as a sentence of its own.</summary>
    public static string Sentence(string finding) => $"{char.ToUpperInvariant(finding[0])}{finding[1..]}.";
}
