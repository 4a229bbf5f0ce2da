using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Forwarding;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>A host's end of an open connection to another printer, over TCP or a serial port.</summary>
internal sealed class PrinterCable : IPrinterCable
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    private readonly SerialPort? port;
    private readonly bool hasModemSignals;

    private PrinterCable(Socket socket)
    {
        Socket = socket;
        Stream = new NetworkStream(socket);
    }

    private PrinterCable(SerialPort port)
    {
        this.port = port;
        hasModemSignals = SerialPorts.HasModemSignals(port);
        Stream = port.BaseStream;
    }

    public Stream Stream { get; }

    /// <summary>Null for a serial port.</summary>
    public Socket? Socket { get; }

    /// <summary>The system still has bytes to put on a serial cable. Closing the port would discard them.</summary>
    public bool IsSending => port is { IsOpen: true, BytesToWrite: > 0 };

    public ModemSignals? Signals => hasModemSignals ? new ModemSignals(port!.CtsHolding, port.DsrHolding) : null;

    /// <summary>Gives the parts of a TCP address, or null for the name of a serial port.</summary>
    /// <exception cref="SetupException">It is neither.</exception>
    public static (string Machine, int Port)? Parse(string address)
    {
        // A serial device's path may hold colons too.
        var tcp = address.Contains('/', StringComparison.Ordinal) ? null : Addresses.Split(address);
        var lacksPort = address is "" or "localhost" || IPAddress.TryParse(address, out _);
        return tcp is null && (lacksPort || address.Contains("://", StringComparison.Ordinal))
            ? throw new SetupException(
                $"'{address}' is neither a TCP address nor a serial port; write it as HOST:PORT, like 127.0.0.1:9100."
            )
            : tcp;
    }

    /// <exception cref="SetupException">There is no printer at the address.</exception>
    public static async Task<PrinterCable> OpenAsync(string address, CancellationToken cancellation)
    {
        if (Parse(address) is not var (machine, number))
        {
            return new PrinterCable(SerialPorts.Open(address));
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket
                .ConnectAsync(machine, number, cancellation)
                .AsTask()
                .WaitAsync(ConnectTimeout, cancellation)
                .ConfigureAwait(false);
            return new PrinterCable(socket);
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
        {
            socket.Dispose();
            throw new SetupException(
                $"Cannot connect to {address} ({failure.Message.TrimEnd('.')}); "
                    + "start the printer with tlspclink serve, or check the address.",
                failure
            );
        }
    }

    public void Dispose()
    {
        Socket?.Dispose();
        if (port is not null)
        {
            SerialPorts.Close(port);
        }
    }
}
