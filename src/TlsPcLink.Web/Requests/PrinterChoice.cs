using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Web.Requests;

/// <summary>
/// Finds the printer that a request is for. Under <c>/api/v1/printers/{id}</c> a made printer has the routes of
/// <c>/api/v1</c>, so that part is taken out of the path before a route is chosen.
/// </summary>
internal sealed class PrinterChoice(PrinterPool pool)
{
    public const string Api = "/api/v1";
    public const string Printers = Api + "/printers";

    private readonly AsyncLocal<PrinterEmulator> chosen = new();

    public PrinterPool Pool { get; } = pool;

    /// <summary>The printer of the request that is being served.</summary>
    public PrinterEmulator Printer => chosen.Value!;

    public MadePrinter Find(string id) =>
        Pool.Find(id)
        ?? throw new Refusal(
            StatusCodes.Status404NotFound,
            $"There is no such printer, or it was ended; GET {Printers} lists those that run."
        );

    public async Task RunAsync(HttpContext context, RequestDelegate next)
    {
        chosen.Value = Pool.Main;
        if (
            context.Request.Path.StartsWithSegments(Printers, out var rest)
            && rest.Value?.Split('/', 3) is [_, var id, { Length: > 0 } route]
            && !route.StartsWith("printers", StringComparison.OrdinalIgnoreCase)
        )
        {
            chosen.Value = Find(id).Printer;
            context.Request.Path = $"{Api}/{route}";
        }

        await next(context);
    }
}
