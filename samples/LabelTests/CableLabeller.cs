using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LabelTests;

/// <summary>Stands for your own program: it prints numbered cable labels, and knows nothing of the emulator.</summary>
public sealed class CableLabeller(IPEndPoint printer)
{
    /// <summary>Returns the printer's answer to the print: C, or the character of a fault.</summary>
    public async Task<char> PrintAsync(string cable, int count)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(printer);
        var job =
            "\u0002A" // Feedback off
            + "\u0002L" // Begin a label format
            + $"190000900100010{cable}-01\r+001\r" // Text that counts up
            + $"1c0004000500014{cable}-01\r+001\r" // Code 128 that counts up
            + "X" // End the format
            + $"\u0002E{count:0000}" // Quantity
            + "\u0002a\u0002G"; // Feedback on, and print
        await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(job));
        var reply = new byte[1];
        await client.GetStream().ReadExactlyAsync(reply);
        return (char)reply[0];
    }
}
