using System.CommandLine;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Cli.Commands;

internal sealed class SendCommand : Subcommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A job file, as captured bytes or in the notation; - is standard input.",
    };
    private readonly Option<string> to = ToOption(isRequired: true);
    private readonly Option<bool> raw = RawOption();

    public SendCommand()
        : base("send", "Send a job file to an emulator or a real printer, and explain its replies.")
    {
        Arguments.Add(file);
        AddOptions(to, raw);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var job = JobFile.Load(parsed.GetValue(file)!, parsed.GetValue(raw));
        foreach (var (offset, problem) in job.Repairs)
        {
            Terminal.Remark(job.Describe(new Diagnostic(Severity.Warning, new Position(0, offset), problem)));
        }

        using var printer = new RemotePrinter(parsed.GetValue(to)!);
        var replies = await JobSender.SendAsync(job.Bytes, printer, CancellationToken.None);
        foreach (var reply in replies)
        {
            var command = reply.Forecast is { } answer ? answer.Spelling : "(no command)";
            Terminal.Say($"{command, -32}  {Notation.Shorten(reply.Bytes, 80), -4}  {reply.Words}");

            // The emulator knows why, if it would have answered the same.
            if (reply.Forecast is { Error: { } error } && reply.Bytes.SequenceEqual(reply.Forecast.Bytes))
            {
                Terminal.Say($"    {job.Describe(error)}");
            }
        }

        if (replies.Count == 0)
        {
            Terminal.Remark(
                $"Sent {Terminal.Count(job.Bytes.Length, "byte")}. The printer said nothing; start the job with <STX>a to have each command answered."
            );
        }

        return replies.Exists(reply => reply.IsError) ? ExitCode.Failed : ExitCode.Fine;
    }
}
