using System.Text;
using System.Text.RegularExpressions;
using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>The printer cannot be questioned any further. The message says why, as part of a sentence.</summary>
internal sealed class PrinterStoppedException(string message) : Exception(message);

/// <summary>
/// Commands in the notation, and their replies as text with one character for each byte. The printer's rules are under
/// test, so its replies are taken as they come, and not as the link pairs them.
/// </summary>
internal sealed partial class Dialogue
{
    /// <summary>For a reply that needs no movement of the media.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    /// <summary>For a print or a feed, whose speed is not known yet.</summary>
    public static readonly TimeSpan PrintPatience = TimeSpan.FromSeconds(60);

    private const int MostUnreadBytes = 64 << 10;

    // With feedback off. The length is for continuous media.
    public const string KnownSettings = "<STX>Q<STX>n<STX>b+00<STX>O+00<STX>o+00<STX>P0150<STX>S0000<STX>LX";

    private readonly Link link;
    private readonly CancellationToken cancellation;
    private string unread = "";

    public Dialogue(Link link, CancellationToken cancellation)
    {
        this.link = link;
        this.cancellation = cancellation;
        link.Listener = new Listener(Note);
    }

    public TimeSpan Now => link.Now;

    /// <summary>No wait goes on beyond this time.</summary>
    public TimeSpan Deadline { get; set; } = TimeSpan.MaxValue;

    /// <summary>In dots, with the known settings.</summary>
    public static int LabelLength(Stock stock, PrinterModel model) =>
        stock.IsContinuous ? model.ToDots(150, Unit.HundredthInch) : stock.Length;

    public static byte[] ToBytes(string notation)
    {
        var bytes = new List<byte>();
        Notation.Read(notation, bytes);
        return [.. bytes];
    }

    public static string Show(string reply) =>
        reply.Length == 0 ? "nothing" : Notation.Shorten(Encoding.Latin1.GetBytes(reply), 80);

    public static PrinterStoppedException Unexpected(string command, string reply) =>
        new(
            reply switch
            {
                "" => $"the printer went silent at {command}",
                ['V', ..] => $"the printer restarted at {command}",
                [.., var last] when FaultKind.IsReply((byte)last) =>
                    $"the printer has a fault: {ReplyWords.OfFeedback((byte)last)}",
                _ => $"the printer answered {command} with {Show(reply)}",
            }
        );

    /// <summary>Ends once the bytes are on their way.</summary>
    public async Task SendAsync(byte[] bytes)
    {
        link.Send(bytes);
        if (!await link.WaitAsync(() => link.Unwritten == 0, until: null, cancellation))
        {
            throw Stopped("the printer stopped taking data");
        }
    }

    /// <summary>Sends the last commands, which get no reply, and ends the connection once they are delivered.</summary>
    public async Task CloseAsync(string commands)
    {
        link.Send(ToBytes(commands));
        var end = Now + Patience;
        await link.CloseAsync(() => end, cancellation);
        if (Gate.FindUndelivered(link) is not null)
        {
            throw Stopped("the printer stopped taking data");
        }
    }

    /// <summary>Reads until the reply is complete, or the time is over.</summary>
    public async Task<string> ReadAsync(Func<string, bool> isComplete, TimeSpan time)
    {
        var end = Now + time;
        var isWhole = await link.WaitAsync(
            () => isComplete(unread),
            () => end < Deadline ? end : Deadline,
            cancellation
        );
        if (!isWhole && (Now < end || !link.IsConnected))
        {
            throw Stopped("the time was up");
        }

        var reply = unread;
        unread = "";
        return reply;
    }

    public async Task<string> AskAsync(string commands, Func<string, bool> isComplete, TimeSpan? patience = null)
    {
        var bytes = ToBytes(commands);
        await SendAsync(bytes);
        return await ReadAsync(isComplete, (patience ?? Patience) + PortSpeed.TimeFor(bytes.Length));
    }

    /// <summary>Sends one command, and gives its feedback character, which must be one of those allowed.</summary>
    public async Task<char> AskAsync(string command, string allowed, TimeSpan? patience = null)
    {
        var reply = await AskAsync(command, text => text.Length > 0, patience);
        return reply is [var feedback] && allowed.Contains(feedback, StringComparison.Ordinal)
            ? feedback
            : throw Unexpected(command[..Math.Min(command.Length, 24)], reply);
    }

    /// <summary>
    /// From any state, brings the printer to a known one: idle, with no images, an empty format, the first settings,
    /// feedback on and immediate commands off. It rests on the guide's rules, and on no assumed one.
    /// </summary>
    public async Task ResetAsync()
    {
        // The first line ends a command or an error run, and the X an open format.
        var status = await AskForAsync("<CR>X<CR><STX>A<STX>H<SOH>A", Status());
        var undo =
            (status[ReplyShapes.BatchFlag] == 'Y' ? "<SOH>C" : "")
            + (status[ReplyShapes.PauseFlag] == 'Y' ? "<SOH>B" : "");
        await AskForAsync($"{undo}{KnownSettings}<STX>a<STX>WG", EmptyDirectory());
        await SendAsync(ToBytes("<SOH>D"));
    }

    /// <summary>A new roll is reported once. A feed to the cut takes that report, and uses no label.</summary>
    public async Task RequireReadyAsync()
    {
        if (await AskAsync("<STX>c", "JF", PrintPatience) == 'F')
        {
            await AskAsync("<STX>c", "J", PrintPatience);
        }
    }

    public async Task<Stock> ReadRollAsync()
    {
        var reply = await AskAsync("<STX>V", text => text is "E" or { Length: > 2 * Stock.CellBytes });
        return
            reply.Length > 2 * Stock.CellBytes
            && reply[..^1] is var hex
            && hex.Length == 2 * Stock.CellBytes
            && hex.All(char.IsAsciiHexDigit)
            ? new Stock($"cell:{hex}", Convert.FromHexString(hex))
            : throw Unexpected("<STX>V", reply);
    }

    [GeneratedRegex("[YN]{8}\r")]
    private static partial Regex Status();

    [GeneratedRegex(@"MEM [0-9A-F]+\r.\z")]
    private static partial Regex EmptyDirectory();

    private void Note(PrinterEvent happened)
    {
        if (happened is BytesReceived(_, var bytes) && unread.Length < MostUnreadBytes)
        {
            unread += Encoding.Latin1.GetString(bytes);
        }
    }

    private PrinterStoppedException Stopped(string reason) =>
        new(link.Failure is { } failure ? $"the connection ended ({failure})" : reason);

    // The first try may have gone into the rest of an image.
    private async Task<string> AskForAsync(string commands, Regex wanted)
    {
        for (var tries = 0; tries < 2; tries++)
        {
            if (wanted.Match(await AskAsync(commands, wanted.IsMatch)) is { Success: true } found)
            {
                return found.Value;
            }
        }

        throw new PrinterStoppedException("the printer does not answer");
    }
}
