namespace TlsPcLink.Tooling.Printers;

internal static class PrinterExtensions
{
    /// <summary>Where the system has no virtual port, hosts can still use the other ports.</summary>
    public static void TryOpenVirtualPort(this PrinterEmulator printer)
    {
        try
        {
            printer.OpenPty();
        }
        catch (SetupException)
        {
            // The printer's addresses show that it has none.
        }
    }

    /// <summary>
    /// Waits until all hosts have hung up and the printer has finished. False if one stays connected, and nothing
    /// but polling happens for <paramref name="idleTimeout"/>.
    /// </summary>
    public static async Task<bool> TryDrainAsync(
        this PrinterEmulator printer,
        TimeSpan idleTimeout,
        CancellationToken cancellation
    )
    {
        var drained = printer.DrainAsync(cancellation);
        long seen;
        do
        {
            seen = printer.Journal.Progress;
            try
            {
                await drained.WaitAsync(idleTimeout, cancellation);
                return true;
            }
            catch (TimeoutException)
            {
                // The printer may still be at work, which the snapshot shows.
            }
            catch (Exception) when (printer.Stopping.IsCancellationRequested)
            {
                // Someone else has ended the printer meanwhile.
                return true;
            }
        } while (printer.Journal.Progress > seen || printer.IsAtWork);

        return false;
    }
}
