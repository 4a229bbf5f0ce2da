using System.CommandLine;
using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Cli.Commands;

internal sealed class SendCommand : Subcommand
{
    private const string MayStillPrint = "What was sent may still print, and its replies may reach the next program.";

    private readonly Argument<string> file = new("FILE")
    {
        Description =
            "A job file, as captured bytes, in the notation, with escapes or as a hex dump; - is standard input.",
    };
    private readonly Option<string> to = ToOption(isRequired: true);
    private readonly Option<bool> raw = RawOption();
    private readonly Option<string> timeout = TimeoutOption("Give up after so long, with exit code 1.");

    public SendCommand()
        : base("send", "Send a job file to an emulator or a real printer, and explain its replies.")
    {
        Arguments.Add(file);
        AddOptions(to, raw, timeout);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var timeLimit = ReadTimeout(parsed, timeout);
        var job = LoadJob(parsed.GetValue(file)!, parsed.GetValue(raw));
        foreach (var (offset, problem) in job.Repairs)
        {
            Terminal.Remark(job.Describe(new Diagnostic(Severity.Warning, new Position(0, offset), problem)));
        }

        using var timer = new CancellationTokenSource(timeLimit);
        var hasReply = false;
        var hasError = false;
        using var link = await TryOpenAsync(PrinterAddress.Parse(parsed.GetValue(to)!), job, timer.Token);
        if (link is null)
        {
            Terminal.Remark($"Gave up after {parsed.GetValue(timeout)} s. Nothing was sent.");
            return ExitCode.Failed;
        }

        var sender = new JobSender(link, Show) { OnLongSilence = () => RemarkOnSilence(link) };
        var result = await sender.SendAsync(job.Bytes, timer.Token);
        var undelivered = Gate.FindUndelivered(link);
        if (result.Mismatch is { } mismatch)
        {
            Explain(mismatch, isFirstReply: !hasReply, isCauseKnown: undelivered is not null);
        }

        if (result.HeldPrint is { } held)
        {
            ShowRow(CommandWords.Spell(held, null), [], "no reply");
            Terminal.Remark(
                $"{job.At(held.Start.Offset)}: the printer is paused, so this print and all after it are held; "
                    + "resume with <SOH>B, or leave out the job's own <SOH>B."
            );
        }

        if (undelivered is not null)
        {
            Terminal.Remark(Words.Sentence(undelivered));
        }

        if (result.HasTimedOut)
        {
            Terminal.Remark($"Gave up after {parsed.GetValue(timeout)} s. {MayStillPrint}");
        }
        else if (!hasReply && !result.HasFailed && undelivered is null)
        {
            Terminal.Remark(
                $"Sent {Words.Count(job.Bytes.Length, "byte")}. "
                    + "The printer said nothing, so what has printed is not known; "
                    + "start the job with <STX>a to have each command answered."
            );
        }

        return result.HasFailed || hasError || undelivered is not null ? ExitCode.Failed : ExitCode.Fine;

        void Show(ActualReply reply)
        {
            hasReply = true;
            hasError |= reply.IsError;
            var forecast = reply.Expected!;
            ShowRow(forecast.Spelling, reply.Bytes, reply.Words);

            // The emulator knows why, if it would have answered the same.
            if (forecast.Error is { Follows: null } error && reply.Bytes.SequenceEqual(forecast.ToBytes()))
            {
                Terminal.Say($"    {job.Describe(error)}");
            }
        }
    }

    private static void ShowRow(string command, byte[] reply, string words) =>
        Terminal.Say($"{command, -32}  {Notation.Shorten(reply, 80), -4}  {words}");

    /// <summary>Null if the time limit has ended first.</summary>
    private static async Task<Link?> TryOpenAsync(PrinterAddress address, Job job, CancellationToken timeLimit)
    {
        try
        {
            return await address.OpenLinkAsync(Pairing.ForJob(job.Bytes), timeLimit);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static void RemarkOnSilence(Link link)
    {
        var what = link.Pairing switch
        {
            { Unpaired.Length: > 0 } pairing => $"more replies after {Notation.Shorten(pairing.Unpaired, 80)}",
            { Awaited: { } awaited } => $"the reply to {awaited.Spelling}",
            _ when link.Waiting > 0 => $"the printer to take {Words.Count(link.Waiting, "more byte")}",
            _ => "the printer to finish with the job",
        };
        Terminal.Remark(
            $"Waiting for {what}. "
                + "The printer may be printing, paused, or serving another host; --timeout limits the wait."
        );
    }

    private static void Explain(Mismatch mismatch, bool isFirstReply, bool isCauseKnown)
    {
        if (mismatch is { Rest: [] })
        {
            ShowRow(mismatch.Awaited?.Spelling ?? "(the last command)", [], "no reply");
            var causes = isFirstReply
                ? "is off, paused or busy with an earlier job, or that an earlier host left a label format open"
                : "is paused, or was still printing";
            Terminal.Remark(
                isCauseKnown
                    ? "The replies stop here."
                    : $"The replies stop here. The likely cause is that the printer {causes}. {MayStillPrint}"
            );
            return;
        }

        ShowRow("(not paired)", mismatch.Rest, "");
        if (ActualReply.BeginsRestart(mismatch.Awaited, mismatch.Rest))
        {
            Terminal.Remark(
                "That is the version line, so the printer has restarted in mid-job. Check its power, and what printed. "
                    + "Then send only the rest, with its settings and images."
            );
            return;
        }

        if (mismatch.FitsOpenFormat)
        {
            Terminal.Remark(
                "These replies do not match the job's commands. The likely cause is that an earlier host left a label "
                    + "format open, so the job was read as part of it. Check what printed, then send the job again."
            );
            return;
        }

        var due = mismatch.Awaited is { } awaited
            ? $"{awaited.Spelling} should get {Notation.Shorten(awaited.ToBytes(), 80)}"
            : "every command has been answered";
        Terminal.Remark(
            $"The replies stop matching the job's commands here: {due}. "
                + "The likely cause is that an earlier host left the printer in another state, "
                + "or that it differs from the emulator. Check what printed, switch it off and on, and send the rest."
        );
    }
}
