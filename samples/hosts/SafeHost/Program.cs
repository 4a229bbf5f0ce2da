// Prints two batches of wire markers, and neither loses nor doubles one, whatever goes wrong.
// Usage: SafeHost [SECONDS]    How long to wait for an answer. docs/guides/survive-faults.md explains it.
// The variable LABEL_PRINTER holds HOST:PORT, or the name of a serial port.
using System.Globalization;
using System.IO.Ports;
using System.Net.Sockets;
using System.Text;

const int Tries = 10;
var address = Environment.GetEnvironmentVariable("LABEL_PRINTER")
    ?? Environment.GetEnvironmentVariable("TLSPCLINK_TCP")
    ?? "127.0.0.1:9100";
var timeout = args is [var seconds] ? (int)(1000 * double.Parse(seconds, CultureInfo.InvariantCulture)) : 3000;
Stream printer;
try
{
    printer = Connect();
    PrintBatch(first: 101, count: 6);
    PrintBatch(first: 201, count: 3);
    return 0;
}
catch (Exception failure) when (IsAboutPrinter(failure))
{
    Console.Error.WriteLine($"Printing has stopped: {failure.Message} Check the printer, and count the labels.");
    return 1;
}

void PrintBatch(int first, int count)
{
    for (var attempt = 0; attempt < Tries; attempt++)
    {
        string[] format =
        [
            "\u0002n",
            "\u0002L",
            $"190000900500010W-{first:000}\r",
            "+001\r",
            "X",
            $"\u0002E{count:0000}",
        ];

        // The feed to the cut uses no label, but takes the report of a new roll before the batch can.
        if (
            !GetIntoStep()
            || Ask("\u0002c") != 'J'
            || CountRoll() is not { } before
            || format.Any(line => Ask(line) != '0')
        )
        {
            Console.WriteLine($"Not ready for W-{first}."); // A real host waits for its operator here.
            continue;
        }

        var answer = PrintFormat();
        var printed = answer == "C" ? count : CountPrinted(before, count, answer);
        if (printed == count)
        {
            return;
        }

        first += printed;
        count -= printed;
        Console.WriteLine($"The batch stopped before W-{first}, with the answer '{answer}'.");
    }

    throw new IOException($"W-{first} did not print.");
}

int CountPrinted(int before, int count, string answer)
{
    if (answer != "" && count == 1)
    {
        return 0;
    }

    // An empty roll may be replaced by now. An unreadable or another roll says nothing.
    var after = GetIntoStep() ? CountRoll() : null;
    var printed = answer == "6" && after > before ? before : before - after;
    var most = answer == "" ? count : count - 1; // Only a batch that got no answer can be whole.
    return answer is not ("E" or "F") && printed >= 0 && printed <= most
        ? printed.Value
        : throw new IOException("The roll does not show how much of the batch printed.");
}

string PrintFormat()
{
    try
    {
        Write("\u0002G");
        return WaitForPrint();
    }
    catch (Exception failure) when (IsAboutPrinter(failure))
    {
        // The printer may be printing still.
        printer.Dispose();
        printer = Connect();
        return WaitForPrint();
    }
}

// Polls the status, so that a long batch needs no long timeout. Gives the print's answer, if one came.
string WaitForPrint()
{
    var answer = "";
    while (true)
    {
        Write("\u0001A");
        var line = ReadLine();
        if (line.Contains("Version", StringComparison.Ordinal))
        {
            return "V"; // The printer has restarted.
        }

        answer += line[..^8]; // A feedback character may stand before the eight flags.
        if (line[^8..][3] == 'N')
        {
            return answer; // It is no longer printing a batch.
        }

        Thread.Sleep(200);
    }
}

// Ends a format that was left open, skips old replies, and turns feedback and immediate commands on.
bool GetIntoStep()
{
    Write("\u0002L\rX\u0002A\u0002v");
    while (!ReadLine().Contains("Version", StringComparison.Ordinal)) { }

    return Ask("\u0002a\u0002H") == '5';
}

// The cell's first digit is always 0, and an unreadable cell gives E. 63 more digits and the feedback follow.
int? CountRoll() => Ask("\u0002V") == '0' ? Convert.ToInt32(Read(64)[1..5], 16) : null;

char Ask(string command)
{
    Write(command);
    return Read(1)[0];
}

void Write(string command) => printer.Write(Encoding.Latin1.GetBytes(command));

string ReadLine()
{
    var line = "";
    while (!line.EndsWith('\r'))
    {
        line += Read(1);
    }

    return line[..^1];
}

string Read(int count)
{
    var bytes = new byte[count];
    printer.ReadExactly(bytes);
    return Encoding.Latin1.GetString(bytes);
}

Stream Connect()
{
    if (address.Split(':') is [var host, var port])
    {
        return new TcpClient(host, int.Parse(port, CultureInfo.InvariantCulture))
        {
            ReceiveTimeout = timeout,
        }.GetStream();
    }

    var serial = new SerialPort(address, 9600)
    {
        Handshake = Handshake.RequestToSend,
        ReadTimeout = timeout,
        WriteTimeout = timeout,
    };
    serial.Open();
    return serial.BaseStream;
}

// A SerialPort that is unplugged closes itself, and then throws an InvalidOperationException.
static bool IsAboutPrinter(Exception failure) =>
    failure
        is IOException
            or SocketException
            or TimeoutException
            or UnauthorizedAccessException
            or InvalidOperationException;
