using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LabelTests;

/// <summary>Stands for your own program: it prints numbered cable labels, and knows nothing of the emulator.</summary>
public sealed class CableLabeller(Stream printer) : IDisposable
{
    public static CableLabeller OverTcp(IPEndPoint address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Connect(address);
        return new CableLabeller(new NetworkStream(socket, ownsSocket: true));
    }

    public static CableLabeller OverSerialPort(string name)
    {
        var port = new SerialPort(name, 9600) { Handshake = Handshake.RequestToSend, DtrEnable = true };
        port.Open();
        return port.DsrHolding ? new CableLabeller(port.BaseStream) : throw new IOException("The printer is off.");
    }

    /// <summary>Returns the printer's answer to the print: C, or the character of a fault.</summary>
    public async Task<char> PrintAsync(string cable, int count)
    {
        var job =
            "\u0002A" // Feedback off
            + "\u0002L" // Begin a label format
            + $"190000900100010{cable}-01\r+001\r" // Text that counts up
            + $"1c0004000500014{cable}-01\r+001\r" // Code 128 that counts up
            + "X" // End the format
            + $"\u0002E{count:0000}" // Quantity
            + "\u0002a\u0002G"; // Feedback on, and print
        await printer.WriteAsync(Encoding.Latin1.GetBytes(job));
        var reply = new byte[1];
        await printer.ReadExactlyAsync(reply);
        return (char)reply[0];
    }

    public void Dispose() => printer.Dispose();
}
