using System.Runtime.InteropServices;

namespace TlsPcLink.Cli;

/// <summary>
/// Turns Ctrl+C, SIGTERM and a closed terminal into a clean stop. A later signal ends the process at once.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    // Programs such as timeout signal the process and then its group, which is one request to stop and not two.
    private static readonly TimeSpan SameRequest = TimeSpan.FromSeconds(1);

    // Windows ends the process after five seconds anyway.
    private static readonly TimeSpan ConsoleCloseTimeout = TimeSpan.FromSeconds(4.5);

    // Never disposed: a second signal may come while the process is already leaving.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource stopped = new();
    private readonly TimeProvider time;
    private long firstSignalAt;

    public StopSignal(TimeProvider time) => this.time = time;

    public CancellationToken Token => stop.Token;

    /// <summary>Dispose of it when the stop is complete.</summary>
    public static StopSignal Listen()
    {
        var listener = new StopSignal(TimeProvider.System);
        foreach (var signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, listener.Handle));
        }

        return listener;
    }

    public void Handle(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstSignalAt, time.GetTimestamp(), 0);
        context.Cancel = time.GetElapsedTime(firstSignalAt) <= SameRequest;
        _ = stop.CancelAsync();

        // When its console is closed or the system shuts down, Windows ends the process as soon as this returns.
        if (OperatingSystem.IsWindows() && context.Signal != PosixSignal.SIGINT)
        {
            stopped.Task.Wait(ConsoleCloseTimeout);
        }
    }

    public void Dispose() => stopped.TrySetResult();
}
