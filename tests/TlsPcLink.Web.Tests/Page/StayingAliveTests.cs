using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

public sealed class StayingAliveTests(Chromium chromium) : PageTest(chromium)
{
    [FactWith("chromium")]
    public async Task More_windows_than_a_browser_has_connections_all_get_a_label()
    {
        var windows = new List<IPage> { Page };
        while (windows.Count < 7)
        {
            windows.Add(await Page.RunAndWaitForPopupAsync(() => Page.EvaluateAsync("void open(location.href)")));
            await Expect(windows[^1].Locator("#status")).ToHaveTextAsync("Ready");
        }

        await Served.PrintAsync(Print("FOR ALL"));
        foreach (var window in windows)
        {
            Assert.False(await window.EvaluateAsync<bool>("document.hidden"));
            await Expect(window.GetByAltText("Label 1: FOR ALL")).ToBeVisibleAsync();
        }
    }

    [FactWith("chromium", "nginx")]
    public Task It_works_behind_nginx_under_a_subpath_as_the_manual_sets_it_up() =>
        BehindNginxAsync(
            location => location,
            async () =>
            {
                using var events = new StreamReader(
                    await Served.Http.GetStreamAsync($"{Origin}/api/v1/events").WaitAsync(Patience)
                );
                Assert.Equal("retry: 500", await events.ReadLineAsync().WaitAsync(Patience));
                var made = await Served.JsonAsync($"POST {Origin}/api/v1/printers", "{}", status: 201);
                Assert.StartsWith(Origin, made.At("api"), StringComparison.Ordinal);
                await Served.JsonAsync($"GET {made.At("api")}/printer");

                await Page.GotoAsync($"{Origin}/#playground");
                await Button("Send to the printer").ClickAsync();
                await OpenTabAsync("labels");
                await Expect(Cards.Locator("img")).ToHaveJSPropertyAsync("naturalWidth", 299);
                await Expect(Page.Locator("#addresses")).ToContainTextAsync($"{Origin}/api/v1");
                await RestartAsync();
            }
        );

    [FactWith("chromium", "nginx")]
    public Task Behind_a_proxy_that_changes_the_host_it_gives_the_cure_and_a_refused_switch_goes_back() =>
        BehindNginxAsync(
            location => location.Replace("proxy_set_header Host", "#", StringComparison.Ordinal),
            async () =>
            {
                await Page.GotoAsync(Origin + "/");
                await Expect(Page.Locator("#status")).ToHaveTextAsync("Ready");
                await Page.GetByLabel("Head open").ClickAsync();

                await Expect(Page.Locator("#toast")).ToContainTextAsync("proxy_set_header Host $http_host");
                await Expect(Page.GetByLabel("Head open")).Not.ToBeCheckedAsync();
            }
        );

    private async Task BehindNginxAsync(Func<string, string> change, Func<Task> use)
    {
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/front-panel.md"));
        var location = change(manual.Split("```nginx\n")[1].Split("```")[0])
            .Replace("http://127.0.0.1:9180", Origin, StringComparison.Ordinal);
        using var folder = new TempFolder();
        var port = FreePort();
        var temporary = "client_body proxy fastcgi uwsgi scgi".Split(' ').Select(kind => $"{kind}_temp_path {kind};");
        folder.Write(
            "nginx.conf",
            $$"""
            daemon off; master_process off; pid nginx.pid; error_log stderr notice; events {}
            http { access_log off; {{string.Concat(temporary)}} server { listen 127.0.0.1:{{port}}; {{location}} } }
            """
        );
        using var nginx = Programs.Start(
            Programs.Find("nginx")!,
            ["-e", "stderr", "-p", folder.Root, "-c", "nginx.conf"]
        );
        try
        {
            // It says this once its port is open.
            Assert.Contains(
                "event method",
                await nginx.StandardError.ReadLineAsync().WaitAsync(Patience),
                StringComparison.Ordinal
            );
            await Page.GotoAsync("about:blank");
            Origin = $"http://127.0.0.1:{port}/printer";
            await use();
        }
        finally
        {
            nginx.Kill();
        }
    }
}
