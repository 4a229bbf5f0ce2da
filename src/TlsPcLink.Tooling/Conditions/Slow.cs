using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>
/// The printer takes its real time, answers a byte at a time, and needs its serial port set up rightly.
/// </summary>
internal sealed class Slow() : Condition("slow")
{
    // The guide gives no size, so a small one is assumed. A model file's own size counts instead.
    private const int BufferBytes = 256;

    // For the first labels with their images, and for the longest wait.
    private static readonly TimeSpan MostTimeForLabels = 3 * SlowTiming.MostWait;

    public override HostPlan ApplyTo(HostPlan plan, HostRun baseline)
    {
        var journal = baseline.Main.Journal;
        var model = plan.Printer.Model;
        var isBufferKnown = model.ReceiveBufferBytes != PrinterModel.Default.ReceiveBufferBytes;
        var mostTime = MostTimeForLabels + PortSpeed.TimeFor(journal.ReplyBytesEver);
        var printerTime = journal.RealTimes.Total < mostTime ? journal.RealTimes.Total : mostTime;
        return plan with
        {
            TimeLimit = plan.TimeLimit + printerTime,
            Printer = plan.Printer with
            {
                Slow = new SlowTiming(journal.RealTimes.LongestWait),
                Model = isBufferKnown ? model : model with { ReceiveBufferBytes = BufferBytes },
            },
        };
    }

    public override IEnumerable<string> Limits(HostRun baseline)
    {
        var longest = baseline.Main.Journal.RealTimes.LongestWait;
        if (longest > SlowTiming.MostWait && !baseline.Plan.Printer.RealTiming)
        {
            yield return $"The job's longest wait takes {Words.SecondsAtMost(longest)} on the printer. "
                + $"Only {Words.Seconds(SlowTiming.MostWait)} of it were tried, so check the host's timeout yourself.";
        }
    }

    public override Diagnosis Diagnose(HostRun run, HostRun baseline)
    {
        var journal = run.Main.Journal;
        var longest = Words.SecondsAtMost(baseline.Main.Journal.RealTimes.LongestWait);
        var waitLonger = $"Wait longer for each reply. The longest wait of this job is {longest}.";
        if (run.Main.BytesDiscardedBy(DiscardCause.WrongSettings) > 0)
        {
            var warning = run.Main.FindDiagnostic(DiagnosticCodes.LineSettings)!;
            return new($"Nothing got through, because {warning.Message}.", "Set the port to 9600 baud, 8N1.");
        }

        if (run.Main.BytesDiscardedBy(DiscardCause.Overrun) is > 0 and var lost)
        {
            return new(
                "It went on sending while the printer's buffer was full, "
                    + $"so {Words.Count(lost, "byte was", "bytes were")} lost.",
                "Set RTS/CTS flow control on the port, or wait for each print's answer before sending more."
            );
        }

        if (!journal.HasInput)
        {
            return new(
                "It sent nothing. It may need carrier detect, which the printer's cable does not connect.",
                "Ignore carrier detect. DSR tells whether the printer is on."
            );
        }

        var lastData = DataOfLastCommand(journal.Wire.ToArray());
        if (lastData is not null && ShowsBatch(lastData))
        {
            return new(
                "It stopped while its last poll still showed a batch in progress.",
                $"Poll for longer, and read each reply up to its CR. The longest wait of this job is {longest}."
            );
        }

        if (journal.AbandonedWait is var (waited, takes))
        {
            return new(
                $"It waited {Words.RoughSeconds(waited)} for a reply that takes {Words.SecondsAtMost(takes)}.",
                waitLonger
            );
        }

        return lastData is null
            ? new(
                "The printer took its real time, and sent its replies a byte at a time.",
                $"{waitLonger} Read until each reply is whole."
            )
            : new(
                $"Its last reply has {lastData.Reply.Length} bytes, which come one at a time. "
                    + "It may have read only the first.",
                "Read until a reply is whole: up to its CR, or to its length."
            );
    }

    /// <summary>Null unless the host's last command was answered with data.</summary>
    private static ReplyEntry? DataOfLastCommand(WireEntry[] wire)
    {
        var last = wire.OfType<CommandEntry>().LastOrDefault()?.Command;
        return wire.OfType<ReplyEntry>().LastOrDefault(entry => entry.Cause == last && entry.Reply.Length > 1);
    }

    private static bool ShowsBatch(ReplyEntry entry) =>
        entry.Cause.Verb switch
        {
            Verb.SendStatus => entry.Reply is [_, _, _, (byte)'Y', ..],
            Verb.SendBatchQuantity => !entry.Reply.AsSpan().StartsWith("0000"u8),
            _ => false,
        };
}
