using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using TlsPcLink.Cli.Serving;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Printers;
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
    private readonly Option<string> rfc2217 = new("--rfc2217")
    {
        HelpName = "[HOST:]PORT",
        Description = "Offer the printer as a serial port over TCP, for COM redirectors.",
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
    private readonly Option<string> forward = new("--forward")
    {
        HelpName = "ADDRESS",
        Description =
            "Pass the hosts through to a real printer on a serial port, at HOST:PORT or at rfc2217://HOST:PORT.",
    };

    private readonly Option<string> record = RecordOption();
    private readonly SetupOptions printer = new();
    private readonly Argument<string[]> host = HostArgument(ArgumentArity.ZeroOrMore);

    public ServeCommand()
        : base("serve", "Run the printer until Ctrl+C, or for as long as a host program runs.")
    {
        Arguments.Add(host);
        AddOptions([
            tcp,
            pty,
            serial,
            rfc2217,
            http,
            noHttp,
            token,
            output,
            readyFile,
            record,
            forward,
            .. printer.All,
        ]);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = StopSignal.Listen();
        var command = ReadHostCommand(parsed);
        var setup = printer.Read(parsed);
        var tcpAddress = ReadAddress(parsed, tcp)!;
        var rfc2217Address = ReadAddress(parsed, rfc2217);
        var httpAddress = parsed.GetValue(noHttp) ? null : ReadAddress(parsed, http);
        var secret = parsed.GetValue(token) ?? Environment.GetEnvironmentVariable(Guard.TokenVariable);

        using var log = new ServeLog();
        var transcript = parsed.GetValue(record);
        using var recording = transcript is null ? null : new Recording(transcript, setup, log.RecordingFailed);
        var journal = new Journal(httpAddress is null ? Retention.LastLabel : Retention.Server);
        var basis = new EmulatorSetup(setup) { OutputFolder = ReadFolder(parsed, output), Journal = journal };
        using var emulator = new PrinterEmulator(WithSinks(parsed, basis, log, recording?.Recorder));
        UncertainList.Load(emulator.OutputFolder!, journal);
        OpenPorts(parsed, emulator, tcpAddress, rfc2217Address);
        RefuseForwardingToItself(emulator);
        if (command.Length > 0)
        {
            HostProcess.OpenMissingPorts(emulator);
        }

        using var keeper = TerminalKeeper.TryStart(emulator.Ports.Pty);
        using var printers = new PrinterPool(emulator)
        {
            Prepare = (id, name, made) =>
                new EmulatorSetup(made)
                {
                    Journal = new Journal(Retention.Server),
                    Sinks = [log.OfPrinter(name ?? id)],
                },
        };
        await using var web = httpAddress is null ? null : await WebServer.StartAsync(printers, httpAddress, secret);
        var preload = emulator.Ports.Pty is null ? null : Preload.Find();
        using var ready = parsed.GetValue(readyFile) is { } file
            ? new ReadyFile(file, emulator.Ports, preload?.Path)
            : null;
        using var hostProcess = command.Length == 0 ? null : new HostProcess(command, emulator, log.Warn);
        if (recording is not null)
        {
            recording.Keep();
            log.RecordingStarted(transcript!, recording.MovedAside);
        }

        log.Announce(emulator, needsToken: !string.IsNullOrEmpty(secret), hostProcess is null ? preload : null);
        var forwarding = emulator.ForwardAsync();
        using var watch = new SilenceWatch(printers, TimeProvider.System, log.NoteSilence);
        var running = hostProcess?.WaitAsync(printers, stop.Token) ?? Task.Delay(Timeout.Infinite, stop.Token);
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (hostProcess is not null && running.IsCanceled)
        {
            await hostProcess.StopAsync();
        }

        printers.Dispose();
        emulator.Dispose();
        await forwarding;
        log.NoteStop(emulator.Snapshot, emulator.Forwarding);
        var exitCode = hostProcess?.ExitCode ?? ExitCode.Fine;
        var hasLostBytes = emulator.Forwarding is { } state && state.HeldBytes + state.LostBytes > 0;
        return hostProcess is not null && exitCode == ExitCode.Fine && hasLostBytes ? ExitCode.Failed : exitCode;
    }

    private static ListenAddress? ReadAddress(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Addresses.ToListenOn(text, option.Name) : null;

    private static void RefuseForwardingToItself(PrinterEmulator emulator)
    {
        if (emulator.ForwardsTo is not var (address, endPoint, _))
        {
            return;
        }

        var ports = emulator.Ports;
        var isOwn = endPoint is var (machine, port)
            ? ports.Tcp.Concat(ports.Rfc2217).Any(own => own.Port == port && IsThisMachine(machine, own.Address))
            : new[] { ports.Pty, ports.Serial }.Any(own =>
                own is not null && Path.GetFullPath(own) == Path.GetFullPath(address)
            );
        if (isOwn)
        {
            throw new SetupException(
                $"--forward {address} is this emulator's own port; give the real printer's address."
            );
        }

        static bool IsThisMachine(string machine, IPAddress own) =>
            machine == "localhost"
            || (IPAddress.TryParse(machine, out var named) && Addresses.Reachable(new(own, 0)).Address.Equals(named));
    }

    private EmulatorSetup WithSinks(ParseResult parsed, EmulatorSetup setup, ServeLog log, IEventSink? recorder)
    {
        if (parsed.GetValue(forward) is not { } address)
        {
            return setup with { Sinks = recorder is null ? [log] : [log, recorder] };
        }

        if (setup.Printer is not { Faults: [], Mending: null, Labels: null })
        {
            throw new SetupException(
                "With --forward the real printer has the faults and the roll; leave out --fault, --mend and --labels."
            );
        }

        return setup with
        {
            ForwardsTo = address,
            Tape = recorder,
            Sinks = [log, new UncertainList(setup.OutputFolder!, log.Warn)],
        };
    }

    /// <summary>Only what follows <c>--</c> is a program. A stray word before it is a mistake.</summary>
    private string[] ReadHostCommand(ParseResult parsed)
    {
        var words = parsed.GetValue(host) ?? [];
        var afterDashes = parsed.Tokens.SkipWhile(word => word.Type != TokenType.DoubleDash).Skip(1).Count();
        return words.Length > afterDashes
            ? throw new SetupException($"Unknown command or option '{words[0]}'; see tlspclink serve --help.")
            : words;
    }

    private void OpenPorts(
        ParseResult parsed,
        PrinterEmulator emulator,
        ListenAddress tcpAddress,
        ListenAddress? rfc2217Address
    )
    {
        emulator.OpenTcpPort(tcpAddress);
        if (rfc2217Address is not null)
        {
            emulator.OpenRfc2217Port(rfc2217Address);
        }

        if (parsed.GetValue(pty) is { } path)
        {
            emulator.OpenPty(path);
        }

        if (parsed.GetValue(serial) is { } name)
        {
            emulator.OpenSerialPort(name);
        }
    }
}
