namespace TlsPcLink.Web.Api;

/// <summary>
/// Renders and conversions queue up, so that they never take more than one core from the live printers.
/// </summary>
internal static class HeavyWork
{
    private static readonly SemaphoreSlim Turn = new(1);

    public static async Task<T> RunAsync<T>(Func<T> work, CancellationToken aborted)
    {
        await Turn.WaitAsync(aborted);
        try
        {
            return work();
        }
        finally
        {
            Turn.Release();
        }
    }
}
