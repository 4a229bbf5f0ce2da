using System.Net;
using System.Text.Json;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Web.Tests;

/// <summary>A printer with its TCP port and its front panel, on loopback.</summary>
internal sealed class Served(PrinterPool printers, WebServer server) : IAsyncDisposable
{
    public PrinterEmulator Printer => printers.Main;

    public WebServer Server { get; } = server;

    public IPEndPoint Tcp => Printer.TcpEndPoint;

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(server.Url + "/api/v1/"),
            Timeout = Patience,
        };

    public static async Task<Served> StartAsync(
        string? token = null,
        int port = 0,
        string? folder = null,
        string? forward = null
    )
    {
        var printer = new PrinterEmulator(
            new EmulatorSetup(PrinterSetup.Default)
            {
                Journal = new Journal(Retention.Server),
                OutputFolder = folder,
                ForwardsTo = forward,
            }
        );
        printer.OpenTcpPort(ListenAddress.Localhost(0, "--tcp"));
        _ = printer.ForwardAsync();
        var printers = new PrinterPool(printer);
        return new Served(
            printers,
            await WebServer.StartAsync(printers, ListenAddress.Localhost(port, "--http"), token)
        );
    }

    public Task<string> PrintAsync(string job) => ExchangeAsync(Tcp, job);

    /// <summary>The request is a method and a path, such as <c>GET labels</c>.</summary>
    public async Task<HttpResponseMessage> SendAsync(
        string request,
        string? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var message = new HttpRequestMessage(new HttpMethod(request.Split(' ')[0]), request.Split(' ')[1])
        {
            Content = body is null ? null : new StringContent(body),
        };
        Array.ForEach(headers, header => message.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return await Http.SendAsync(message);
    }

    public async Task<JsonElement> JsonAsync(string request, string? body = null, int status = 200)
    {
        using var response = await SendAsync(request, body);
        Assert.Equal(
            (status, status < 300 ? "application/json" : "application/problem+json"),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.ToString())
        );
        return JsonElement.Parse(await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        printers.Dispose();
        Printer.Dispose();
        await Server.DisposeAsync();
    }
}

internal static class JsonPaths
{
    /// <summary>
    /// The values at a path such as <c>labels.number</c>, through every array on the way, joined by blanks.
    /// </summary>
    public static string At(this JsonElement json, string path)
    {
        if (json.ValueKind == JsonValueKind.Array)
        {
            return string.Join(' ', json.EnumerateArray().Select(item => item.At(path)));
        }

        return path.Split('.', 2) is [{ Length: > 0 } name, .. var rest]
            ? json.GetProperty(name).At(rest.FirstOrDefault() ?? "")
            : json.ToString();
    }
}
