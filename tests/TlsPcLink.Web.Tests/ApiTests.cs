using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text.Json;
using Microsoft.AspNetCore.Routing;

namespace TlsPcLink.Web.Tests;

public sealed class ApiTests : IAsyncLifetime
{
    private Served served = null!;

    public async Task InitializeAsync() => served = await Served.StartAsync();

    public async Task DisposeAsync() => await served.DisposeAsync();

    [Theory]
    [InlineData("", "1 2 3 4", false)]
    [InlineData("after=2", "3 4", false)]
    [InlineData("text=b1", "3 4", false)]
    [InlineData("limit=3", "1 2 3", true)]
    [InlineData("order=newest&before=4&limit=2", "3 2", true)]
    [InlineData("after=4&wait=0.01", "", false)]
    public async Task The_list_is_filtered_and_paged(string query, string numbers, bool more)
    {
        await served.PrintAsync(Print("AB08", 4));
        var page = await served.JsonAsync($"GET labels?{query}");
        Assert.Equal((numbers, more), (page.At("labels.number"), page.GetProperty("more").GetBoolean()));
    }

    [Fact]
    public async Task Wait_holds_the_request_until_a_label_matches()
    {
        var waiting = served.JsonAsync("GET labels?text=YES&wait=80");
        await served.PrintAsync(Print("NO"));
        Assert.False(waiting.IsCompleted);
        await served.PrintAsync(Print("YES"));
        Assert.Equal("YES", (await waiting).At("labels.fields.data"));
    }

    [Fact]
    public async Task A_label_has_its_record_its_warnings_its_picture_and_its_job()
    {
        await served.PrintAsync($"<STX>o+50{Print("FAR TOO WIDE FOR IT")}");
        var label = await served.JsonAsync("GET labels/1");
        Assert.Equal(
            (TextAt20 + "FAR TOO WIDE FOR IT<CR>", "ink-off-label"),
            (label.At("fields.record.text"), label.At("fields.warnings.code"))
        );

        var png = await served.Http.GetByteArrayAsync("labels/1.png");
        using var again = await served.SendAsync(
            "POST render",
            await served.Http.GetStringAsync("labels/1.job"),
            ("Accept", "image/png")
        );
        Assert.Equal(png, await again.Content.ReadAsByteArrayAsync());
        Assert.Equal(298, new Dots(png).Ink.Item3);

        Assert.Equal(204, (int)(await served.SendAsync("DELETE labels")).StatusCode);
        await served.JsonAsync("GET labels/1.png", status: 404);
    }

    [Fact]
    public async Task Faults_media_and_keys_change_what_the_host_is_told()
    {
        Assert.Equal("1", (await served.JsonAsync("PUT faults/out-of-ribbon?after=1")).At("faults.after"));
        Assert.Equal("000008", await served.PrintAsync("<STX>a" + Print("1", 2)));
        Assert.Contains(
            "out of ribbon",
            (await served.JsonAsync("POST feed", status: 409)).At("detail"),
            StringComparison.Ordinal
        );
        await served.JsonAsync("DELETE faults/out-of-ribbon");
        await served.JsonAsync("PUT media", """{"media":"0.5in","labels":50}""");
        Assert.Equal("49", (await served.JsonAsync("POST feed")).At("roll.labelsLeft"));
        Assert.Equal("F", await served.PrintAsync("<STX>G"));

        await served.JsonAsync("POST pause");
        await served.PrintAsync("<STX>G<STX>G");
        Assert.Equal("2", (await served.JsonAsync("POST cancel")).At("batch.left"));
        Assert.Equal("3", (await served.JsonAsync("POST resume")).At("list.labels"));
        Assert.Equal(100, new Dots(await served.Http.GetByteArrayAsync("strips/1.png")).Height);
        Assert.Equal("False", (await served.JsonAsync("POST power-cycle")).At("modes.feedback"));
    }

