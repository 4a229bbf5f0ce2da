using System.CommandLine;
using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Replies;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Cli.Commands;

internal sealed class SendCommand : Subcommand
{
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
        using var printer = new RemotePrinter(parsed.GetValue(to)!);
        var sender = new JobSender(job.Bytes, printer, Show) { OnLongSilence = RemarkOnSilence };

        var result = await sender.SendAsync(timer.Token);
        if (result.Mismatch is { } mismatch)
        {
            Explain(mismatch, isFirstReply: !hasReply);
        }

        if (result.HeldPrint is { } held)
        {
            ShowRow(CommandWords.Spell(held, null), [], "no reply");
            Terminal.Remark(
                $"{job.At(held.Start.Offset)}: the printer is paused, so this print and all after it are held; "
                    + "resume with <SOH>B, or leave out the job's own <SOH>B."
            );
        }

        if (result.HasTimedOut)
        {
            Terminal.Remark($"Gave up after {parsed.GetValue(timeout)} s. What was sent may still print.");
        }
        else if (!hasReply && !result.HasFailed)
        {
            Terminal.Remark(
                $"Sent {Words.Count(job.Bytes.Length, "byte")}. The printer said nothing; "
                    + "start the job with <STX>a to have each command answered."
            );
        }

        return result.HasFailed || hasError ? ExitCode.Failed : ExitCode.Fine;

        void Show(Reply reply)
        {
            hasReply = true;
            hasError |= reply.IsError;
            var forecast = reply.Forecast!;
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

    private static void RemarkOnSilence(Answer? awaited, byte[] unpaired)
    {
        var what =
            unpaired.Length > 0
                ? $"more replies after {Notation.Shorten(unpaired, 80)}"
                : $"the reply to {awaited?.Spelling}";
        if (awaited is null)
        {
            what = "the printer to finish with the job";
        }

        Terminal.Remark(
            $"Waiting for {what}. "
                + "The printer may be printing, paused, or serving another host; --timeout limits the wait."
        );
    }

    private static void Explain(Mismatch mismatch, bool isFirstReply)
    {
        if (mismatch is { Rest: [], Awaited: { } unanswered })
        {
            ShowRow(unanswered.Spelling, [], "no reply");
            var causes = isFirstReply
                ? "is off, paused or serving another host, or that an earlier host left a label format open"
                : "is paused, or was still printing";
            Terminal.Remark($"The replies stop here. The likely cause is that the printer {causes}.");
            return;
        }

        ShowRow("(not paired)", mismatch.Rest, "");
        if (Reply.BeginsRestart(mismatch.Awaited, mismatch.Rest))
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
