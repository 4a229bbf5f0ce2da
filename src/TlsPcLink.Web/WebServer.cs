using System.Net.Sockets;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Printers;
using TlsPcLink.Web.Api;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web;

/// <summary>
/// The front panel and its API, on Kestrel. It reads no configuration, so nothing in the environment can move it off
/// its address.
/// </summary>
internal sealed class WebServer(WebApplication app, string url) : IAsyncDisposable
{
    public string Url { get; } = url;

    public IEnumerable<RouteEndpoint> Routes =>
        ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    public static Task<WebServer> StartAsync(PrinterPool printers, ListenAddress address, string? token)
    {
        var guard = new Guard(address.EndPoint, token);
        return StartAsync(printers, Listen(printers, address), guard);
    }

    /// <summary>Opens the port, and tells the printer where its front panel is.</summary>
    public static Socket[] Listen(PrinterPool printers, ListenAddress address)
    {
        var sockets = address.Listen("HTTP");
        printers.Main.NotePanel($"http://{sockets[0].LocalEndPoint}");
        return sockets;
    }

    public static async Task<WebServer> StartAsync(PrinterPool printers, Socket[] bound, Guard guard)
    {
        var listeners = bound.ToDictionary(socket => socket.LocalEndPoint!);
        var jobs = new JobRefusal(printers.Main);
        var choice = new PrinterChoice(printers);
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
                foreach (var endPoint in listeners.Keys)
                {
                    kestrel.Listen(endPoint, listener =>
                        listener.Use(next => connection => jobs.RunAsync(connection, next))
                    );
                }

                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.HttpRequestBytes;
                kestrel.Limits.MaxConcurrentConnections = Limits.HttpConnections;
            });

        builder.WebHost.UseSockets(sockets => sockets.CreateBoundListenSocket = endPoint => listeners[endPoint]);

        var app = builder.Build();
        app.Use(LeaveOutJsonCharsetAsync);
        app.Use(Refusal.AnswerAsync);
        app.Use(guard.AdmitAsync);
        app.Use(choice.RunAsync);
        app.UseRouting();
        app.Use(ParameterCheck.RunAsync);
        Map(app, choice);
        await app.StartAsync();
        return new WebServer(app, printers.Main.Ports.Http!);
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(timeout.Token);
        await app.DisposeAsync();
    }

    // The framework adds a charset, which JSON does not have, and clients may compare the whole header.
    private static Task LeaveOutJsonCharsetAsync(HttpContext context, RequestDelegate next)
    {
        const string Json = "application/json";
        context.Response.OnStarting(() =>
        {
            if (context.Response.ContentType?.StartsWith(Json, StringComparison.Ordinal) == true)
            {
                context.Response.ContentType = Json;
            }

            return Task.CompletedTask;
        });
        return next(context);
    }

    private static void Map(WebApplication app, PrinterChoice choice)
    {
        app.MapGet("/healthz", () => new HealthResponse("ok"))
            .Named("health", "Answers while the emulator runs. It needs no token.");
        app.MapMethods("/healthz", ["HEAD"], _ => Task.CompletedTask);
        app.MapOpenApi(ApiDocument.Route);
        Assets.MapPage(app);

        var api = app.MapGroup(PrinterChoice.Api);
        new LabelRoutes(choice).Map(api);
        new InboxRoutes(choice).Map(api);
        new PrinterRoutes(choice).Map(api);
        new JobRoutes(choice).Map(api);
        new ImageRoutes(choice).Map(api);
        new EventRoutes(choice).Map(api);
        new WireRoutes(choice).Map(api);
        new PoolRoutes(choice).Map(api);
    }

    /// <summary>The default lifetime would take Ctrl+C and SIGTERM away from the command.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
