using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Printers;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>Makes and ends printers, so that each test can have its own.</summary>
internal sealed class PoolRoutes(PrinterChoice choice)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/printers", MakeAsync)
            .Named(
                "makePrinter",
                "Make a printer that shares nothing. Under the URL in api, it has all other routes of /api/v1."
            )
            .Accepts<PrinterRequest>(isOptional: true, "application/json", Bodies.AnyType);
        api.MapGet("/printers", List).Named("listPrinters", "The printers that were made, and still run.");
        api.MapGet("/printers/{id}", (HttpRequest request, string id) => Describe(request, choice.Find(id)))
            .Named("getMadePrinter", "Where a printer that was made is.");
        api.MapDelete("/printers/{id}", EndAsync).Named("endPrinter", "End a printer that was made.");
    }

    private static PrinterRequest Read(byte[] body)
    {
        var text = TextFile.Decode(body);
        try
        {
            return (
                string.IsNullOrWhiteSpace(text)
                    ? null
                    : JsonSerializer.Deserialize(text, ApiJson.Default.PrinterRequest)
            ) ?? new();
        }
        catch (JsonException failure)
        {
            var keys = ApiJson.Default.PrinterRequest.Properties.Select(member => member.Name);
            var place = failure.Path is ['$', '.', .. var key] ? $" at '{key}'" : "";
            throw new Refusal(
                StatusCodes.Status400BadRequest,
                $"The body cannot be used{place}; send an object like "
                    + """{"name":"a","media":"PTL-38","faults":["head-open@2"]}"""
                    + $", with any of {string.Join(", ", keys)}."
            );
        }
    }

    private static MadePrinterResponse Describe(HttpRequest request, MadePrinter made)
    {
        // A port on all of the machine's addresses is given at the one that this client has reached.
        var tcp = made.Printer.TcpEndPoint;
        var isOnAll = tcp.Address.Equals(IPAddress.Any) || tcp.Address.Equals(IPAddress.IPv6Any);
        var address = isOnAll ? new IPEndPoint(request.HttpContext.Connection.LocalIpAddress!, tcp.Port) : tcp;

        // Only a proxy knows the path and the scheme that the client has used.
        var prefix = request.Headers["X-Forwarded-Prefix"].ToString().Trim('/');
        var scheme = request.Headers["X-Forwarded-Proto"] == "https" ? "https" : request.Scheme;
        var basePath = prefix == "" ? PathString.Empty : new PathString($"/{prefix}");
        var api = $"{scheme}://{request.Host}{basePath}{PrinterChoice.Printers}/{made.Id}";
        return new MadePrinterResponse(made.Id, made.Name, address.ToString(), made.Printer.Ports.Pty, api);
    }

    private MadePrinterListResponse List(HttpRequest request) =>
        new([.. choice.Pool.Made.Select(made => Describe(request, made))]);

    private async Task<Created<MadePrinterResponse>> MakeAsync(HttpRequest request)
    {
        var wanted = Read(await request.HttpContext.ReadBodyAsync());
        var made = choice.Pool.TryMake(wanted.ToSetup(choice.Pool.Main.Setup), wanted.Name, out var obstacle)
            ?? throw new Refusal(StatusCodes.Status409Conflict, obstacle!);
        var response = Describe(request, made);
        return TypedResults.Created(response.Api, response);
    }

    private async Task<NoContent> EndAsync(string id)
    {
        await choice.Pool.EndAsync(choice.Find(id));
        return TypedResults.NoContent();
    }
}
