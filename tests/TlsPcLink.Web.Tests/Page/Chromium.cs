using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The system's Chromium, started once for a collection of tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    // With its helpers in its own process, the browser loads a page with less work.
    private static readonly string[] Arguments =
    [
        "--disable-gpu",
        "--in-process-gpu",
        "--enable-features=NetworkServiceInProcess2",
    ];

    private IPlaywright? playwright;
    private IBrowser? browser;
    private IPage? page;
    private int port;

    /// <summary>Starts a printer where the last one was, so that the browser has the page's files already.</summary>
    internal async Task<Served> ServeAsync()
    {
        try
        {
            var served = await Served.StartAsync(port: port);
            port = served.Http.BaseAddress!.Port;
            return served;
        }
        catch (SetupException) when (port != 0)
        {
            // Another test has taken the port meanwhile.
            port = 0;
            return await ServeAsync();
        }
    }

    /// <summary>A new window takes most of a second, so the tests share one.</summary>
    public async Task<IPage> TakePageAsync()
    {
        playwright ??= await Playwright.CreateAsync();

        // The headless shell is the same engine without a browser's window, and takes far less time.
        var program = Programs.Find("chromium-headless-shell") ?? Programs.Find("chromium") ?? "chromium";
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Arguments });
        SetDefaultExpectTimeout(30_000);
        page ??= await (await browser.NewContextAsync()).NewPageAsync();
        return page;
    }

    /// <summary>Undoes what a test has done to the window.</summary>
    public async Task GiveBackAsync()
    {
        // A window that closes leaves the context's list, so that is copied first.
        var others = page!.Context.Pages.Where(other => other != page).ToList();
        await Task.WhenAll(others.Select(other => other.CloseAsync()));
        await page.UnrouteAllAsync();
        await page.EvaluateAsync(
            "location.protocol === 'http:' && [localStorage, sessionStorage].map(store => store.clear())"
        );
        await page.GotoAsync("about:blank");
        await page.SetViewportSizeAsync(1280, 720);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class ChromiumSharing : ICollectionFixture<Chromium>;

/// <summary>The playground's tests have a second browser, which works while the first one waits.</summary>
[CollectionDefinition(nameof(PlaygroundTest))]
public sealed class PlaygroundChromiumSharing : ICollectionFixture<Chromium>;
