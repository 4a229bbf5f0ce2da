using System.Net;
using System.Net.Sockets;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Web.Api;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web;

/// <summary>
/// The front panel and its API, on Kestrel. It reads no configuration, so nothing in the environment can move it off
/// its address.
/// </summary>
internal sealed class WebServer(WebApplication app) : IAsyncDisposable
{
    public string Url { get; } = app.Urls.Single();

    public IEnumerable<RouteEndpoint> Routes =>
        ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    public static async Task<WebServer> StartAsync(PrinterEmulator printer, IPEndPoint address, string? token)
    {
        var guard = new Guard(address, token);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, OwnersLifetime>();
        builder.Services.AddOpenApi(ApiDocument.Configure);
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.TypeInfoResolver = ApiJson.Default;
            json.SerializerOptions.Encoder = JsonLines.Encoder;
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(address);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.HttpRequestBytes;
                kestrel.Limits.MaxConcurrentConnections = Limits.HttpConnections;
            });

        var app = builder.Build();
        app.Use(Refusal.AnswerAsync);
        app.Use(guard.AdmitAsync);
        app.UseRouting();
        app.Use(ParameterCheck.RunAsync);
        Map(app, printer);
        try
        {
            await app.StartAsync();
            return new WebServer(app);
        }
        catch (Exception failure) when (failure.GetBaseException() is SocketException cause)
        {
            await app.DisposeAsync();
            throw Addresses.CannotListen("HTTP", address, "--http", cause);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(timeout.Token);
        await app.DisposeAsync();
    }

    private static void Map(WebApplication app, PrinterEmulator printer)
    {
        app.MapGet("/healthz", () => new HealthResponse("ok"))
            .Named("health", "Answers while the emulator runs. It needs no token.");
        app.MapMethods("/healthz", ["HEAD"], _ => Task.CompletedTask);
        app.MapOpenApi(ApiDocument.Route);
        Assets.MapPage(app);

        var api = app.MapGroup("/api/v1");
        new LabelRoutes(printer).Map(api);
        new PrinterRoutes(printer).Map(api);
        new JobRoutes(printer).Map(api);
        new EventRoutes(printer).Map(api);
    }

    /// <summary>The default lifetime would take Ctrl+C and SIGTERM away from the command.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
