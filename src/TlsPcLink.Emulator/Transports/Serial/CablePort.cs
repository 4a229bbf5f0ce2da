using System.IO.Ports;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>
/// An existing serial port, with the host at the other end of its cable. A port that disappears is opened again when it
/// is back.
/// </summary>
internal sealed class CablePort : IPort
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(250);

    private readonly string name;
    private readonly IPrinterEnd printer;
    private SerialPort port;

    public CablePort(string name, IPrinterEnd printer)
    {
        this.name = name;
        this.printer = printer;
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
            var transport = new SerialTransport(name, new SerialCable(port), printer);
            await Task.WhenAny(printer.ServeAsync(transport), transport.Gone).ConfigureAwait(false);
            printer.Stopping.ThrowIfCancellationRequested();
            SerialPorts.Close(port);
            printer.Warn(
                new(
                    DiagnosticCodes.LineLost,
                    $"serial port {name} has disappeared",
                    "plug it in or create it again; it is reopened by itself"
                )
            );
            do
            {
                await Task.Delay(RetryEvery, printer.Stopping).ConfigureAwait(false);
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
