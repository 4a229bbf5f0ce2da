using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PrinterRequest(
    [property: Description("Under tlspclink test, the subfolder that holds its approved labels.")] string? Name = null,
    [property: Description("As for --media.")] string? Media = null,
    [property: Description("Without a count the roll never runs out.")]
    [property: Range(0, ushort.MaxValue)]
        int? Labels = null,
    string? Firmware = null,
    [property: AllowedValues("instant", "real")] string? Timing = null,
    [property: Description("Each as for --fault, such as head-open@2.")] string[]? Faults = null,
    [property: Description("Short for faults with one entry.")] string? Fault = null,
    [property: Description("As for --mend.")] bool Mend = false,
    [property: Description("What a model file holds, as an object.")] JsonElement? Model = null
)
{
    /// <summary>The kind of printer comes from <paramref name="basis"/>, but its troubles do not.</summary>
    public PrinterSetup ToSetup(PrinterSetup basis)
    {
        var model = Model is { } given ? ModelJson.Parse(given.GetRawText(), "'model'") : basis.Model;
        string?[] faults = Fault is null ? Faults ?? [] : [.. Faults ?? [], Fault];
        return new PrinterSetup
        {
            Model = model,
            Stock = StockCatalog.Find(Media ?? basis.Stock.Name, model),
            Labels = Labels,
            Firmware = Firmware ?? basis.Firmware,
            RealTiming = Timing switch
            {
                null => basis.RealTiming,
                "instant" => false,
                "real" => true,
                _ => throw new SetupException("'timing' has a value that cannot be used; give instant or real."),
            },
            Faults = [.. faults.Select(fault => PlannedFault.Parse(fault ?? "null"))],
            Mending = Mend ? Mending.AtOnce : null,
        };
    }
}

internal sealed record MadePrinterResponse(
    string Id,
    string? Name,
    [property: Description("HOST:PORT.")] string Tcp,
    [property: Description("Null where the system has no virtual COM ports.")] string? Pty,
    [property: Description("The URL under which this printer has the routes of /api/v1.")] string Api
);

internal sealed record MadePrinterListResponse(MadePrinterResponse[] Printers);
