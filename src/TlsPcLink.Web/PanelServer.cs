using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Web.Api;

namespace TlsPcLink.Web;

/// <summary>The printer that the panel shows, and the addresses at which hosts reach it.</summary>
internal sealed record Panel(Device Device, History History, string Tcp, string? Pty = null, string? Serial = null);

/// <summary>
/// The front panel and its API, on Kestrel. It reads no configuration, so nothing in the environment can move it off its address.
/// </summary>
internal sealed class PanelServer(WebApplication app) : IAsyncDisposable
{
    public string Url { get; } = app.Urls.Single();

    public IEnumerable<RouteEndpoint> Routes =>
        ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    public static async Task<PanelServer> StartAsync(Panel panel, IPEndPoint address, string? token)
    {
        var guard = new Guard(address, token);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, OwnersLifetime>();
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
        app.Use(KnownParameters.CheckAsync);
        Map(app, panel);
        try
        {
            await app.StartAsync();
            return new PanelServer(app);
        }
        catch (Exception failure) when (failure.GetBaseException() is SocketException cause)
        {
            await app.DisposeAsync();
            throw Addresses.CannotListen("HTTP", address, "--http", cause);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
        await app.DisposeAsync();
    }

    private static void Map(WebApplication app, Panel panel)
    {
        app.MapMethods("/healthz", ["GET", "HEAD"], context =>
            context.ReplyAsync(json => json.WriteString("status", "ok"))
        );
        app.MapGet("/", context => Assets.ServeAsync(context, "index.html"));
        foreach (var name in Assets.Served)
        {
            app.MapGet($"/{name}", context => Assets.ServeAsync(context, name));
        }

        var api = app.MapGroup("/api/v1");
        new LabelRoutes(panel).Map(api);
        new PrinterRoutes(panel).Map(api);
        new JobRoutes(panel).Map(api);
        new EventRoutes(panel).Map(api);
    }

    /// <summary>The default lifetime would take Ctrl+C and SIGTERM away from the command.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
