namespace TlsPcLink.Web.Tests;

/// <summary>What tests in other languages assert with.</summary>
public sealed class AssertionTests : IAsyncLifetime
{
    private const string RefusedBarcode = "1a0004000500010low<CR>";
    private const string OffTheEdge = "190000600900130CUT OFF<CR>";

    private Served served = null!;

    public async Task InitializeAsync() => served = await Served.StartAsync();

    public async Task DisposeAsync() => await served.DisposeAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task No_list_loses_its_one_error_to_many_warnings(bool isErrorFirst)
    {
        await using var served = await Served.StartAsync();
        var warnings = string.Concat(Enumerable.Repeat("<STX>xGNONE<CR>", 1_100));
        var job = (isErrorFirst ? "<STX>b+09" + warnings : warnings + "<STX>b+09") + "<STX>T";

        foreach (var request in new[] { "POST send", "POST render", "GET diagnostics" })
        {
            var list = await served.JsonAsync(request, request.StartsWith('P') ? job : null);
            Assert.Equal(
                (request, 1, "100"),
                (request, list.At("diagnostics.severity").Split(' ').Count("error"), list.At("omitted"))
            );
        }

        Assert.Equal("0", (await served.JsonAsync("GET diagnostics?severity=error")).At("omitted"));
        Assert.Equal("1203", (await served.JsonAsync("GET wire")).At("omitted"));
    }

    [Fact]
    public async Task Send_gives_its_own_labels_and_diagnostics_with_their_lines()
    {
        await served.PrintAsync("<STX>P9999" + Print("OTHER"));

        var sent = await served.JsonAsync("POST send", $"{Print("A")}\n<STX>L\n{RefusedBarcode}\nE<STX>G");

        Assert.Equal("2 3 4", sent.At("labels"));
        Assert.Equal(
            ("invalid-field", "3", "3", sent.At("host")),
            (
                sent.At("diagnostics.code"),
                sent.At("diagnostics.line"),
                sent.At("diagnostics.label"),
                sent.At("diagnostics.host")
            )
        );
        Assert.Equal("1a0004000500010low<CR>", (await served.JsonAsync("GET labels/latest")).At("refused.text"));
    }

    [Fact]
    public async Task Send_also_gives_the_repairs_of_its_file_and_the_flaws_of_a_format_that_another_host_stored()
    {
        await served.PrintAsync($"<STX>L{OffTheEdge}X");

        Assert.Equal(
            "job-repaired ink-off-label",
            (await served.JsonAsync("POST send", "\u0002G  \r")).At("diagnostics.code")
        );
    }

    [Theory]
    [InlineData("", "1 2 3")]
    [InlineData("code=invalid-field", "2")]
    [InlineData("severity=error", "1 2")]
    [InlineData("host=2", "2 3")]
    [InlineData("label=1", "2 3")]
    [InlineData("label=2", "2 3")]
    [InlineData("label=3", "")]
    [InlineData("after=1&severity=error", "2")]
    public async Task Diagnostics_can_be_filtered(string filter, string numbers)
    {
        var before = DateTime.UtcNow;
        await served.PrintAsync("<STX>P9999");
        await served.PrintAsync($"<STX>L{RefusedBarcode}{OffTheEdge}X<STX>E0002<STX>G" + Print("A"));

        var found = (await served.JsonAsync($"GET diagnostics?{filter}")).GetProperty("diagnostics");

        Assert.Equal(numbers, found.At("number"));
        Assert.All(found.EnumerateArray(), one =>
            Assert.InRange(one.GetProperty("time").GetDateTime(), before, DateTime.UtcNow)
        );
    }

    [Fact]
    public async Task A_misspelt_code_is_refused() =>
        Assert.Contains(
            "'code'",
            (await served.JsonAsync("GET diagnostics?code=invalid_field", status: 400)).At("detail"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Labels_waits_for_a_count_and_lists_that_many()
    {
        await served.PrintAsync(Print("001", 149));
        var waiting = served.JsonAsync("GET labels?count=150&wait=80");
        Assert.Equal("149", (await served.JsonAsync("GET labels?count=150&wait=0.05")).At("total"));

        await served.PrintAsync(Print("LAST"));

        Assert.EndsWith(" 149 LAST", (await waiting).At("labels.fields.data"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_latest_label_has_its_picture_and_is_not_found_before_there_is_one()
    {
        await served.JsonAsync("GET labels/latest", status: 404);
        await served.PrintAsync(Print("1", 2));

        Assert.Equal(
            await served.Http.GetByteArrayAsync("labels/2.png"),
            await served.Http.GetByteArrayAsync("labels/latest.png")
        );
    }

    [Fact]
    public async Task The_wire_has_both_directions_since_the_last_reset()
    {
        await served.PrintAsync("<STX>T");
        await served.JsonAsync("POST reset");
        await served.PrintAsync("<STX>a<STX>G");

        Assert.Equal("<STX>a <STX>G no-format D", (await served.JsonAsync("GET wire")).At("entries.bytes"));
        Assert.Equal("no label format to print", (await served.JsonAsync("GET wire?kind=reply")).At("entries.words"));
        Assert.Equal("", (await served.JsonAsync("GET wire?host=1")).At("entries.bytes"));
    }

    [Theory]
    [InlineData(OffTheEdge, "0")]
    [InlineData(RefusedBarcode + RefusedBarcode, "2")]
    public async Task A_rendered_picture_has_its_error_count(string records, string errors)
    {
        using var response = await served.SendAsync("POST render", $"<STX>L{records}E", ("Accept", "image/png"));

        Assert.Equal([errors], response.Headers.GetValues("X-Error-Count"));
    }

    [Fact]
    public async Task Reset_can_disconnect_a_host_that_keeps_the_line()
    {
        await using var idle = await ConnectAsync(served.Tcp);
        await idle.SendAsync("<STX>v");
        await idle.ExpectAsync(VersionLine);

        Assert.Equal("", (await served.JsonAsync("POST reset?disconnect=true")).At("lines.inUse"));
        Assert.Equal("", await idle.ReadToEndAsync());
    }
}
