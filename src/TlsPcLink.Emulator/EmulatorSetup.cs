using System.Net;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Transports;

namespace TlsPcLink;

/// <summary>
/// What a <see cref="PrinterEmulator"/> is started with, once the options are checked. It has no line yet.
/// </summary>
internal sealed record EmulatorSetup(PrinterSetup Printer)
{
    public string? OutputFolder { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public History History { get; init; } = History.OfEveryLabel();

    public PrinterObserver[] Observers { get; init; } = [];
}

/// <summary>Where hosts reach a printer. A line that is not open is null.</summary>
internal sealed record LineAddresses(IPEndPoint? Tcp = null, string? Pty = null, string? Serial = null)
{
    /// <summary>The TCP port as a program on this machine would write it.</summary>
    public string? LocalTcp => Tcp is null ? null : Addresses.Reachable(Tcp).ToString();
}
