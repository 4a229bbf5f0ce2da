using System.Net;
using Microsoft.AspNetCore.Http;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Tests;

public class GuardTests
{
    [Theory]
    [InlineData("Origin", "http://example.test", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "OWN", 200)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 200)]
    [InlineData("Host", "example.test", 403)]
    [InlineData("Host", "localhost.example.test", 403)]
    [InlineData("Host", "printer", 403)]
    [InlineData("Host", "localhost:9", 200)]
    [InlineData("Host", "[::1]:9", 200)]
    [InlineData("Host", "printer.localhost:9", 200)]
    [InlineData("Host", "notlocalhost", 403)]
    public async Task Another_page_or_another_name_cannot_drive_the_printer(string header, string value, int status)
    {
        await using var served = await Served.StartAsync();
        using var response = await served.SendAsync(
            "POST pause",
            null,
            (header, value == "OWN" ? served.Server.Url : value)
        );
        Assert.Equal((status, status == 200), ((int)response.StatusCode, served.Printer.Status.IsPaused));
    }

    [Fact]
    public async Task A_token_is_asked_of_all_but_the_health_check_and_a_browser_trades_it_for_a_cookie()
    {
        await using var served = await Served.StartAsync(token: "s3cret");
        async Task<int> StatusAsync(string request, params (string, string)[] headers) =>
            (int)(await served.SendAsync(request, null, headers)).StatusCode;
        Assert.Equal(200, await StatusAsync("GET /healthz"));
        Assert.Equal(
            (401, 401, 401),
            (await StatusAsync("GET printer"), await StatusAsync("GET /"), await StatusAsync("GET /?token=s3cre"))
        );
        Assert.Equal(401, await StatusAsync("GET printer", ("Authorization", "Bearer other")));
        Assert.Equal(200, await StatusAsync("GET printer", ("Authorization", "Bearer s3cret")));
        Assert.Equal((200, 200), (await StatusAsync("GET /?token=s3cret"), await StatusAsync("GET printer")));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    public void Off_loopback_a_token_is_required(string? token) =>
        Assert.Contains(
            "--token",
            Assert.Throws<SetupException>(() => new Guard(new IPEndPoint(IPAddress.Any, 0), token)).Message,
            StringComparison.Ordinal
        );

    // The guard alone, so that nothing listens off loopback.
    [Theory]
    [InlineData("192.0.2.7:9180", true)]
    [InlineData("printer:9180", true)]
    [InlineData("bench.local", true)]
    [InlineData("example.test", false)]
    public async Task Without_the_token_only_names_that_public_DNS_cannot_give_are_asked_for_it(
        string host,
        bool isAdmitted
    )
    {
        var context = new DefaultHttpContext { Request = { Headers = { Host = host } } };
        var refusal = await Record.ExceptionAsync(() =>
            new Guard(new IPEndPoint(IPAddress.Any, 0), "t").AdmitAsync(context, _ => Task.CompletedTask)
        );
        Assert.Equal(isAdmitted ? 401 : 403, (refusal as Refusal)?.Status);
    }

    [Theory]
    [InlineData("s3cret", 200)]
    [InlineData("other", 403)]
    public async Task With_the_token_any_name_will_do(string token, int status)
    {
        await using var served = await Served.StartAsync(token: "s3cret");
        using var response = await served.SendAsync(
            "GET printer",
            null,
            ("Host", "host.docker.internal:9180"),
            ("Authorization", $"Bearer {token}")
        );
        Assert.Equal(status, (int)response.StatusCode);
    }
}
