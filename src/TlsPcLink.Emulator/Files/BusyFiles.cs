namespace TlsPcLink.Emulator.Files;

/// <summary>
/// Tries again while another program has a file open, as a virus scanner or a reader does for a moment.
/// </summary>
internal static class BusyFiles
{
    private const int Attempts = 200;

    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int WindowsLockViolation = unchecked((int)0x80070021);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>Gives up after about two seconds, with the last exception.</summary>
    public static T Retry<T>(Func<T> action, Action<TimeSpan>? wait = null)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return action();
            }
            catch (Exception failure) when (attempt < Attempts && IsBusy(failure))
            {
                (wait ?? Thread.Sleep)(Pause);
            }
        }
    }

    public static void Retry(Action action) =>
        Retry(() =>
        {
            action();
            return true;
        });

    // Windows denies access to a file that someone still has open after it was deleted.
    private static bool IsBusy(Exception failure) =>
        failure is IOException { HResult: WindowsSharingViolation or WindowsLockViolation }
        || (failure is UnauthorizedAccessException && OperatingSystem.IsWindows());
}
