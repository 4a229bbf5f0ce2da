using System.Text.Json;

namespace TlsPcLink.Cli.Tests;

public sealed class JobCommandTests : Workplace
{
    [Fact]
    public async Task Render_prints_each_file_on_a_fresh_printer_and_lists_the_pictures()
    {
        Folder.Write("metric.job", $"<STX>m<STX>L\n{TextAt20}A\nE");
        Folder.Write("capture.prn", Bytes(Print("B")));
        var ran = await RunAsync("render metric.job capture.prn --out out");
        Assert.Equal(
            new Ran(0, $"{Path.Join("out", "label-000001.png")}\n{Path.Join("out", "label-000002.png")}\n", ""),
            ran
        );
        Assert.Equal(
            [8, 20],
            File.ReadLines(Folder["out/labels.jsonl"])
                .Select(line => JsonElement.Parse(line).GetProperty("fields")[0].GetProperty("x").GetInt32())
        );
    }

    [Fact]
    public async Task Render_reads_standard_input_and_prints_the_manifests_lines()
    {
        var ran = await Programs.RunAsync(
            "dotnet",
            [Tlspclink, "render", "-", "--json"],
            Folder.Root,
            Bytes(Print("<0xB5>1", 2))
        );
        Assert.Equal(ManifestWithoutFolderKeys("labels"), ran.Output);
        Assert.Equal(["µ1", "µ2"], PrintedIn());
    }

