using System.Globalization;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>A limit of the printer. If it was not reached, it is at least this.</summary>
internal readonly record struct Bound<T>(T Value, bool IsReached = true);

/// <summary>Measures what replies and their timing show. Each method starts and ends with a known state.</summary>
internal sealed class Measurer(Dialogue printer)
{
    // The most that a model file can hold, apart from the timeout, which must be waited for.
    private const int MostSideDots = 8_192;
    private const int MostFields = 2_000;
    private const int RecordsAtOnce = 50;

    private static readonly TimeSpan LongestTimeout = TimeSpan.FromSeconds(60);

    private TimeSpan roundTrip = TimeSpan.MaxValue;

    /// <summary>Input takes the time of 9600 baud. If not, this is an emulator with instant timing.</summary>
    public bool IsPaced { get; private set; }

    public async Task<string> ReadVersionAsync()
    {
        var reply = await printer.AskAsync("<STX>v", text => text is [.., '\r', _]);
        return reply is [_, .., '\r', '0'] ? reply[..^2] : throw Dialogue.Unexpected("<STX>v", reply);
    }

    public async Task<int> MeasureMemoryAsync()
    {
        var reply = await printer.AskAsync("<STX>WG", text => text is [.., '\r', _]);
        return
            reply is ['M', 'E', 'M', ' ', .. var hex, '\r', '0']
            && int.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var free)
            ? free
            : throw Dialogue.Unexpected("<STX>WG", reply);
    }

    /// <summary>Type U can put its one row far down, so a tall image takes only a few bytes.</summary>
    public async Task<Bound<int>> MeasureImageSideAsync()
    {
        var fits = 0;
        var tooTall = MostSideDots + 2;
        while (tooTall - fits > 1)
        {
            var height = (fits + tooTall) / 2;
            var row = $"{(height - 1) & 0xFF:X2}{(height - 1) >> 8:X2}";
            if (await printer.AskAsync($"<STX>IAUTALL<CR>59{row}8001FFFFFF<CR>", "03") == '0')
            {
                fits = height;
                await printer.AskAsync("<STX>Q", "0");
            }
            else
            {
                tooTall = height;
            }
        }

        return fits < 8
            ? throw new PrinterStoppedException("the printer stores not even the smallest image")
            : new Bound<int>(Math.Min(fits, MostSideDots), IsReached: fits <= MostSideDots);
    }

    public async Task<Bound<int>> MeasureFieldsAsync()
    {
        var records = string.Concat(Enumerable.Repeat("190000100000000.<CR>", RecordsAtOnce));
        var stored = 0;
        var replies = "";
        await printer.AskAsync("<STX>L", "0");
        while (stored <= MostFields && replies.All(reply => reply == '0'))
        {
            var start = printer.Now;
            replies = await printer.AskAsync(records, text => text.Length >= RecordsAtOnce);
            if (replies.Length != RecordsAtOnce || !replies.TrimStart('0').All(reply => reply is 'I' or '3'))
            {
                throw Dialogue.Unexpected("a record", replies.TrimStart('0'));
            }

            stored += replies.Count(reply => reply == '0');
            IsPaced = printer.Now - start > PortSpeed.TimeFor(Dialogue.ToBytes(records).Length) * 0.8;
        }

        await printer.ResetAsync();
        return stored == 0
            ? throw new PrinterStoppedException("the printer stores not even one field")
            : new Bound<int>(Math.Min(stored, MostFields), IsReached: stored <= MostFields);
    }

    public async Task<Bound<TimeSpan>> MeasureTimeoutAsync()
    {
        await MeasureRoundTripAsync();
        var start = printer.Now;
        var reply = await printer.AskAsync("<STX>E", text => text.Length > 0, LongestTimeout);
        if (reply == "1")
        {
            return new Bound<TimeSpan>(printer.Now - start - roundTrip);
        }

        // A printer that still takes the rest of the command has been waiting, and is not dead.
        return reply == "" && await printer.AskAsync("0001", "0") == '0'
            ? new Bound<TimeSpan>(LongestTimeout, IsReached: false)
            : throw Dialogue.Unexpected("half a command", reply);
    }

    /// <summary>Sends the commands of a label one by one, prints it, and gives how long the printing took.</summary>
    public async Task<TimeSpan> PrintAsync(IEnumerable<string> commands)
    {
        foreach (var command in commands)
        {
            await printer.AskAsync(command, "0");
        }

        var start = printer.Now;
        await printer.AskAsync("<STX>G", "C", Dialogue.PrintPatience);
        return printer.Now - start - roundTrip;
    }

    private async Task MeasureRoundTripAsync()
    {
        for (var i = 0; i < 3; i++)
        {
            var start = printer.Now;
            await printer.AskAsync("<STX>n", "0");
            roundTrip = printer.Now - start < roundTrip ? printer.Now - start : roundTrip;
        }
    }
}
