namespace TlsPcLink.Cli;

internal static class ExitCode
{
    public const int Fine = 0;

    /// <summary>The job or the comparison failed.</summary>
    public const int Failed = 1;

    public const int BadSetup = 2;
}
