using System.IO.Ports;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>
/// An existing serial port, with the host at the other end of its cable. A port that disappears is opened again when it is back.
/// </summary>
internal sealed class SerialLine : IDisposable
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(250);

    private readonly string name;
    private readonly Device device;
    private SerialPort port;

    public SerialLine(string name, Device device)
    {
        (this.name, this.device) = (name, device);
        port = Open(name);
        _ = ServeAsync();
    }

    /// <summary>Opens a port as the printer's line is: 9600 baud, 8N1, RTS/CTS.</summary>
    public static SerialPort Open(string name)
    {
        var port = new SerialPort
        {
            BaudRate = 9600,
            DataBits = 8,
            Parity = Parity.None,
            StopBits = StopBits.One,
            Handshake = Handshake.RequestToSend,
        };
        try
        {
            port.PortName = name;
            port.Open();
            return port;
        }
        catch (Exception failure) when (IsAboutPort(failure) || failure is ArgumentException)
        {
            port.Dispose();
            var reason =
                OperatingSystem.IsWindows() || File.Exists(name)
                    ? failure.GetBaseException().Message.TrimEnd('.')
                    : "there is no such device";
            throw new SetupException(
                $"Cannot open serial port '{name}' ({reason}); check its name, your right to use it, and that no other program has it.",
                failure
            );
        }
    }

    public static bool IsAboutPort(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException;

    public static void Close(SerialPort port)
    {
        try
        {
            // Closing waits for unsent bytes, which never leave while CTS is low. A pseudo-terminal has none,
            // and discarding there would throw away what its other end has not read yet.
            if (port.BytesToWrite > 0)
            {
                port.DiscardOutBuffer();
            }
        }
        catch (Exception failure) when (IsAboutPort(failure)) { }

        try
        {
            port.Dispose();
        }
        catch (Exception failure) when (IsAboutPort(failure))
        {
            // The device is gone, and its handle with it.
        }
    }

    public void Dispose() => Close(port);

    private async Task ServeAsync()
    {
        while (true)
        {
            await device.ServeAsync(new Link(name, port.BaseStream)).ConfigureAwait(false);
            Close(port);
            device.Warn(
                new(
                    DiagnosticCodes.LineLost,
                    $"serial port {name} has disappeared",
                    "plug it in or create it again; it is reopened by itself"
                )
            );
            do
            {
                await Task.Delay(RetryEvery, device.Stopping).ConfigureAwait(false);
            } while (!TryReopen());
        }
    }

    private bool TryReopen()
    {
        try
        {
            port = Open(name);
            return true;
        }
        catch (SetupException)
        {
            return false;
        }
    }

    private sealed class Link(string name, Stream stream) : HostLink(name)
    {
        private readonly byte[] buffer = new byte[4 << 10];

        public override bool IsSerial => true;

        public override bool AsksAtOnce => false;

        public override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation)
        {
            var length = 0;
            try
            {
                length = await stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            }
            catch (Exception failure) when (IsAboutPort(failure) || failure is OperationCanceledException)
            {
                // Windows reports an unplugged adapter as a cancelled read.
            }

            IsGone |= length == 0;
            return buffer.AsMemory(0, length);
        }

        public override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            try
            {
                await stream.WriteAsync(bytes, cancellation).ConfigureAwait(false);
            }
            catch (Exception failure) when (IsAboutPort(failure) || failure is OperationCanceledException)
            {
                IsGone = true;
            }
        }
    }
}
