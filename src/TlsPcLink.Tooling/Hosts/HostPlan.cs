using System.Text.RegularExpressions;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>How to run a host program against a fresh printer.</summary>
/// <param name="Command">The program and its arguments.</param>
/// <param name="Printer">The printer that it gets.</param>
/// <param name="OpenApi">Starts the HTTP API, which lives in a layer above this one.</param>
internal sealed record HostPlan(string[] Command, PrinterSetup Printer, Func<PrinterPool, IAsyncDisposable> OpenApi)
{
    public TimeSpan TimeLimit { get; init; } = Timeout.InfiniteTimeSpan;

    public Retention Room { get; init; } = PrinterRecord.RoomFor(0);

    /// <summary>Where to record. A named printer's transcript goes beside it.</summary>
    public string? Transcript { get; init; }

    /// <summary>For a host whose TCP port is fixed.</summary>
    public ListenAddress? Tcp { get; init; }

    /// <summary>For a host whose serial port is fixed.</summary>
    public string? Pty { get; init; }

    /// <inheritdoc cref="EmulatorSetup.HasCookedPort"/>
    public bool HasCookedPort { get; init; }

    /// <summary>A shell command that runs before the host is first started.</summary>
    public string? Before { get; init; }

    /// <summary>The host is ended once no label has printed for so long. Null for a host that ends by itself.</summary>
    public TimeSpan? QuietTime { get; init; }

    /// <summary>A detached host has reported an error if it writes a line that this matches.</summary>
    public Regex? ReportedWhen { get; init; }

    /// <summary>A host that reports a fault is started once more, on the mended printer.</summary>
    public bool Restarts { get; init; }

    /// <summary>The host gets no input, and its output is kept rather than shown.</summary>
    public bool IsDetached { get; init; }

    /// <summary>Told what the user should know while the host runs.</summary>
    public Action<string> Remark { get; init; } = _ => { };

    /// <summary>Gives further sinks of a printer. A made one has its name or id as the argument.</summary>
    public Func<string?, IEventSink[]> SinksOf { get; init; } = _ => [];
}
