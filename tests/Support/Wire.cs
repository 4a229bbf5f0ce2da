using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace TlsPcLink.Tests.Support;

/// <summary>Bytes for tests, written without the product's own reader of the notation.</summary>
internal static partial class Wire
{
    /// <summary>A record's header: upright text in font 6, at 20 dots from the top and the left.</summary>
    public const string TextAt20 = "190000600100010";

    public const string VersionLine = "Version 01.01 12/21/00\r";

    /// <summary>Stores image S: a black square of 16 dots, which uses 26 bytes.</summary>
    public const string Square = "<STX>IAUS<CR>8002FFFF0000FF0FFFFF<CR>";

    /// <summary>For a wait that should end at once, and must not hang the run if it does not.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    public static byte[] Bytes(string notation) =>
        Encoding.Latin1.GetBytes(
            Token()
                .Replace(notation, token => token.Groups[1].Value switch
                    {
                        "SOH" => "\u0001",
                        "STX" => "\u0002",
                        "CR" => "\r",
                        "LF" => "\n",
                        var hex => (
                            (char)int.Parse(hex[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                        ).ToString(),
                    })
        );

    /// <summary>A free port below those that the system hands out, so no other test gets it in the meantime.</summary>
    public static int FreePort()
    {
        var used = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(address => address.Port);
        return Enumerable.Range(20_000, 10_000).Except(used).Shuffle().First();
    }

    public static string Latin1(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    /// <summary>A format of one text field, printed at once.</summary>
    public static string Print(string text, int quantity = 1) =>
        quantity == 1
            ? $"<STX>L{TextAt20}{text}<CR>E"
            : $"<STX>L{TextAt20}{text}<CR>+001<CR>X<STX>E{quantity:0000}<STX>G";

    public static async Task<NetworkStream> ConnectAsync(IPEndPoint printer)
    {
        var socket = new Socket(printer.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(printer);
        return new NetworkStream(socket, ownsSocket: true);
    }

    /// <summary>Sends a job, closes the sending side, and gives every reply.</summary>
    public static async Task<string> ExchangeAsync(IPEndPoint printer, string job)
    {
        await using var line = await ConnectAsync(printer);
        var replies = line.ReadToEndAsync();
        await line.SendAsync(job);
        line.Socket.Shutdown(SocketShutdown.Send);
        return await replies;
    }

    public static Task SendAsync(this Stream line, string job) =>
        line.WriteAsync(Bytes(job)).AsTask().WaitAsync(Patience);

    public static async Task ExpectAsync(this Stream line, string replies)
    {
        var got = new byte[replies.Length];
        await line.ReadExactlyAsync(got).AsTask().WaitAsync(Patience);
        Assert.Equal(replies, Latin1(got));
    }

    public static async Task<string> ReadToEndAsync(this Stream line)
    {
        using var all = new MemoryStream();
        await line.CopyToAsync(all).WaitAsync(Patience);
        return Latin1(all.ToArray());
    }

    /// <summary>Waits for something outside the process, or off the printer's own signals.</summary>
    public static async Task UntilAsync(Func<bool> condition, Action? meanwhile = null)
    {
        using var timeout = new CancellationTokenSource(Patience);
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(2));
        while (!condition())
        {
            meanwhile?.Invoke();
            await poll.WaitForNextTickAsync(timeout.Token);
        }
    }

    [GeneratedRegex("<(SOH|STX|CR|LF|0x[0-9A-F]{2})>")]
    private static partial Regex Token();
}
