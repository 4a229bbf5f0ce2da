using System.Net;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Transports;

namespace TlsPcLink;

/// <summary>How long things take.</summary>
public enum Timing
{
    /// <summary>
    /// A print finishes before the next byte is looked at, so the same bytes always get the same replies.
    /// </summary>
    Instant,

    /// <summary>Input and replies cross the cable at 9600 baud, and the media moves at the model's speed.</summary>
    Real,
}

/// <summary>What a printer starts with.</summary>
public sealed class PrinterOptions
{
    private readonly string? media;

    /// <summary>
    /// The roll: <c>PTL-32-423</c> (the default), <c>PTL-38</c>, <c>PTLTB-400-240</c>, a size such as <c>1x0.5in</c>,
    /// <c>25x12mm</c> or <c>200x100dots</c>, a width alone for continuous media, or <c>cell:</c> and 64 hex digits.
    /// If it is not set, a job that is rendered may name its own in a line like <c>; options: --media PTL-38</c>.
    /// </summary>
    public string Media
    {
        get => media ?? Stock.DefaultName;
        init => media = value;
    }

    /// <summary>How many labels the roll has before it runs out. By default it never does.</summary>
    public int? Labels { get; init; }

    /// <summary>The version line, without its CR.</summary>
    public string Firmware { get; init; } = PrinterSetup.DefaultFirmware;

    /// <summary>Instant by default.</summary>
    public Timing Timing { get; init; }

    /// <summary>The path of a JSON file that overrides the assumed hardware numbers.</summary>
    public string? ModelFile { get; init; }

    /// <summary>A folder that also gets each label as a file. By default nothing is written.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>
    /// The printer's clock. Give a fake one to step through real timing and the serial timeout without waiting.
    /// </summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// The TCP port on 127.0.0.1. The default, 0, picks a free one. With null the printer has no TCP port.
    /// </summary>
    public int? TcpPort { get; init; } = 0;

    internal ListenAddress? ToTcpAddress() =>
        TcpPort switch
        {
            null => null,
            >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort => ListenAddress.Localhost(TcpPort.Value, nameof(TcpPort)),
            _ => throw new SetupException(
                "TcpPort is out of range; use 1 to 65535, 0 for a free port, or null for none."
            ),
        };

    internal PrinterSetup ToSetup(Job? job = null)
    {
        var model = ModelFile is null ? PrinterModel.Default : ModelJson.Load(ModelFile);
        return new()
        {
            Model = model,
            Stock = (media is null ? job?.FindStock(model) : null) ?? StockCatalog.Find(Media, model),
            Labels = Labels,
            Firmware = Firmware,
            RealTiming = Timing == Timing.Real,
        };
    }
}
