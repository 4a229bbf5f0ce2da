using System.IO.Ports;
using TlsPcLink.Emulator.Runtime.Loop;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>
/// An existing serial port, with the host at the other end of its cable. A port that disappears is opened again when it
/// is back.
/// </summary>
internal sealed class CablePort : IPort
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(250);

    private readonly string name;
    private readonly PrinterLoop loop;
    private SerialPort port;

    public CablePort(string name, PrinterLoop loop)
    {
        this.name = name;
        this.loop = loop;
        port = SerialPorts.Open(name);
        _ = ServeAsync();
    }

    // Bytes in a cable or an adapter cannot be seen from here.
    public Task DrainAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task CatchUpAsync(CancellationToken cancellation) => Task.CompletedTask;

    public void Dispose() => SerialPorts.Close(port);

    private async Task ServeAsync()
    {
        while (true)
        {
            await loop.ServeAsync(new SerialTransport(name, new SerialCable(port), loop)).ConfigureAwait(false);
            SerialPorts.Close(port);
            loop.Warn(
                new(
                    DiagnosticCodes.LineLost,
                    $"serial port {name} has disappeared",
                    "plug it in or create it again; it is reopened by itself"
                )
            );
            do
            {
                await Task.Delay(RetryEvery, loop.Stopping).ConfigureAwait(false);
            } while (!TryReopen());
        }
    }

    private bool TryReopen()
    {
        try
        {
            port = SerialPorts.Open(name);
            return true;
        }
        catch (SetupException)
        {
            return false;
        }
    }
}
