using System.Buffers;
using System.CommandLine;
using TlsPcLink.Cli.Serving;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Serial;
using TlsPcLink.Emulator.Transports.Tcp;
using TlsPcLink.Web;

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

        // One thread for the TCP host and one for a batch, on top of those for the front panel.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + 2, 1);
        var folder = new LabelFolder(parsed.GetValue(output)!);
        var history = History.Bounded();
        using var log = new ServeLog();
        using var recording = parsed.GetValue(record) is { } transcript
            ? new Recording(transcript, setup, log.Logger)
            : null;
        PrinterObserver?[] observers = [log, httpAddress is null ? null : history, recording?.Recorder];
        using var device = new Device(setup, folder, TimeProvider.System, [.. observers.OfType<PrinterObserver>()]);
        using var tcpLine = new TcpLine(tcpAddress, device, mayBlock: true);
        using var ptyLine = parsed.GetValue(pty) is { } path ? new PtyLine(path, device) : null;
        using var serialLine = parsed.GetValue(serial) is { } name ? new SerialLine(name, device) : null;
        var panel = new Panel(
            device,
            history,
            Addresses.Reachable(tcpLine.EndPoint).ToString(),
            ptyLine?.Path,
            parsed.GetValue(serial)
        );
        await using var web = httpAddress is null ? null : await PanelServer.StartAsync(panel, httpAddress, secret);
        var ready = parsed.GetValue(readyFile);
        WriteReadyFile(ready, panel, web?.Url);
        recording?.Keep();
        log.Announce(
            panel,
            tcpLine.EndPoint,
            web is null ? null : web.Url + (string.IsNullOrEmpty(secret) ? "" : "/?token=..."),
            folder.Path
        );

        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var unfinished = device.Read(running => !running.IsSettled || running.Mechanism.HasBatch);
        device.Dispose();
        if (ready is not null)
        {
            FileErrors.TryDelete(ready);
        }

        log.Stopped(unfinished);
        return ExitCode.Fine;
    }

    private static void WriteReadyFile(string? path, Panel panel, string? url)
    {
        if (path is null)
        {
            return;
        }

        (string Key, string? Value)[] lines =
        [
            ("tcp", panel.Tcp),
            ("http", url),
            ("pty", panel.Pty),
            ("serial", panel.Serial),
        ];
        var contents = new ArrayBufferWriter<byte>();
        JsonText.WriteLine(contents, json =>
        {
            foreach (var (key, value) in lines.Where(line => line.Value is not null))
            {
                json.WriteString(key, value);
            }
        });
        FileErrors.Guard($"write the ready file '{path}'", "choose a path in a folder that you may write to", () =>
            FileErrors.WriteWhole(path, contents.WrittenSpan)
        );
    }
}
