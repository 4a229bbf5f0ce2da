using System.IO.Ports;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Transports.Serial;

/// <summary>Opens and closes serial ports, for either end of the cable.</summary>
internal static class SerialPorts
{
    private const string DevicePrefix = @"\\.\";

    /// <summary>Opens a port as the printer's line is: 9600 baud, 8N1, RTS/CTS.</summary>
    public static SerialPort Open(string name)
    {
        var port = new SerialPort
        {
            BaudRate = PortSpeed.Baud,
            DataBits = 8,
            Parity = Parity.None,
            StopBits = StopBits.One,
            Handshake = Handshake.RequestToSend,
        };
        try
        {
            port.PortName = WithoutDevicePrefix(name);
            port.Open();
            TryRaiseDtr(port);
            return port;
        }
        catch (Exception failure) when (IsAboutPort(failure) || failure is ArgumentException)
        {
            port.Dispose();
            throw new SetupException(Explain(name, failure, OperatingSystem.IsWindows()), failure);
        }
    }

    /// <summary>Windows programs write ports above COM9 as <c>\\.\COM12</c>. .NET adds that prefix itself.</summary>
    public static string WithoutDevicePrefix(string name) =>
        name.StartsWith(DevicePrefix, StringComparison.Ordinal) ? name[DevicePrefix.Length..] : name;

    public static string Explain(string name, Exception failure, bool isWindows)
    {
        var plain = WithoutDevicePrefix(name).ToUpperInvariant();
        if (isWindows && plain.StartsWith("CNC", StringComparison.Ordinal))
        {
            return $"Cannot open serial port '{name}', because .NET opens only ports named COM and a number; "
                + $"rename it with com0com's command: setupc change {plain} PortName=COM11";
        }

        var reason =
            isWindows || File.Exists(name)
                ? failure.GetBaseException().Message.TrimEnd('.')
                : "there is no such device";
        return $"Cannot open serial port '{name}' ({reason}); "
            + "check its name, your right to use it, and that no other program has it.";
    }

    public static bool HasModemSignals(SerialPort port)
    {
        try
        {
            _ = port.CtsHolding;
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public static bool IsAboutPort(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException;

    /// <summary>Closes at once. What the driver has not sent is lost.</summary>
    public static void Close(SerialPort port)
    {
        // A driver's own close would wait for its queue, which never empties while CTS is low. A pseudo-terminal has
        // none, and discarding there would throw away what its other end has not read yet.
        Try(() =>
        {
            if (port.BytesToWrite > 0)
            {
                port.DiscardOutBuffer();
            }
        });

        // The port's own Dispose first waits for every write, with no time limit. Its stream's does not.
        Try(() => port.BaseStream.Dispose());
        Try(port.Dispose);

        static void Try(Action step)
        {
            try
            {
                step();
            }
            catch (Exception failure) when (IsAboutPort(failure))
            {
                // The device is gone, and its handle with it.
            }
        }
    }

    // The other end sees it as DSR, and many hosts wait for that.
    private static void TryRaiseDtr(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
        }
        catch (IOException)
        {
            // A pseudo-terminal has no modem lines.
        }
    }
}
