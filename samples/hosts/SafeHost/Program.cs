// Prints two batches of wire markers, and neither loses nor doubles one, whatever goes wrong.
// Usage: SafeHost [SECONDS]    How long to wait for each label. docs/guides/survive-faults.md explains it.
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

const int Tries = 10;
var secondsPerLabel = args is [var seconds] ? double.Parse(seconds, CultureInfo.InvariantCulture) : 6;
using var printer = new TcpClient();
try
{
    printer.Connect(IPEndPoint.Parse(Environment.GetEnvironmentVariable("TLSPCLINK_TCP") ?? "127.0.0.1:9100"));
    PrintBatch(first: 101, count: 6);
    PrintBatch(first: 201, count: 3);
    return 0;
}
catch (Exception failure) when (failure is IOException or SocketException)
{
    Console.Error.WriteLine($"Printing has stopped: {failure.Message} Check the printer, and count the labels.");
    return 1;
}

void PrintBatch(int first, int count)
{
    for (var attempt = 0; attempt < Tries; attempt++)
    {
        if (!Prepare(first, count) || CountRoll() is not { } before)
        {
            Console.WriteLine($"Not ready for W-{first}."); // A real host waits for its operator here.
            continue;
        }

        var answer = Ask("\u0002G", labels: count);
        if (answer == "C")
        {
            return;
        }

        Console.WriteLine($"W-{first} to W-{first + count - 1} stopped: the printer answered {answer}.");
        var printed = count == 1 ? 0 : CountPrinted(before, count, answer);
        first += printed;
        count -= printed;
    }

    throw new IOException($"W-{first} did not print.");
}

// Sends all that the batch needs, since a restart makes the printer forget.
bool Prepare(int first, int count)
{
    string[] commands =
    [
        "\u0002n",
        "\u0002L",
        $"190000900500010W-{first:000}\r",
        "+001\r",
        "X",
        $"\u0002E{count:0000}",
    ];

    // The feed to the cut uses no label, but takes the report of a new roll before the batch can.
    return Ask("\u0002a\u0002c") == "J" && commands.All(command => Ask(command) == "0");
}

// F is another roll, and E one that cannot be read. Neither count says what was printed.
int CountPrinted(int before, int count, string answer) =>
    answer is not ("E" or "F") && before - CountRoll() is >= 0 and { } printed && printed < count
        ? printed
        : throw new IOException("The roll does not show how much of the batch printed.");

// The cell's first digit is always 0, and an unreadable cell gives E. 63 more digits and the feedback follow.
int? CountRoll() =>
    Ask("\u0002a\u0002V") == "0"
        ? int.Parse(Read(64).AsSpan(1, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        : null;

// Gives a feedback character, or the version line of a printer that has restarted.
string Ask(string command, int labels = 1)
{
    printer.ReceiveTimeout = (int)(1000 * labels * secondsPerLabel);
    printer.GetStream().Write(Encoding.Latin1.GetBytes(command));
    var answer = Read(1);
    while (answer.StartsWith('V') && !answer.EndsWith('\r'))
    {
        answer += Read(1);
    }

    return answer.TrimEnd('\r');
}

string Read(int count)
{
    var bytes = new byte[count];
    printer.GetStream().ReadExactly(bytes);
    return Encoding.Latin1.GetString(bytes);
}
