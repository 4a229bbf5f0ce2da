using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>A printer with its page open. A script's error, or a request to another address, fails the test.</summary>
[Collection(nameof(Chromium))]
public abstract class PageTest(Chromium chromium) : IAsyncLifetime
{
    /// <summary>A label whose barcode is refused, since Code 39 has no small letters.</summary>
    protected const string LostBarcode = $"<STX>L{TextAt20}PUMP<CR>1a0004000700020pump<CR>E";

    private readonly List<string> faults = [];

    internal Served Served { get; set; } = null!;

    protected IPage Page { get; private set; } = null!;

    /// <summary>All of the page's requests must go here.</summary>
    protected string Origin { get; set; } = "";

    protected HashSet<string> Requests { get; } = [];

    protected ILocator Cards => Page.Locator("#list > .card");

    /// <summary>A PNG that is sent as if it were a BMP.</summary>
    protected static string RefusedImage =>
        "<STX>IBBLOGO<CR>" + Latin1(File.ReadAllBytes(Repository.PathOf("docs/logo.png")));

    public async Task InitializeAsync()
    {
        Served = await chromium.ServeAsync();
        Page = await chromium.TakePageAsync();
        Origin = Served.Server.Url;
        Page.PageError += NoteError;
        Page.Request += NoteRequest;
        await Page.GotoAsync(Origin);
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Ready");
    }

    public async Task DisposeAsync()
    {
        await chromium.GiveBackAsync();
        Page.PageError -= NoteError;
        Page.Request -= NoteRequest;
        await Served.DisposeAsync();
        Assert.Empty(faults);
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected Task OpenTabAsync(string view) => Page.Locator($"nav a[href='#{view}']").ClickAsync();

    /// <summary>Ends the emulator, and starts another on its port.</summary>
    protected async Task RestartAsync(string? folder = null, Func<Task>? whileGone = null, string? forward = null)
    {
        var port = Served.Http.BaseAddress!.Port;
        await Served.DisposeAsync();
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Reconnecting…");
        await (whileGone?.Invoke() ?? Task.CompletedTask);
        Served = await Served.StartAsync(port: port, folder: folder, forward: forward);
        await Expect(Page.Locator("#status")).ToHaveTextAsync(forward is null ? "Ready" : "Forwarding");
    }

    protected async Task DropAsync(string name, string type, byte[] bytes)
    {
        var transfer = await Page.EvaluateHandleAsync(
            """
            ({ name, type, bytes }) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
              return transfer;
            }
            """,
            new
            {
                name,
                type,
                bytes = bytes.Select(value => (int)value).ToArray(),
            }
        );
        await Page.Locator("#job").DispatchEventAsync("drop", new { dataTransfer = transfer });
    }

    private void NoteError(object? sender, string error) => faults.Add(error);

    private void NoteRequest(object? sender, IRequest request)
    {
        Requests.Add(request.Url);
        if (!Regex.IsMatch(request.Url, $"^({Regex.Escape(Origin)}/|data:|blob:)"))
        {
            faults.Add(request.Url);
        }
    }
}
