using System.Net;
using System.Text.Json;

namespace TlsPcLink.Cli.Tests;

/// <summary>The commands for a real printer, with a second emulator in its place.</summary>
public sealed class RealPrinterTests : Workplace
{
    private const string Hidden =
        """{"imageMemoryBytes":12345,"maxImageSideDots":777,"maxFields":33,"serialTimeoutSeconds":0.25,"inchesPerSecond":8}""";

    [TheoryWith(Programs.Unix)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Calibrate_writes_a_model_a_serve_line_and_a_transcript(bool isSerial)
    {
        using var real = PrinterEmulator.Start(
            new()
            {
                ModelFile = Folder.Write("hidden.json", Hidden),
                Firmware = "Version 7",
                Media = "PTL-38",
            }
        );
        Folder.Write("found.json", "old");

        var ran = await RunApartAsync(
            $"calibrate --yes --out found.json --record run.txt --to {(isSerial ? real.OpenVirtualPort() : real.TcpEndPoint)}"
        );

        Check(
            ran,
            0,
            "Different +none\n(?s:.*)tlspclink serve --model found.json --media cell:01.* --firmware 'Version 7' --timing instant"
        );
        var found = JsonElement.Parse(await File.ReadAllTextAsync(Folder["found.json"]));
        Assert.Equal("1 12345 777 33", string.Join(' ', found.EnumerateObject().Take(4).Select(key => key.Value)));
        Assert.Equal("old", await File.ReadAllTextAsync(Folder["found.json.1"]));
        Assert.Contains("> <STX>IAUTALL", await File.ReadAllTextAsync(Folder["run.txt"]), StringComparison.Ordinal);
        Check(await RunAsync("replay run.txt"), 0, " 0 differences");
    }

    [Theory]
    [InlineData("n\n", 1, "Nothing was sent")]
    [InlineData("", 2, "give --yes")]
    public async Task Calibrate_asks_first(string typed, int exitCode, string words)
    {
        using var real = PrinterEmulator.Start();

        var ran = await Programs.RunAsync(
            "dotnet",
            [Tlspclink, "calibrate", "--out", "m.json", "--to", $"{real.TcpEndPoint}"],
            Folder.Root,
            Bytes(typed)
        );

        Assert.Equal((exitCode, "", 0), (ran.ExitCode, real.Transcript, Folder.Names().Length));
        Assert.Matches($"clears(?s:.*)at most 12 labels(?s:.*){words}", ran.Error);
    }

    [Fact]
    public async Task Forwarding_records_the_real_exchange_and_offers_no_faults()
    {
        using var real = PrinterEmulator.Start();
        real.RaiseFault(Fault.OutOfRibbon, afterLabels: 2);
        var server = await ServeAsync($"--http 0 --record real.txt --forward {real.TcpEndPoint}");
        using var http = server.NewHttpClient();

        Assert.Equal("00C000008", await ExchangeAsync(server.Tcp, $"<STX>a{Print("A")}{Print("1", 2)}"));

        Assert.Equal(HttpStatusCode.Conflict, (await http.PutAsync("/api/v1/faults/head-open", null)).StatusCode);
        Assert.Contains(
            """
            "connected":true,"uncertain":[{"first":2,"last":3}]
            """,
            await http.GetStringAsync("/api/v1/printer"),
            StringComparison.Ordinal
        );
        Assert.Matches(
            @"<STX>G with 8 .*printer-differs.*\n.*labels 2 to 3 are uncertain",
            (await server.StopAsync()).Error
        );
        Assert.Equal(
            ["label-000002.png", "label-000003.png"],
            await File.ReadAllLinesAsync(Folder["labels/uncertain.txt"])
        );
        Check(
            await RunAsync("replay real.txt --fault out-of-ribbon@2 --pdf a.pdf --record again.txt"),
            0,
            "a.pdf\n.* 0 differences"
        );
        Check(await RunAsync("replay again.txt"), 0, "9 replies compared");

        using var afterRestart = (await ServeAsync("--http 0")).NewHttpClient();
        Assert.Contains(
            """
            "uncertain":[{"first":2,"last":3}]
            """,
            await afterRestart.GetStringAsync("/api/v1/printer"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Forwarding_gives_the_count_that_the_printer_has_told()
    {
        using var real = PrinterEmulator.Start(new() { Labels = 50 });
        var server = await ServeAsync($"--http 0 --forward {real.TcpEndPoint}");
        using var http = server.NewHttpClient();

        var cell = (await ExchangeAsync(server.Tcp, "<STX>V"))[..64];

        using var patience = new CancellationTokenSource(Patience);
        JsonElement roll;
        do
        {
            roll = JsonElement.Parse(await http.GetStringAsync("/api/v1/printer", patience.Token)).GetProperty("roll");
        } while (roll.GetProperty("labelsLeft").ValueKind == JsonValueKind.Null);

        Assert.Equal((50, cell), (roll.GetProperty("labelsLeft").GetInt32(), roll.GetProperty("cell").GetString()));
    }

    [Fact]
    public async Task Replay_can_leave_the_rolls_count_out()
    {
        using var real = PrinterEmulator.Start(new() { Labels = 7 });
        var recorded = PrinterEmulator.Render("<STX>V").Replies;
        Folder.Write("t.txt", $"tlspclink transcript 1\n> <STX>V\n< {recorded}\n");

        var strictly = await RunAsync($"replay t.txt --to {real.TcpEndPoint}");

        Check(strictly, 1, "1 difference");
        Assert.Contains("--ignore-roll-count", strictly.Error, StringComparison.Ordinal);
        Check(
            await RunAsync($"replay t.txt --ignore-roll-count --to {real.TcpEndPoint}"),
            0,
            "1 reply compared, 0 differences"
        );
    }

    [Theory]
    [InlineData("replay f", "tlspclink transcript 1\n", 1, "proves nothing")]
    [InlineData("replay f --fault head-open@5", "tlspclink transcript 1\n> <STX>T\n", 1, "never struck")]
    [InlineData(
        "replay f --fault head-open",
        "tlspclink transcript 1\n! reset\n> <STX>T\n",
        1,
        "a reset .* cleared it"
    )]
    [InlineData("check f --fault head-open@5", "<STX>T", 0, "Note: .*never struck")]
    [InlineData("check f --fault head-open@5 --strict", "<STX>T", 1, "never struck")]
    [InlineData("check f", "<STX>H<SOH>B<STX>T<STX>T", 1, "2 bytes .* never reached .* left paused")]
    public async Task What_was_lost_or_never_tried_is_no_pass(string line, string file, int exitCode, string words)
    {
        Folder.Write("f", file);

        Check(await RunAsync(line), exitCode, words);
    }

    [Theory]
    [InlineData("serve --tcp 0 --no-http --forward localhost", "neither a TCP address")]
    [InlineData("serve --tcp 0 --no-http --forward 127.0.0.1:9 --fault head-open", "leave out --fault")]
    [InlineData("calibrate --to 127.0.0.1:9 --out nowhere/m.json", "Cannot write")]
    public async Task Bad_options_are_refused(string line, string cause) => AssertRefused(await RunAsync(line), cause);
}
