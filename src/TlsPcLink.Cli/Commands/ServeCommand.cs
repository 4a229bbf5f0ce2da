using System.CommandLine;
using TlsPcLink.Cli.Serving;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Serving;
using TlsPcLink.Web;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Cli.Commands;

internal sealed class ServeCommand : Subcommand
{
    private readonly Option<string> tcp = new("--tcp")
    {
        HelpName = "[HOST:]PORT",
        Description = "Where hosts connect. 0 picks a free port.",
        DefaultValueFactory = _ => "9100",
    };
    private readonly Option<string> pty = new("--pty")
    {
        HelpName = "PATH",
        Description = "Create a virtual COM port here (Linux and macOS).",
    };
    private readonly Option<string> serial = new("--serial")
    {
        HelpName = "NAME",
        Description = "Listen on an existing serial port.",
    };
    private readonly Option<string> http = new("--http")
    {
        HelpName = "[HOST:]PORT",
        Description = "Where the front panel and its API are.",
        DefaultValueFactory = _ => "9180",
    };
    private readonly Option<bool> noHttp = new("--no-http") { Description = "No front panel and no API." };
    private readonly Option<string> token = new("--token")
    {
        HelpName = "SECRET",
        Description = $"Require this for HTTP; needed off loopback. Default: {Guard.TokenVariable}.",
    };
    private readonly Option<string> output = OutOption();
    private readonly Option<string> readyFile = new("--ready-file")
    {
        HelpName = "FILE",
        Description = "Write the addresses here, as JSON, once everything listens.",
    };
    private readonly Option<string> record = new("--record")
    {
        HelpName = "FILE",
        Description = "Write a transcript of both directions.",
    };
    private readonly SetupOptions printer = new();

    public ServeCommand()
        : base("serve", "Run the printer until Ctrl+C.") =>
        AddOptions([tcp, pty, serial, http, noHttp, token, output, readyFile, record, .. printer.All]);

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var setup = printer.Read(parsed);
        var tcpAddress = Addresses.ToListenOn(parsed.GetValue(tcp)!, tcp.Name);
        var httpAddress = parsed.GetValue(noHttp) ? null : Addresses.ToListenOn(parsed.GetValue(http)!, http.Name);
        var secret = parsed.GetValue(token) ?? Environment.GetEnvironmentVariable(Guard.TokenVariable);

        using var log = new ServeLog();
        var transcript = parsed.GetValue(record);
        using var recording = transcript is null ? null : new Recording(transcript, setup, log.RecordingFailed);
        using var emulator = new PrinterEmulator(
            new EmulatorSetup(setup)
            {
                OutputFolder = parsed.GetValue(output),
                History = httpAddress is null ? History.OfLastLabel() : History.Bounded(),
                Observers = recording is null ? [log] : [log, recording.Recorder],
            }
        );
        emulator.OpenTcpPort(tcpAddress, tcp.Name);
        if (parsed.GetValue(pty) is { } path)
        {
            emulator.OpenVirtualPort(path);
        }

        if (parsed.GetValue(serial) is { } name)
        {
            emulator.OpenSerialPort(name);
        }

        await using var web = httpAddress is null ? null : await WebServer.StartAsync(emulator, httpAddress, secret);
        using var ready = parsed.GetValue(readyFile) is { } file ? new ReadyFile(file, emulator.Lines, web?.Url) : null;
        if (recording is not null)
        {
            recording.Keep();
            log.RecordingStarted(transcript!, recording.MovedAside);
        }

        log.Announce(emulator, web?.Url, needsToken: !string.IsNullOrEmpty(secret));
        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        emulator.Dispose();
        log.Stopped(emulator.Snapshot.Printer);
        return ExitCode.Fine;
    }
}
