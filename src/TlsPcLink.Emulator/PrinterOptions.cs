using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink;

/// <summary>How long things take.</summary>
public enum Timing
{
    /// <summary>A print finishes before the next byte is looked at, so the same bytes always get the same replies.</summary>
    Instant,

    /// <summary>Input arrives at 9600 baud, and the media moves at the model's speed.</summary>
    Real,
}

/// <summary>What a printer starts with.</summary>
public sealed class PrinterOptions
{
    /// <summary>
    /// The roll: <c>PTL-32-423</c> (the default), <c>PTL-38</c>, <c>PTLTB-400-240</c>, a size such as <c>1x0.5in</c>,
    /// <c>25x12mm</c> or <c>200x100dots</c>, a width alone for continuous media, or <c>cell:</c> and 64 hex digits.
    /// </summary>
    public string Media { get; init; } = Stock.DefaultName;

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

    /// <summary>The printer's clock. Give a fake one to step through real timing and the serial timeout without waiting.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    internal PrinterSetup ToSetup()
    {
        var model = ModelFile is null ? PrinterModel.Default : ModelJson.Load(ModelFile);
        return new()
        {
            Model = model,
            Stock = StockCatalog.Find(Media, model),
            Labels = Labels,
            Firmware = Firmware,
            RealTiming = Timing == Timing.Real,
        };
    }
}
