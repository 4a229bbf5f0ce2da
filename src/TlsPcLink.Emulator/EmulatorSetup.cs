using System.Net;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;

namespace TlsPcLink;

/// <summary>
/// What a <see cref="PrinterEmulator"/> is started with, once the options are checked. It has no port yet.
/// </summary>
internal sealed record EmulatorSetup(PrinterSetup Printer)
{
    public string? OutputFolder { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public Journal Journal { get; init; } = new(Retention.Library);

    public IEventSink[] Sinks { get; init; } = [];

    /// <summary>A virtual port starts in the system's default mode, as a real one does, and not in raw mode.</summary>
    public bool HasCookedPort { get; init; }

    /// <summary>The address of a real printer to pass the hosts through to.</summary>
    public string? ForwardsTo { get; init; }

    /// <summary>Told of the exchange with that printer.</summary>
    public IEventSink? Tape { get; init; }
}

/// <summary>Where hosts reach a printer. A port that is not open is null or empty.</summary>
internal sealed record PortAddresses
{
    public IReadOnlyList<IPEndPoint> Tcp { get; init; } = [];

    public IReadOnlyList<IPEndPoint> Rfc2217 { get; init; } = [];

    public string? Pty { get; init; }

    public string? Serial { get; init; }

    /// <summary>The front panel's URL.</summary>
    public string? Http { get; init; }

    /// <summary>The TCP port as a program on this machine would write it.</summary>
    public string? LocalTcp => Local(Tcp);

    public string? LocalRfc2217 => Local(Rfc2217);

    private static string? Local(IReadOnlyList<IPEndPoint> bound) =>
        bound is [var first, ..] ? Addresses.Reachable(first).ToString() : null;
}
