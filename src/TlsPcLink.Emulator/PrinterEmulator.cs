using System.Net;
using System.Text;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports.Memory;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink;

/// <summary>
/// A running TLS PC Link. Printers share nothing, so tests can run in parallel, and every member may be called from any thread.
/// One host has the line at a time; others wait their turn.
/// </summary>
public sealed class PrinterEmulator : IDisposable
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    private readonly History history = History.OfEveryLabel();
    private readonly Device device;
    private readonly TcpLine tcp;
    private readonly Lock gate = new();
    private readonly List<PtyLine> virtualPorts = [];
    private long labelsTaken;

    private PrinterEmulator(PrinterOptions options)
    {
        device = new Device(options.ToSetup(), StoreFor(options), options.TimeProvider, history);
        tcp = new TcpLine(new IPEndPoint(IPAddress.Loopback, 0), device);
    }

    /// <summary>A free port on 127.0.0.1, listening from the start.</summary>
    public IPEndPoint TcpEndPoint => tcp.EndPoint;

    /// <summary>Every label so far, oldest first.</summary>
    public IReadOnlyList<PrintedLabel> Labels => history.Labels.ToArray();

    /// <summary>Every strip of continuous media that has been fed to the cut, oldest first.</summary>
    public IReadOnlyList<PrintedStrip> Strips => history.Strips.ToArray();

    /// <summary>The last 1,000 errors and warnings, oldest first.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => history.Diagnostics.ToArray();

    /// <summary>What the printer sent to all hosts, one character for each byte (Latin-1). At least the last 1 MiB is kept.</summary>
    public string Replies => history.Replies();

    /// <summary>The latest commands, replies and diagnostics in words, for a person to read. Its form may change.</summary>
    public string Transcript => string.Join('\n', history.Wire.ToArray().Select(entry => entry.ToString()));

    /// <summary>Starts a printer in its power-up state.</summary>
    /// <exception cref="SetupException">An option cannot be used.</exception>
    public static PrinterEmulator Start(PrinterOptions? options = null) => new(options ?? new());

    /// <summary>Prints a job in the readable notation, such as <c>&lt;STX&gt;L</c>, on a fresh printer.</summary>
    /// <exception cref="SetupException">An option cannot be used, or the job has a character that the printer lacks.</exception>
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

    /// <summary>Connects a host in memory. It has the line until the stream is disposed; what it wrote still prints after that.</summary>
    public Stream Connect() => MemoryLink.Connect(device);

    /// <summary>Creates a virtual COM port (Linux and macOS) and gives the path to open. It goes away with the printer.</summary>
    /// <param name="path">Where to put the link. By default, in the temporary folder.</param>
    /// <exception cref="SetupException">This is Windows, or something else is at the path.</exception>
    public string OpenVirtualPort(string? path = null)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(device.Stopping.IsCancellationRequested, this);
            virtualPorts.Add(path is null ? PtyLine.InTemporaryFolder(device) : new PtyLine(path, device));
            return virtualPorts[^1].Path;
        }
    }

    /// <summary>
    /// Sends a job in the readable notation as a host of its own, and gives its replies once the printer is idle or paused.
    /// </summary>
    /// <exception cref="TimeoutException">It took over 30 seconds, or <paramref name="timeout"/>.</exception>
    public async Task<string> SendAsync(
        string job,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        var link = new JobLink(JobFile.FromText(job).Bytes);
        await WaitAsync("the job to be answered", token => device.ServeAsync(link, token), timeout, cancellationToken)
            .ConfigureAwait(false);
        return Encoding.Latin1.GetString(link.Replies);
    }

    /// <summary>Gives the first label that this method has not given yet, waiting for it if need be.</summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public async Task<PrintedLabel> NextLabelAsync(
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        PrintedLabel? next = null;
        bool Take(Printer _) => history.Labels.TryTakeNext(ref labelsTaken, out next);
        await WaitAsync("the next label", token => device.UntilAsync(Take, token), timeout, cancellationToken)
            .ConfigureAwait(false);
        return next!;
    }

    /// <summary>Waits until <see cref="Labels"/> has at least <paramref name="count"/> labels, and gives them all.</summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public async Task<IReadOnlyList<PrintedLabel>> WaitForLabelsAsync(
        int count,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        await WaitAsync(
                $"{count} labels",
                token => device.UntilAsync(_ => history.Labels.Count >= count, token),
                timeout,
                cancellationToken
            )
            .ConfigureAwait(false);
        return Labels;
    }

    /// <summary>Waits until every host has hung up, all that they sent is processed, and the printer is idle or paused.</summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public Task WaitUntilIdleAsync(TimeSpan? timeout = null, CancellationToken cancellationToken = default)
    {
        lock (gate)
        {
            ILine[] lines = [tcp, .. virtualPorts];
            return WaitAsync(
                "the hosts to hang up and the printer to finish",
                token => device.DrainAsync(lines, token),
                timeout,
                cancellationToken
            );
        }
    }

    /// <summary>Raises a fault now, or once <paramref name="afterLabels"/> more labels have been printed.</summary>
    public void RaiseFault(Fault fault, int afterLabels = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(afterLabels);
        device.Operate(new PanelAction.RaiseFault(new(FaultKind.Of(fault).Fault, afterLabels)));
    }

    /// <summary>Clears a fault. The status flags show it until the next print or feed.</summary>
    public void ClearFault(Fault fault) => device.Operate(new PanelAction.ClearFault(FaultKind.Of(fault).Fault));

    /// <summary>Loads a new roll, which the printer reports once with <c>F</c> in place of the next print or feed.</summary>
    /// <param name="media">As for <see cref="PrinterOptions.Media"/>.</param>
    /// <param name="labels">As for <see cref="PrinterOptions.Labels"/>.</param>
    /// <exception cref="SetupException">There is no such media, or the count is out of range.</exception>
    public void LoadMedia(string media, int? labels = null)
    {
        ArgumentNullException.ThrowIfNull(media);
        device.Operate(
            new PanelAction.LoadMedia(StockCatalog.Find(media, device.Setup.Model), Roll.CheckCount(labels))
        );
    }

    /// <summary>Holds print commands. A label in progress is finished first.</summary>
    public void Pause() => device.Operate(new PanelAction.SetPause(true));

    /// <summary>Ends a pause.</summary>
    public void Resume() => device.Operate(new PanelAction.SetPause(false));

    /// <summary>Cancels the batch, as <c>&lt;SOH&gt;C</c> does.</summary>
    public void Cancel() => device.Operate(new PanelAction.Cancel());

    /// <summary>Switches the printer off and on. The roll and the faults stay, and a connected host gets the version line.</summary>
    public void PowerCycle() => device.Operate(new PanelAction.PowerCycle());

    /// <summary>Stops the printer and closes its lines. Labels, replies and diagnostics stay readable.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            device.Dispose();
            tcp.Dispose();
            virtualPorts.ForEach(port => port.Dispose());
            virtualPorts.Clear();
        }
    }

    private static ILabelStore StoreFor(PrinterOptions options) =>
        options.OutputFolder is { } folder ? new LabelFolder(folder) : new NumberingStore();

    private static RenderResult Render(Job job, PrinterOptions? options)
    {
        options ??= new();
        var history = History.OfEveryLabel();
        JobRunner.Run(job, options.ToSetup(), StoreFor(options), history);
        return new RenderResult(history);
    }

    // On the system's clock, not the printer's: a fake one would never run out.
    private async Task WaitAsync(
        string what,
        Func<CancellationToken, Task> wait,
        TimeSpan? timeout,
        CancellationToken cancellationToken
    )
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(timeout ?? DefaultTimeout);
        try
        {
            await wait(patience.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            ObjectDisposedException.ThrowIf(device.Stopping.IsCancellationRequested, this);
            throw new TimeoutException(WaitReport.Write(what, timeout ?? DefaultTimeout, device, history));
        }
    }
}
