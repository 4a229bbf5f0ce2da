using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

internal sealed record PrinterResponse(
    string Firmware,
    [property: AllowedValues("instant", "real")] string Timing,
    int Dpi,
    [property: Description("The eight flags of <SOH>A.")] string Status,
    ModesResponse Modes,
    SettingsResponse Settings,
    FormatResponse? Format,
    BatchResponse? Batch,
    RollResponse Roll,
    FaultResponse[] Faults,
    ImageResponse[] Images,
    MemoryResponse Memory,
    LinesResponse Lines,
    ListResponse List,
    [property: Description("Null unless hosts are forwarded to a real printer.")] ForwardingResponse? Forwarding,
    [property: Description(
        "Labels that a real printer may not have printed as they are shown, also from earlier runs."
    )]
        LabelRangeResponse[] Uncertain
)
{
    public static PrinterResponse Of(PrinterEmulator printer, Snapshot snapshot)
    {
        var setup = printer.Setup;
        var state = snapshot.Printer;
        var ports = printer.Ports;
        var journal = printer.Journal;
        var forwarding = printer.Forwarding;
        LabelRangeResponse[] uncertain =
        [
            .. journal.Uncertain.Ranges.Select(range => new LabelRangeResponse(range.First, range.Last)),
        ];
        var roll = RollResponse.Of(state.Roll);
        if (forwarding is not null)
        {
            var count = journal.ToldRollCount;
            var told = state.Roll with { LabelsLeft = count ?? state.Roll.LabelsLeft };
            roll = RollResponse.Of(told) with { LabelsLeft = count, RunsOut = true };
        }

        return new PrinterResponse(
            setup.Firmware,
            setup.RealTiming ? "real" : "instant",
            setup.Model.DotsPerInch,
            state.Status.ToString(),
            new ModesResponse(
                state.IsFeedbackOn,
                state.IsImmediateOn,
                state.IsInFormat,
                state.Status.IsPaused,
                state.IsSwitchedOff
            ),
            SettingsResponse.Of(state.Settings, setup.Model),
            state.Format is { } format ? new FormatResponse(format.Fields, format.Quantity) : null,
            state.Batch is { } batch ? new BatchResponse(batch.Quantity, batch.LabelsLeft) : null,
            roll,
            [.. state.Faults.Select(fault => new FaultResponse(FaultKind.Of(fault.Fault).Name, fault.AfterLabels))],
            [.. state.Images.Select(ImageResponse.Of)],
            new MemoryResponse(state.FreeImageBytes, setup.Model.ImageMemoryBytes, state.BufferedBytes),
            new LinesResponse(ports.LocalTcp!, ports.Pty, ports.Serial, ports.LocalRfc2217, snapshot.PortInUse),
            ListResponse.Of(journal),
            forwarding is null ? null : new ForwardingResponse(forwarding.Address, forwarding.IsConnected, uncertain),
            uncertain
        );
    }
}

internal sealed record ForwardingResponse(
    string Address,
    bool Connected,
    [property: Description("Labels that the real printer may not have printed as they are shown.")]
        LabelRangeResponse[] Uncertain
);

internal sealed record LabelRangeResponse(int First, int Last);

internal sealed record ModesResponse(bool Feedback, bool Immediate, bool InFormat, bool Paused, bool SwitchedOff);

internal sealed record SettingsResponse(
    [property: AllowedValues("inch", "metric")] string Unit,
    int Heat,
    int CutStop,
    int ShiftDown,
    int ShiftRight,
    bool FeedToCut,
    [property: Description("In dots; 0 is banner mode.")] int Length,
    [property: Description("In dots.")] int Gap
)
{
    public static SettingsResponse Of(Settings settings, PrinterModel model) =>
        new(
            settings.Unit == Core.Unit.HundredthInch ? "inch" : "metric",
            settings.Heat,
            settings.CutStop,
            settings.ShiftDown,
            settings.ShiftRight,
            settings.FeedsToCut,
            settings.Length.ToDots(model),
            settings.Gap.ToDots(model)
        );
}

internal sealed record FormatResponse(int Fields, int Quantity);

internal sealed record BatchResponse(int Quantity, int Left);

internal sealed record RollResponse(
    string Media,
    bool Continuous,
    int Width,
    int Length,
    [property: Description("With forwarding it is null, unless the real printer has told it since the last label.")]
        int? LabelsLeft,
    bool RunsOut,
    [property: Description("As <STX>V gives it. While labelsLeft is null, the count in it is a guess.")] string Cell
)
{
    public static RollResponse Of(RollState roll)
    {
        var stock = roll.Stock;
        var cell = Convert.ToHexString(stock.CellWith(roll.LabelsLeft));
        return new(stock.Name, stock.IsContinuous, stock.Width, stock.Length, roll.LabelsLeft, roll.RunsOut, cell);
    }
}

internal sealed record FaultResponse(
    [property: FaultNames] string Name,
    [property: Description("Labels until it begins; 0 once it has, or once it is due at the next label.")] int After
);

internal sealed record ImageResponse(string Name, int Width, int Height, int Bytes)
{
    public static ImageResponse Of(StoredImage image) =>
        new(Windows1252.Decode(image.Name), image.Width, image.Height, image.MemoryUsed);
}

internal sealed record MemoryResponse(
    int Free,
    int Capacity,
    [property: Description("Bytes in the receive buffer.")] int Buffered
);

internal sealed record LinesResponse(
    string Tcp,
    string? Pty,
    string? Serial,
    string? Rfc2217,
    [property: Description("The line of the host that has the printer.")] string? InUse
);

internal sealed record ListResponse(
    int Labels,
    int LastLabel,
    int LastStrip,
    int Jobs,
    [property: Description("How many entries the wire has had since the last reset.")] long WireEntries
)
{
    public static ListResponse Of(Journal journal) =>
        new(
            journal.Labels.Count,
            journal.Labels.Last?.Number ?? 0,
            journal.Strips.Last?.Number ?? 0,
            journal.Jobs.Count,
            journal.Wire.Added - journal.WireAtReset
        );
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MediaRequest(
    [property: Description("As for --media.")] string Media,
    [property: Description("Without a count the roll never runs out.")]
    [property: Range(0, ushort.MaxValue)]
        int? Labels = null
);

/// <summary>The value is the name of a fault.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal sealed class FaultNamesAttribute() : AllowedValuesAttribute([.. FaultKind.All.Select(kind => kind.Name)]);
