using System.Net;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Forwarding;
using TlsPcLink.Emulator.Runtime.Loop;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Emulator.Transports.Memory;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Rfc2217;
using TlsPcLink.Emulator.Transports.Serial;
using TlsPcLink.Emulator.Transports.Tcp;
using TlsPcLink.Rendering;

namespace TlsPcLink;

/// <summary>
/// A running TLS PC Link. Printers share nothing, so tests can run in parallel, and every member may be called from any
/// thread. It serves one connection at a time; others wait their turn.
/// </summary>
public sealed partial class PrinterEmulator : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<IPort> ports = [];
    private readonly PrinterLoop loop;
    private readonly ForwardedPrinter? forwarded;
    private readonly bool hasCookedPort;

    internal PrinterEmulator(EmulatorSetup setup)
    {
        NativeSkia.RequireForFontsOf(setup.Printer.Model);
        ForwardsTo = setup.ForwardsTo is { } address ? PrinterAddress.Parse(address) : null;
        var follower = ForwardsTo is null ? null : new Follower(setup.Printer.Model);

        // A follower must be ahead of the real printer, whose speed it does not know.
        Setup = follower is null ? setup.Printer : setup.Printer with { RealTiming = false };
        Journal = setup.Journal;
        hasCookedPort = setup.HasCookedPort;
        var folder = setup.OutputFolder is { } path ? new LabelFolder(path) : null;
        OutputFolder = folder?.FullPath;
        Earlier = folder?.Earlier ?? EarlierLabels.None;
        var store = (ILabelStore?)folder ?? new NumberingStore();
        if (follower is null)
        {
            loop = new PrinterLoop(Setup, store, PrinterClock.For(Setup, setup.Time), Journal, setup.Sinks);
            return;
        }

        var clock = new SystemClock();
        var link = new Link(ForwardsTo!.Text, clock, Pairing.FromAnyState(Setup)) { Tape = setup.Tape };
        loop = new PrinterLoop(
            Setup,
            store,
            PrinterClock.For(Setup, Follower.Time),
            Journal,
            setup.Sinks,
            follower.Before
        );
        forwarded = new ForwardedPrinter(link, clock, loop, follower);
    }

    /// <summary>
    /// The port on 127.0.0.1, which listens from the start. It listens on ::1 too, where there is one.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="PrinterOptions.TcpPort"/> was null.</exception>
    public IPEndPoint TcpEndPoint =>
        Ports.Tcp is [var first, ..]
            ? first
            : throw new InvalidOperationException("This printer has no TCP port; set TcpPort to 0 or to a port.");

    /// <summary>Every label so far, oldest first.</summary>
    public IReadOnlyList<PrintedLabel> Labels => Journal.Labels.ToArray();

    /// <summary>Every strip of continuous media that has been fed to the cut, oldest first.</summary>
    public IReadOnlyList<PrintedStrip> Strips => Journal.Strips.ToArray();

    /// <summary>The last 1,000 errors and the last 1,000 warnings, oldest first.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Journal.Diagnostics;

    /// <summary>How many older errors and warnings <see cref="Diagnostics"/> lacks.</summary>
    public long OmittedDiagnostics => Journal.OmittedDiagnostics;

    /// <summary>
    /// What the printer sent to all hosts, one character for each byte (Latin-1). At least the last 1 MiB is kept.
    /// </summary>
    public string Replies => Journal.Replies();

    /// <summary>
    /// The latest commands, replies and diagnostics in words, for a person to read. Its form may change.
    /// </summary>
    public string Transcript => string.Join('\n', Journal.Wire.ToArray().Select(entry => entry.ToString()));

    /// <summary>What <c>&lt;SOH&gt;A</c> would return now. Reading it sends nothing.</summary>
    public PrinterStatus Status => Snapshot.Printer.Status;

    internal PrinterSetup Setup { get; }

    internal Journal Journal { get; }

    internal Snapshot Snapshot => loop.Snapshot;

    internal PortAddresses Ports { get; private set; } = new();

    /// <summary>The full path.</summary>
    internal string? OutputFolder { get; }

    internal EarlierLabels Earlier { get; private set; }

    internal CancellationToken Stopping => loop.Stopping;

    /// <summary>Null unless hosts are passed through to a real printer.</summary>
    internal PrinterAddress? ForwardsTo { get; }

    /// <inheritdoc cref="ForwardsTo"/>
    internal ForwardingState? Forwarding => forwarded?.State;

    /// <summary>The emulated or the real printer has work in hand.</summary>
    internal bool IsAtWork => Snapshot.Printer.IsAtWork || Snapshot.IsBehind || forwarded?.IsAtWork == true;

    private IPrinterEnd End => forwarded ?? (IPrinterEnd)loop;

    /// <summary>Starts a printer in its power-up state.</summary>
    /// <exception cref="SetupException">An option cannot be used.</exception>
    public static PrinterEmulator Start(PrinterOptions? options = null)
    {
        options ??= new();
        var address = options.ToTcpAddress();
        var setup = new EmulatorSetup(options.ToSetup())
        {
            OutputFolder = options.OutputFolder,
            Time = options.TimeProvider,
        };
        var printer = new PrinterEmulator(setup);
        try
        {
            if (address is not null)
            {
                printer.OpenTcpPort(address);
            }

            return printer;
        }
        catch (SetupException)
        {
            printer.Dispose();
            throw;
        }
    }

    /// <summary>Prints a job in the readable notation, such as <c>&lt;STX&gt;L</c>, on a fresh printer.</summary>
    /// <exception cref="SetupException">
    /// An option cannot be used, or the job has a character that the printer lacks.
    /// </exception>
    public static RenderResult Render(string job, PrinterOptions? options = null) =>
        Render(JobFile.FromText(job), options);

    /// <summary>Prints exactly these bytes on a fresh printer.</summary>
    /// <exception cref="SetupException">An option cannot be used.</exception>
    public static RenderResult RenderBytes(ReadOnlySpan<byte> job, PrinterOptions? options = null) =>
        Render(Job.Raw("job", job.ToArray()), options);

    /// <summary>Prints a job file on a fresh printer, reading it as <c>tlspclink render</c> does.</summary>
    /// <exception cref="SetupException">An option or the file cannot be used.</exception>
    public static RenderResult RenderFile(string path, PrinterOptions? options = null) =>
        Render(JobFile.Load(path, raw: false), options);

    /// <summary>
    /// Connects a host in memory. It keeps its turn until the stream is disposed; what it wrote still prints then.
    /// </summary>
    public Stream Connect() => StreamTransport.Open(End);

    /// <summary>
    /// Creates a virtual COM port (Linux and macOS) and gives the path to open. It goes away with the printer. On
    /// Linux, a <c>SerialPort</c> in this process gets its modem lines too.
    /// </summary>
    /// <param name="path">Where to put the link. By default, in the temporary folder.</param>
    /// <exception cref="SetupException">This is Windows, or something else is at the path.</exception>
    public string OpenVirtualPort(string? path = null)
    {
        ModemLibrary.TryAttach();
        return OpenPty(path);
    }

    /// <summary>The same, for hosts in other processes only.</summary>
    internal string OpenPty(string? path = null)
    {
        lock (gate)
        {
            var port = Open(() => new VirtualPort(path ?? VirtualPort.TemporaryPath(), End, isRaw: !hasCookedPort));
            Ports = Ports with { Pty = port.Path };
            return port.Path;
        }
    }

    /// <summary>Stops the printer and closes its ports. Labels, replies and diagnostics stay readable.</summary>
    public void Dispose()
    {
        loop.Dispose();
        lock (gate)
        {
            ports.ForEach(port => port.Dispose());
            ports.Clear();
        }
    }

    internal void OpenTcpPort(ListenAddress address)
    {
        lock (gate)
        {
            Ports = Ports with { Tcp = Listen(address, TcpProtocol.Plain) };
        }
    }

    internal void OpenRfc2217Port(ListenAddress address)
    {
        lock (gate)
        {
            Ports = Ports with { Rfc2217 = Listen(address, Rfc2217Transport.Protocol(End)) };
        }
    }

    /// <summary>Connects to the real printer, if there is one to forward to. The task ends once it is let go.</summary>
    internal Task ForwardAsync() => forwarded?.RunAsync(ForwardsTo!.OpenAsync) ?? Task.CompletedTask;

    internal void NotePanel(string? url)
    {
        lock (gate)
        {
            Ports = Ports with { Http = url };
        }
    }

    internal void OpenSerialPort(string name)
    {
        lock (gate)
        {
            Open(() => new CablePort(name, End));
            Ports = Ports with { Serial = name };
        }
    }

    private static RenderResult Render(Job job, PrinterOptions? options)
    {
        options ??= new();
        var journal = new Journal(Retention.Library);
        new JobRunner(options.OutputFolder).Run(job, options.ToSetup(job), journal);
        return new RenderResult(journal);
    }

    private IReadOnlyList<IPEndPoint> Listen(ListenAddress address, TcpProtocol protocol) =>
        Open(() => new TcpPort(address, protocol, End) { PanelUrl = () => Ports.Http }).EndPoints;

    private IPort[] OpenPorts()
    {
        lock (gate)
        {
            return [.. ports];
        }
    }

    private T Open<T>(Func<T> open)
        where T : IPort
    {
        ObjectDisposedException.ThrowIf(Stopping.IsCancellationRequested, this);
        var port = open();
        ports.Add(port);
        return port;
    }
}
