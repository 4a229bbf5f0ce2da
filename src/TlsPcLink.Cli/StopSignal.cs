using System.Runtime.InteropServices;

namespace TlsPcLink.Cli;

/// <summary>
/// Turns Ctrl+C, SIGTERM and a closed terminal into a clean stop. A second signal ends the process at once.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;

    public StopSignal() =>
        registrations = [
            .. from signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP]
            select PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = !stop.IsCancellationRequested;
                _ = stop.CancelAsync();
            }),
        ];

    public CancellationToken Token => stop.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());
}
