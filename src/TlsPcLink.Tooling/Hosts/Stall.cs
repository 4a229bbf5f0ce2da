using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>Where the exchange with a host stands, and the likeliest reason why it does not go on.</summary>
/// <param name="Exchange">The last commands and replies.</param>
/// <param name="Cause">With its cure.</param>
/// <param name="IsAboutReply">A host is connected, and lacks a reply that it may well be waiting for.</param>
internal sealed record Stall(WireEntry[] Exchange, string Cause, bool IsAboutReply)
{
    private const int ShownEntries = 6;
    private const string MayWait = "the host may be waiting for a reply, but";

    /// <summary>The host was last told a status that shows a fault.</summary>
    public bool IsPollingStatus => ShowsFlag(Exchange.OfType<ReplyEntry>().LastOrDefault());

    /// <summary>Looks at the printer that was used last.</summary>
    public static Stall Of(PrinterPool printers)
    {
        var printer = printers.All.MaxBy(one => one.Journal.Wire.Last?.Time ?? default)!;
        var now = printer.Snapshot;
        WireEntry[] exchange = [.. printer.Journal.Wire.ToArray().TakeLast(ShownEntries)];
        var missingReply = now.IsHostListening && !IsPolling(exchange) ? FindMissingReply(now, exchange) : null;
        return new Stall(exchange, missingReply ?? FindOtherCause(now, exchange), missingReply is not null);
    }

    public IEnumerable<string> ToLines() => [.. Exchange.Select(entry => $"    {entry}"), $"Likely cause: {Cause}."];

    private static bool ShowsFlag(ReplyEntry? entry) =>
        entry is { Cause.Verb: Verb.SendStatus } && entry.Reply.Contains((byte)'Y');

    // A host that asks again and again has not been waiting for any one reply.
    private static bool IsPolling(WireEntry[] exchange)
    {
        var commands = exchange.OfType<CommandEntry>().Select(entry => entry.Command).ToList();
        return commands.TrueForAll(command => command.IsQuestion)
            && commands.CountBy(command => command.Verb).Any(verb => verb.Value > 1)
            && exchange.Any(entry => entry is ReplyEntry);
    }

    private static string? FindMissingReply(Snapshot now, WireEntry[] exchange)
    {
        var printer = now.Printer;
        if (printer.IsSwitchedOff)
        {
            return $"{MayWait} the printer is switched off; give each read a timeout";
        }

        if (now.ConnectionsWaiting > 0 || printer.Batch is not null)
        {
            return null;
        }

        return exchange.LastOrDefault(entry => entry is not DiagnosticEntry) switch
        {
            CommandEntry { Command.Verb: Verb.IgnoredImmediate } =>
                $"{MayWait} immediate commands are off; send <STX>H",
            ReplyEntry { Cause.Verb: Verb.Panel } =>
                $"{MayWait} the printer has restarted, sent its version line and turned feedback off; "
                    + "send <STX>a and the job again",
            CommandEntry { Command.Verb: Verb.FeedbackOn or Verb.Extended } last =>
                $"{MayWait} {last.Bytes} is never answered; do not read after it",
            CommandEntry when !printer.IsFeedbackOn => $"{MayWait} feedback is off; send <STX>a",
            _ => null,
        };
    }

    private static string FindOtherCause(Snapshot now, WireEntry[] exchange)
    {
        var lastReply = exchange.OfType<ReplyEntry>().LastOrDefault();
        return now switch
        {
            _ when exchange.Length == 0 => "the host has sent nothing so far, so it is idle or prints somewhere else",
            { Printer: { Status.IsPaused: true, Batch: not null } } => "a print is paused; resume it with <SOH>B",
            { Printer.Batch: not null } => "the printer is still printing; allow more time",
            { ConnectionsWaiting: > 0 } =>
                "one connection keeps the printer while another waits; close each when its job is done",
            { IsHostListening: false } =>
                "the host has closed its connection, so it waits for something other than the printer",
            _ when lastReply is { IsError: true } => "the host may be waiting for success, "
                + $"but the printer has answered {lastReply.Bytes} ({lastReply.Words}); "
                + "take any feedback character as the end of a command",
            _ when ShowsFlag(lastReply) => "the host may be waiting for a status flag to clear, "
                + "but the flags change only at a print or a feed; print again",
            _ when IsPolling(exchange) => "the host only polls the printer, so it is idle, "
                + "or waits for a change that will not come; make it stop and disconnect when its work is done",
            { Printer.IsFeedbackOn: false } =>
                "the host may be waiting for a feedback character after the data, but feedback is off; send <STX>a",
            _ when now.LabelsPrinted > 0 => "every command has its reply, so the host is idle or waits for more, "
                + "such as a line end; for a host that never ends, give --until-quiet",
            _ => "every command has its reply, so the host is idle, "
                + "or waits for a line end, which feedback characters lack",
        };
    }
}
