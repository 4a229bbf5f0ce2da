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
            .Named("listDiagnostics", "The last 1,000 errors and the last 1,000 warnings, oldest first.");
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

        var journal = choice.Printer.Journal;
        var marked = label is null ? null : journal.Labels.FindLast(printed => printed.Number == label);
        var marks = marked?.Label.Diagnostics.ToHashSet() ?? [];
        var found =
            from entry in journal.DiagnosticsBetween(after ?? 0, journal.DiagnosticsEver)
            where code is null || entry.Diagnostic.Code == code
            where severity is null || entry.Diagnostic.SeverityName == severity
            where host is null || entry.Connection == host
            where label is null || journal.LabelOf(entry.Diagnostic) == label || marks.Contains(entry.Diagnostic)

            select new LiveDiagnosticResponse(entry, journal);
        var omitted = severity switch
        {
            "error" => journal.Errors.Omitted,
            "warning" => journal.Warnings.Omitted,
            _ => journal.OmittedDiagnostics,
        };
        return new DiagnosticListResponse([.. found], omitted);
    }

    private WireListResponse ListWire(
        [Description("Only those of this kind.")] [AllowedValues("command", "reply", "diagnostic")] string? kind = null,
        [Description(ConnectionMeaning)] int? host = null
    )
    {
        var journal = choice.Printer.Journal;
        var reset = journal.WireAtReset;
        var cursor = reset;
        var entries = journal.Wire.Since(ref cursor);
        var found =
            from entry in WireResponse.Of(entries, cursor, journal)
            where kind is null || entry.Kind == kind
            where host is null || entry.Host == host
            select entry;
        return new WireListResponse([.. found], cursor - reset - entries.Length);
    }
}