    [Theory]
    [InlineData("render", 0, "warning: a line is ended by LF")]
    [InlineData("check", 1, "error: a line is ended by LF")]
    [InlineData("render --raw", 1, "error: the record is ended by LF")]
    public async Task A_repair_is_said_and_is_an_error_for_check(string command, int exitCode, string message)
    {
        Folder.Write("job", Bytes($"<STX>L<LF>{TextAt20}A<LF>E<LF>"));
        var ran = await RunAsync(command + " job");
        Assert.Equal(exitCode, ran.ExitCode);
        Assert.Contains(
            $"job: offset 19: {message}",
            command == "check" ? ran.Output : ran.Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("render missing.job", "Cannot read the job file 'missing.job': there is no such file")]
    [InlineData("render --jsno missing.job", "Unknown option '--jsno'")]
    [InlineData("render fine.job --out --json", "--out needs a value")]
    [InlineData("send fine.job --to 127.0.0.1", "write it as HOST:PORT")]
    [InlineData("send fine.job --to 1 --timeout soon", "--timeout 'soon' cannot be used")]
    [InlineData("render", "render --help")]
    [InlineData("print", "Unknown command or option 'print'")]
    [InlineData("send greek.job --to 1", "greek.job:1:9: the printer has no character 'Ω'")]
    [InlineData("send fine.job --to ./missing", "Cannot open serial port")]
    [InlineData("replay fine.job", "This is not a transcript")]
    [InlineData("replay assumed-rules --to 1 --fault head-open", "--fault cannot change the printer")]
    public async Task Bad_usage_gives_one_line_and_exit_code_2(string line, string cause)
    {
        Folder.Write("greek.job", "<STX>U01Ω");
        Folder.Write("fine.job", "<STX>v");
        AssertRefused(await RunAsync(line), cause);
    }

    [Fact]
    public async Task Check_lists_a_job_in_words_with_diagnostics_in_compiler_style()
    {
        Folder.Write("a.job", "<STX>m\n<STX>L\nD11\n2c0010000500200Ab\nE\n");
        var ran = await RunAsync("check a.job");
        Assert.Equal(1, ran.ExitCode);
        Assert.Equal(
            """
                     1:1  <STX>m                            measure in tenths of a millimetre
                     2:1  <STX>L                            begin a label format
                     3:1  D11                               not understood
            a.job:3:1: error: label command 'D' belongs to Datamax DPL, and this printer lacks it; leave the line out [datamax-command]
                     4:1  2c0010000500200Ab<CR>             Code 128 "Ab", 10.0 mm high, at row 5.0 mm, column 20.0 mm, turned 90 degrees
                     5:1  E                                 end the format and print it
            On the printer it takes 3.0 s. A host that asks for replies waits up to 3.0 s for one, so its timeout must be longer.
            a.job: 1 label, 1 error, 0 warnings

            """,
            ran.Output
        );
        Assert.Equal(["a.job"], Folder.Names());
    }

    // A 4 in label is 806 dots, at 101.5 dots a second. The 23 bytes take 0.024 s.
    [Fact]
    public async Task Check_gives_the_time_on_a_printer_and_the_longest_wait_for_a_reply()
    {
        Folder.Write("a.job", "<STX>a<STX>LX<STX>E0003<STX>G<STX>E0001<STX>G");

        var line = JsonElement.Parse((await RunAsync("check --json --media PTL-38 a.job")).Output);

        Assert.Equal(4 * 806 / 101.5, line.GetProperty("seconds").GetDouble(), 0.03);
        Assert.Equal(3 * 806 / 101.5, line.GetProperty("longestWaitSeconds").GetDouble(), 0.01);
    }

    [Fact]
    public async Task Check_finds_what_spoils_real_labels()
    {
        (string Job, string Codes)[] cases =
        [
            (Print("FAR TOO WIDE FOR THE LABEL"), "ink-off-label"),
            ($"<STX>L{TextAt20}A<CR>{TextAt20}B<CR>E", "overlap-erased"),
            ("<STX>L1a0002000100010ABCDEFGHIJ<CR>1c0002000500000A<CR>E", "barcode-cut-off barcode-crowded"),
            ($"<STX>L{TextAt20}A", "format-left-open nothing-printed"),
            ("<STX>H<SOH>B<STX>T", "left-paused nothing-printed"),
            (Print("<0xC2><0xB5>"), "utf8-text"),
            ("<STX>H<STX>IBUA<CR><0xFF><0xFF><CR><STX>T", "immediate-during-binary"),
            ("^XA\n^XZ", "zebra-command zebra-command nothing-printed"),
            (Print("FINE"), ""),
        ];
        var ran = await RunAsync("check --json", [.. cases.Select((item, i) => Folder.Write($"{i}.job", item.Job))]);
        Assert.Equal(
            cases.Select(item => item.Codes),
            ran.Output.TrimEnd()
                .Split('\n')
                .Select(line =>
                    string.Join(
                        ' ',
                        JsonElement
                            .Parse(line)
                            .GetProperty("diagnostics")
                            .EnumerateArray()
                            .Select(found => found.GetProperty("code"))
                    )
                )
        );
        Assert.Equal(
            (0, 1),
            ((await RunAsync("check 0.job")).ExitCode, (await RunAsync("check 0.job --strict")).ExitCode)
        );
    }

    [Fact]
    public async Task Check_stops_listing_noise_but_counts_it_all()
    {
        Folder.Write("noise", Bytes(string.Concat(Enumerable.Repeat("?<CR>", 150_000))));
        var result = JsonElement.Parse((await RunAsync("check noise --json")).Output);
        Assert.Equal(
            (150_000, 99_001),
            (result.GetProperty("errors").GetInt32(), result.GetProperty("omitted").GetInt32())
        );
    }

    [Fact]
    public async Task Send_explains_each_reply_even_if_feedback_was_already_on()
    {
        using var printer = PrinterEmulator.Start();
        printer.RaiseFault(Fault.OutOfRibbon, afterLabels: 1);
        await ExchangeAsync(printer.TcpEndPoint, "<STX>a");
        Folder.Write("job", "<STX>H<STX>t<STX>WG<STX>b+09<STX>T<STX>T<SOH>A");
        var ran = await RunAsync($"send job --to {printer.TcpEndPoint}");
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches(
            """
            ^<STX>H +5 +immediate commands enabled
            <STX>t .* touch cell: 120 labels left, notched, 299 x 299 dots; no error
            <STX>WG +MEM A000<CR>0 +images stored: 0; bytes free: 40960; no error
            <STX>b\+09 +2 +command error
                job:1:20: error: heat offset 9 .*
            <STX>T +C +printing complete
            <STX>T +8 +out of ribbon
            <SOH>A +NNYNNNNN<CR> +status: out of ribbon
            $
            """,
            ran.Output
        );
    }

    [FactWith(Programs.Unix)]
    public async Task A_recording_replays_with_no_difference_and_shows_one_when_a_fault_is_set()
    {
        Folder.Write("t", "an earlier file");
        var recorded = await ServeAsync("--no-http --record t --media PTL-38");
        await ExchangeAsync(recorded.Tcp, $"<STX>a<STX>V{Print("A")}<STX>E0");
        await ExchangeAsync(recorded.Tcp, "<STX>v");
        await recorded.StopAsync();
        Assert.Equal("an earlier file", await File.ReadAllTextAsync(Folder["t.1"]));

        var same = new Ran(0, "6 replies compared, 0 differences\n", "");
        Assert.Equal(same, await RunAsync("replay t"));
        using var real = PrinterEmulator.Start(new() { Media = "PTL-38" });
        Assert.Equal(same, await RunAsync($"replay t --to {real.TcpEndPoint}"));
        await ServeAsync("--no-http --media PTL-38 --pty port --fault head-open");
        foreach (var line in new[] { "replay t --fault head-open", "replay t --to ./port" })
        {
            var ran = await RunAsync(line);
            Assert.Equal(1, ran.ExitCode);
            Assert.Matches(
                "^t:8: E \\(end the format and print it\\)\n +recorded +C +printing complete\n +got +7 +printhead open\n6 replies compared, 1 difference\n$",
                ran.Output
            );
        }
    }

    [Fact]
    public async Task Send_shows_replies_as_they_come_and_says_what_it_waits_for()
    {
        using var printer = PrinterEmulator.Start();
        await ExchangeAsync(printer.TcpEndPoint, "<STX>H<SOH>B");
        Folder.Write("job", "<STX>a" + Print("1", 999));
        var send = Start($"send job --to {printer.TcpEndPoint}");
        for (var line = ""; !line.StartsWith("<STX>E0999", StringComparison.Ordinal); )
        {
            line = (await send.StandardOutput.ReadLineAsync().WaitAsync(Patience))!;
        }

        Assert.StartsWith(
            "Waiting for the reply to <STX>G.",
            await send.StandardError.ReadLineAsync().WaitAsync(Patience),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Send_gives_up_at_its_timeout()
    {
        using var printer = PrinterEmulator.Start();
        await ExchangeAsync(printer.TcpEndPoint, "<STX>H<SOH>B");
        Folder.Write("job", "<STX>a" + Print("1", 999));
        var ran = await RunAsync($"send job --to {printer.TcpEndPoint} --timeout 1.5");
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches("(?s)paused.*Gave up after 1.5 s", ran.Error);
    }

    [Fact]
    public async Task Send_and_replay_name_a_restart_by_its_version_line()
    {
        using var printer = PrinterEmulator.Start();
        printer.RaiseFault(Fault.PowerDip, afterLabels: 1);
        Folder.Write("job", "<STX>a" + Print("1", 3));
        var ran = await RunAsync($"send job --to {printer.TcpEndPoint}");
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches("has restarted in mid-job.*send only the rest", ran.Error);

        Folder.Write("dip", "tlspclink transcript 1\n> <STX>a<STX>T\n< Version 01.01 12/21/00<CR>\n");
        Check(await RunAsync("replay dip"), 1, "recorded  Version.*the printer has restarted\n.*\n1 reply compared");
    }

    [Fact]
    public async Task Send_names_a_format_that_an_earlier_host_left_open_and_pairs_nothing()
    {
        using var printer = PrinterEmulator.Start();
        await ExchangeAsync(printer.TcpEndPoint, "<STX>a<STX>L");
        Folder.Write("job", $"<STX>a<STX>L\n{TextAt20}A\nE");
        var ran = await RunAsync($"send job --to {printer.TcpEndPoint}");
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches(@"^\(not paired\) +2+C *\n$", ran.Output);
        Assert.Contains("an earlier host left a label format open", ran.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("render job --json", "\"media\":\"PTL-38\"")]
    [InlineData("render job --json --media 1x1in", "\"media\":\"1x1in\"")]
    [InlineData("check job --json", "\"warnings\":0")]
    public async Task A_job_names_its_media_unless_the_command_line_does(string line, string json)
    {
        Folder.Write("job", "; The job for label 1\n; options: --media PTL-38\n<STX>L\n190000603000010LOW\nE");
        Assert.Contains(json, (await RunAsync(line)).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task JSON_is_not_escaped_for_HTML()
    {
        Folder.Write("job", Print("<'&+>"));
        Assert.Contains("\"<STX>L\"", (await RunAsync("check job --json")).Output, StringComparison.Ordinal);
        Assert.Contains("\"<'&+>\"", (await RunAsync("render job --json")).Output, StringComparison.Ordinal);
    }

    [FactWith(Programs.Linux)]
    public async Task Without_the_native_Skia_labels_print_and_what_needs_it_is_refused_at_the_start()
    {
        Folder.Write("job", Print("A"));
        Folder.Write("model", """{"fonts":{"6":{"width":17}}}""");
        CopyCommand();
        Task<Ran> RunCopyAsync(string line) =>
            Programs.RunAsync("dotnet", ["tlspclink.dll", .. line.Split(' ')], Folder.Root);
        Assert.Equal(0, (await RunCopyAsync("render job")).ExitCode);
        foreach (
            var line in new[]
            {
                "render job --model model",
                "serve --tcp 0 --no-http --model model",
                "test --golden golden -- true",
            }
        )
        {
            AssertRefused(await RunCopyAsync(line), "the native library libSkiaSharp is missing");
        }
    }
}
