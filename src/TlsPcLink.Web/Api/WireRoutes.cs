using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>What hosts and the printer have said to each other, and what was wrong with it.</summary>
internal sealed class WireRoutes(PrinterChoice choice)
{
    private const string ConnectionMeaning = "Only those of the connection with this number.";

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/diagnostics", ListDiagnostics)
            .Named("listDiagnostics", "The last 1,000 diagnostics, oldest first.");
        api.MapGet("/wire", ListWire)
            .Named("listWire", "The last 1,000 commands, replies and diagnostics since the last reset, oldest first.");
    }

    private DiagnosticListResponse ListDiagnostics(
        [Description("Only those with this code.")] string? code = null,
        [Description("Only errors, or only warnings.")] [AllowedValues("error", "warning")] string? severity = null,
        [Description(ConnectionMeaning)] int? host = null,
        [Description("Only those that mark the label with this number.")] int? label = null,
        [Description("Only those with a higher number.")] int? after = null
    )
    {
        // A misspelt code would match nothing, and so let a test pass.
        if (code is not null && !KnownCodes.All.Contains(code))
        {
            throw Refusal.OfValue(nameof(code), "the code of a diagnostic, such as invalid-field");
        }

        var history = choice.Printer.History;
        var marked = label is null ? null : history.Labels.FindLast(printed => printed.Number == label);
        var marks = marked?.Label.Diagnostics.ToHashSet() ?? [];
        var found =
            from entry in history.DiagnosticEntries.ToArray()
            where code is null || entry.Diagnostic.Code == code
            where severity is null || entry.Diagnostic.SeverityName == severity
            where host is null || entry.Connection == host
            where label is null || history.LabelOf(entry.Diagnostic) == label || marks.Contains(entry.Diagnostic)
            where entry.Number > (after ?? 0)
            select new LiveDiagnosticResponse(entry, history);
        return new DiagnosticListResponse([.. found]);
    }

    private WireListResponse ListWire(
        [Description("Only those of this kind.")] [AllowedValues("command", "reply", "diagnostic")] string? kind = null,
        [Description(ConnectionMeaning)] int? host = null
    )
    {
        var history = choice.Printer.History;
        var found =
            from numbered in history.Wire.SinceReset()
            where kind is null || numbered.Entry.Kind == kind
            where host is null || numbered.Entry.Connection == host
            select WireResponse.Of(numbered.Entry, numbered.Number, history);
        return new WireListResponse([.. found]);
    }
}
