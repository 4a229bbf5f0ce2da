using System.IO.Ports;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>Opens and closes serial ports, for either end of the cable.</summary>
internal static class SerialPorts
{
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
                $"Cannot open serial port '{name}' ({reason}); "
                    + "check its name, your right to use it, and that no other program has it.",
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
}
