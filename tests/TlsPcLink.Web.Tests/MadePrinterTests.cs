using System.Net;
using System.Text.Json;

namespace TlsPcLink.Web.Tests;

public sealed class MadePrinterTests : IAsyncLifetime
{
    private Served served = null!;

    public async Task InitializeAsync() => served = await Served.StartAsync();

    public async Task DisposeAsync() => await served.DisposeAsync();

    [Fact]
    public async Task A_printer_has_its_own_options_port_and_routes_and_shares_nothing()
    {
        var first = await MakeAsync(
            """{"name":"a","media":"PTL-38","labels":9,"firmware":"V9","faults":["head-open@1"],"mend":true}"""
        );
        var second = await MakeAsync(null);
        await served.JsonAsync($"PUT {second.At("api")}/faults/low-battery");

        Assert.Equal("00C7CV9\r0", await ExchangeAsync(TcpOf(first), $"<STX>a{Print("A")}<STX>G<STX>G<STX>v"));
        Assert.Equal("B", await ExchangeAsync(TcpOf(second), "<STX>a<STX>T"));
        Assert.Equal("380 380", (await served.JsonAsync($"GET {first.At("api")}/labels")).At("labels.width"));
        Assert.Equal("7", (await served.JsonAsync($"GET {first.At("api")}/printer")).At("roll.labelsLeft"));
        Assert.Equal(
            "low-battery",
            (await served.JsonAsync($"GET {second.At("api")}/diagnostics")).At("diagnostics.code")
        );
        Assert.Equal("", (await served.JsonAsync("GET wire")).At("entries.bytes"));
        Assert.Equal("a ", (await served.JsonAsync("GET printers")).At("printers.name"));
    }

    [Fact]
    public async Task A_model_is_given_as_an_object()
    {
        var made = await MakeAsync("""{"model":{"imageMemoryBytes":256},"fault":"head-open"}""");

        Assert.Equal("MEM 0100\r07", await ExchangeAsync(TcpOf(made), "<STX>a<STX>WG<STX>T"));
    }

    [FactWith(Programs.Unix)]
    public async Task Its_virtual_port_prints_and_goes_with_it()
    {
        var made = await MakeAsync("""{"name":"a"}""");
        await File.WriteAllBytesAsync(made.At("pty"), Bytes(Print("SERIAL")));
        Assert.Equal(
            "SERIAL",
            (await served.JsonAsync($"GET {made.At("api")}/labels?wait=80")).At("labels.fields.data")
        );
        var waiting = served.SendAsync($"GET {made.At("api")}/labels?count=2&wait=600");

        await EndAsync(made);

        (await waiting).Dispose();
        Assert.Null(new FileInfo(made.At("pty")).LinkTarget);
        await served.JsonAsync($"GET {made.At("api")}/labels", status: 404);
        await served.JsonAsync($"DELETE {made.At("api")}", status: 404);
        Assert.NotEqual(made.At("id"), (await MakeAsync("""{"name":"a"}""")).At("id"));
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("..")]
    [InlineData("../a")]
    [InlineData("a/b")]
    [InlineData("a\\b")]
    [InlineData("c:a")]
    [InlineData("a.")]
    [InlineData("a\n")]
    [InlineData("Diff")]
    [InlineData("labels.jsonl")]
    [InlineData("label-000001.png")]
    [InlineData("nul.txt")]
    [InlineData(
        "12345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901"
    )]
    public async Task A_name_that_could_become_another_path_is_refused(string name) =>
        Assert.Contains(
            "name",
            (await MakeAsync(JsonSerializer.Serialize(new { name }), 400)).At("detail"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("""{"medium":"PTL-38"}""", "at 'medium'")]
    [InlineData("""{"labels":"many"}""", "at 'labels'")]
    [InlineData("""{"labels":-1}""", "0 to 65535")]
    [InlineData("""{"timing":"slow"}""", "instant or real")]
    [InlineData("""{"faults":["jam"]}""", "Unknown fault")]
    [InlineData("""{"faults":[null]}""", "Unknown fault")]
    [InlineData("""{"model":"model.json"}""", "not an object")]
    [InlineData("media=PTL-38", "send an object")]
    public async Task Bad_options_are_named_and_make_nothing(string body, string cause)
    {
        Assert.Contains(cause, (await MakeAsync(body, 400)).At("detail"), StringComparison.Ordinal);
        Assert.Equal("", (await served.JsonAsync("GET printers")).At("printers.id"));
    }

    [Fact]
    public async Task A_name_is_taken_in_any_letter_case_and_a_made_printer_makes_no_others()
    {
        var made = await MakeAsync("""{"name":"a"}""");

        await MakeAsync("""{"name":"A"}""", 409);
        await served.JsonAsync($"POST {made.At("api")}/printers", status: 404);
    }

    [Fact]
    public async Task The_number_of_printers_is_limited_and_an_ended_one_makes_room()
    {
        var all = await Task.WhenAll(Enumerable.Range(0, 256).Select(_ => MakeAsync(null)));
        await Task.WhenAll(all.Select(made => ExchangeAsync(TcpOf(made), Print(made.At("id")))));
        foreach (var made in all)
        {
            Assert.Equal(
                made.At("id"),
                (await served.JsonAsync($"GET {made.At("api")}/labels")).At("labels.fields.data")
            );
        }

        Assert.Contains("256 printers", (await MakeAsync(null, 409)).At("detail"), StringComparison.Ordinal);
        await EndAsync(all[0]);
        await MakeAsync(null);
    }

    private static IPEndPoint TcpOf(JsonElement made) => IPEndPoint.Parse(made.At("tcp"));

    private Task<JsonElement> MakeAsync(string? body, int status = 201) =>
        served.JsonAsync("POST printers", body, status);

    private async Task EndAsync(JsonElement made)
    {
        using var response = await served.SendAsync($"DELETE printers/{made.At("id")}");
        Assert.Equal(HttpStatusCode.NoContent, response.StatusCode);
    }
}
