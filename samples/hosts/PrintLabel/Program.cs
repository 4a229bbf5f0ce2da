// Stores a logo and prints a label. Usage: PrintLabel PORT LOGO.bmp
using System.IO.Ports;

using var printer = new SerialPort(args[0], 9600)
{
    DtrEnable = true,
    RtsEnable = true,
    ReadTimeout = 30_000,
};
printer.Open();
if (!printer.CtsHolding)
{
    throw new IOException("The printer is not ready.");
}

Send([.. "\u0002a\u0002Q"u8], '0'); // feedback on; delete all images
Send([.. "\u0002IBBLOGO\r"u8, .. File.ReadAllBytes(args[1])], '0');
Send([.. "\u0002L"u8], '0');
Send([.. "1Y0000000100010LOGO\r"u8], '0');
Send([.. "190000900500010From C#\r"u8], '0');
Send([.. "E"u8], 'C');

void Send(byte[] command, char expected)
{
    printer.Write(command, 0, command.Length);
    if (printer.ReadByte() is var reply && reply != expected)
    {
        throw new IOException($"The printer answered {(char)reply}, not {expected}.");
    }
}