    [Fact]
    public async Task Reset_leaves_a_printer_as_at_the_start()
    {
        var fresh = (await served.JsonAsync("GET printer")).ToString();
        await served.PrintAsync($"{Square}{Print("A")}?<STX>m<STX>H<SOH>B<STX>L");
        await served.JsonAsync("PUT faults/head-open");
        await served.JsonAsync("PUT media", """{"media":"PTL-38"}""");
        Assert.Equal(
            "unexpected-byte format-left-open",
            (await served.JsonAsync("GET diagnostics")).At("diagnostics.code")
        );
        await served.Printer.WaitUntilIdleAsync();

        Assert.Equal(fresh, (await served.JsonAsync("POST reset")).ToString());
        Assert.Equal(
            ("", "00C"),
            (
                (await served.JsonAsync("GET diagnostics")).At("diagnostics"),
                await served.PrintAsync("<STX>a" + Print("A"))
            )
        );
    }

    [Fact]
    public async Task A_picture_that_is_uploaded_in_a_form_is_told_to_come_by_itself()
    {
        using var picture = new ByteArrayContent(await File.ReadAllBytesAsync(Repository.PathOf("docs/logo.png")));
        using var form = new MultipartFormDataContent { { picture, "file", "logo.png" } };

        using var response = await served.Http.PostAsync("image", form);

        Assert.Contains("--data-binary", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Render_uses_a_printer_of_its_own_and_send_the_live_one()
    {
        const string Job = $"<STX>a<STX>L\nD11\n{TextAt20}µ\nE";
        await served.JsonAsync("PUT faults/head-open");
        var result = await served.JsonAsync("POST render?media=1x1in", Job);
        Assert.Equal(
            ("02220C", "µ", "2"),
            (result.At("replies"), result.At("labels.fields.data"), result.At("diagnostics.line"))
        );
        Assert.Equal(203, new Dots(Convert.FromBase64String(result.At("labels.png"))).Width);
        Assert.True(served.Printer.Journal.Wire.Last is null);
        Assert.Equal("022207", (await served.JsonAsync("POST send", Job)).At("replies"));
    }

    [Fact]
    public async Task Every_sample_renders_without_an_error()
    {
        var samples = (await served.JsonAsync("GET samples")).GetProperty("samples").EnumerateArray().ToList();
        Assert.InRange(samples.Count, 8, 99);
        foreach (var sample in samples)
        {
            var result = await served.JsonAsync($"POST render?media={sample.At("media")}", sample.At("job"));
            Assert.Equal(
                (false, false),
                (
                    result.At("total") == "0",
                    result.At("diagnostics.severity").Contains("error", StringComparison.Ordinal)
                )
            );
        }
    }

    [Theory]
    [InlineData("GET nothing", null, 404, "/openapi.json")]
    [InlineData("GET pause", null, 405, "/openapi.json")]
    [InlineData("GET labels/7", null, 404, "no label 7")]
    [InlineData("GET labels/x", null, 400, "'number'")]
    [InlineData("GET labels?limit=1001", null, 400, "from 1 to 1000")]
    [InlineData("GET labels?wait=NaN", null, 400, "'wait'")]
    [InlineData("GET labels?order=up", null, 400, "newest or oldest")]
    [InlineData("GET events?only=gossip", null, 400, "'only'")]
    [InlineData("GET labels?txt=x", null, 400, "no parameter 'txt'; use after, before, text")]
    [InlineData("POST pause?for=2", null, 400, "no parameter 'for'; leave it out")]
    [InlineData("PUT faults/jam", null, 404, "head-open")]
    [InlineData("PUT faults/head-open?after=-1", null, 400, "'after'")]
    [InlineData("PUT media", "PTL-38", 400, "send a body like")]
    [InlineData("PUT media", """{"media":"PTL-38","count":3}""", 400, "send a body like")]
    [InlineData("PUT media", """{"media":"PTL-38","labels":"3"}""", 400, "send a body like")]
    [InlineData("PUT media", """{"media":"PTL-38","labels":70000}""", 400, "65535")]
    [InlineData("PUT media", """{"media":"A4"}""", 400, "Unknown media")]
    [InlineData("POST render", "<STX>IBBA\n<FILE openapi.json>", 400, "<FILE> is not allowed")]
    [InlineData("POST send", "<STX>IBBA\n<FILE openapi.json>", 400, "<FILE> is not allowed")]
    [InlineData("POST render?media=8x8dots", "<STX>LX<STX>E9999<STX>G<STX>G<STX>G", 422, "over 10000 labels")]
    public async Task Errors_are_problem_details_that_name_the_cause(
        string request,
        string? body,
        int status,
        string detail
    ) =>
        Assert.Contains(detail, (await served.JsonAsync(request, body, status)).At("detail"), StringComparison.Ordinal);

    [Fact]
    public async Task The_largest_batch_fits_one_render_but_heavy_labels_do_not()
    {
        Assert.Equal("9999", (await served.JsonAsync("POST render?limit=1", Print("0001", 9999))).At("total"));
        await served.JsonAsync(
            "POST render",
            $"<STX>L{string.Concat(Enumerable.Repeat(TextAt20 + "\n", 1000))}X<STX>E9999<STX>G",
            422
        );
    }

    [Fact]
    public async Task A_request_over_the_limit_is_refused_before_its_body_is_read()
    {
        await using var line = await RawAsync("POST /api/v1/render", "Content-Length: 4194305\r\n");
        Assert.Matches("(?s)^HTTP/1.1 413.*over 4 MiB", await line.ReadToEndAsync());
    }

    [Fact]
    public async Task The_list_is_bounded_and_a_stuck_browser_does_not_hold_the_printer()
    {
        await using var stuck = await RawAsync("GET /api/v1/events");
        await stuck.ExpectAsync("HTTP/1.1 200");

        // The labels' events are large, and their pictures small.
        await served.JsonAsync("PUT media", """{"media":"8x8dots"}""");
        await served.JsonAsync("POST power-cycle");
        var fields = string.Concat(Enumerable.Repeat($"{TextAt20}{new string(' ', 200)}<CR>", 2));
        Assert.Equal("CCC", await served.PrintAsync($"<STX>L{fields}X<STX>E9999<STX>a<STX>G<STX>G<STX>G"));
        var page = await served.JsonAsync("GET labels?limit=1");
        Assert.Equal(("10000", "19998"), (page.At("total"), page.At("labels.number")));
    }

    [Fact]
    public async Task A_flood_of_connections_is_cut_off_and_the_panel_recovers()
    {
        var lines = new List<NetworkStream>();
        while (lines.Count < Core.Limits.HttpConnections)
        {
            lines.Add(await RawAsync("GET /healthz"));
            await lines[^1].ExpectAsync("HTTP/1.1 200");
        }

        await Assert.ThrowsAsync<HttpRequestException>(() => served.SendAsync("GET printer"));
        Assert.Equal("00C", await served.PrintAsync("<STX>a" + Print("A")));
        lines.ForEach(line => line.Socket.Shutdown(SocketShutdown.Send));
        await Task.WhenAll(lines.Select(line => line.ReadToEndAsync()));
        lines.ForEach(line => line.Dispose());
        Assert.Equal("1", (await served.JsonAsync("GET labels")).At("total"));
    }

    [Fact]
    public async Task Events_tell_of_labels_diagnostics_the_wire_and_the_printer()
    {
        using var events = new StreamReader(await served.Http.GetStreamAsync("events"));
        await served.PrintAsync(Print("A") + "?");
        var seen = new Dictionary<string, JsonElement>();
        for (string? kind = null; seen.Count < 4; )
        {
            var line = (await events.ReadLineAsync().WaitAsync(Patience))!.Split(": ", 2);
            kind = line[0] == "event" ? line[1] : kind;
            _ = line[0] == "data" && seen.TryAdd(kind!, JsonElement.Parse(line[1]));
        }

        Assert.Equal(
            ("A", "unexpected-byte", "begin a label format", "PTL-32-423"),
            (
                seen["label"].At("fields.data"),
                seen["diagnostic"].At("code"),
                seen["wire"].At("words"),
                seen["printer"].At("roll.media")
            )
        );
    }

    [Fact]
    public async Task The_OpenAPI_document_has_every_route_and_every_key()
    {
        var document = await served.JsonAsync("GET /openapi.json");
        Assert.Equal(
            served
                .Server.Routes.Select(route =>
                    $"{route.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods[0]} "
                    + $"{route.RoutePattern.RawText}"
                )
                .Where(route =>
                    route.Contains("/api/", StringComparison.Ordinal) || route is "GET /healthz" or "GET /openapi.json"
                )
                .Order(),
            document
                .GetProperty("paths")
                .EnumerateObject()
                .SelectMany(path =>
                    path.Value.EnumerateObject().Select(method => $"{method.Name.ToUpperInvariant()} {path.Name}")
                )
                .Order()
        );

        await served.PrintAsync(Square + Print("A"));
        var schemas = document.GetProperty("components").GetProperty("schemas");
        Assert.Equal("array", schemas.At("Label.properties.fields.type"));
        Assert.Contains("null", schemas.At("Label.properties.strip"), StringComparison.Ordinal);
        foreach (var (schema, request) in new[] { ("Printer", "GET printer"), ("Label", "GET labels/1") })
        {
            Assert.Equal(
                schemas.GetProperty(schema).At("required"),
                string.Join(' ', (await served.JsonAsync(request)).EnumerateObject().Select(member => member.Name))
            );
        }
    }

    [Fact]
    public async Task JSON_reads_well_in_a_terminal()
    {
        await served.PrintAsync(Print("<'&µ>") + "?");
        foreach (
            var (request, text) in new[]
            {
                ("GET labels", "\"<'&µ>\""),
                ("GET diagnostics", "'?' stands"),
                ("GET labels?x=1", "'x'"),
            }
        )
        {
            using var response = await served.SendAsync(request);
            Assert.Contains(text, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("", "PTL-38")]
    [InlineData("?media=1x1in", "1x1in")]
    public async Task Render_takes_the_media_that_the_job_names_unless_the_request_does(string query, string media) =>
        Assert.Equal(
            media,
            (await served.JsonAsync($"POST render{query}", "; options: --media PTL-38\n<STX>T")).At("labels.media")
        );

    private async Task<NetworkStream> RawAsync(string request, string headers = "")
    {
        var line = await ConnectAsync(System.Net.IPEndPoint.Parse(served.Http.BaseAddress!.Authority));
        await line.SendAsync($"{request} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n");
        return line;
    }

    [Fact]
    public async Task A_client_that_reconnects_gets_each_label_that_it_missed_once()
    {
        var (id, _) = await ReadEventsAsync(lastId: null);
        await served.PrintAsync(Print("1", 2) + "?");
        await served.Printer.WaitUntilIdleAsync();
        var (afterFirst, first) = await ReadEventsAsync(id, most: 1);
        var (end, rest) = await ReadEventsAsync(afterFirst);
        Assert.Equal(("label 1", "label 2, diagnostic 1"), (first, rest));
        Assert.Equal("", (await ReadEventsAsync(end)).Events);
        Assert.Equal("label 1, label 2, diagnostic 1", (await ReadEventsAsync("7-9-9-9")).Events);

        // Each round of events ends with the printer's state.
        async Task<(string Id, string Events)> ReadEventsAsync(string? lastId, int most = 99)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "events?only=label,diagnostic,printer");
            request.Headers.TryAddWithoutValidation("Last-Event-ID", lastId);
            using var response = await served.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            var seen = new List<string>();
            await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync())
            {
                if (item.EventType != "printer")
                {
                    seen.Add($"{item.EventType} {JsonElement.Parse(item.Data).At("number")}");
                }

                if (item.EventType == "printer" || seen.Count == most)
                {
                    return (item.EventId!, string.Join(", ", seen));
                }
            }

            throw new EndOfStreamException();
        }
    }

    [Theory]
    [InlineData("*/*", "application/json")]
    [InlineData("text/html", "application/json")]
    [InlineData("image/png, application/json", "image/png")]
    [InlineData("image/png;q=0.5, application/json", "application/json")]
    [InlineData("application/json;q=0.1, application/pdf", "application/pdf")]
    [InlineData("image/png;q=0, */*", "application/json")]
    [InlineData("*/*, image/png", "image/png")]
    [InlineData("text/html, image/*;q=0.9, */*;q=0.8", "image/png")]
    [InlineData(";;;", "application/json")]
    public async Task Accept_honours_its_weights(string accept, string type)
    {
        using var response = await served.SendAsync("POST render", "<STX>T", ("Accept", accept));
        Assert.Equal(type, response.Content.Headers.ContentType?.MediaType);
    }
}
