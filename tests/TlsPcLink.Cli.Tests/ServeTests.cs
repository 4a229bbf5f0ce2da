using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace TlsPcLink.Cli.Tests;

public sealed class ServeTests : Workplace
{
    [FactWith(Programs.Unix)]
    public async Task It_says_where_it_listens_logs_each_label_and_error_and_ends_cleanly()
    {
        var server = await ServeAsync("--http 0 --pty port --media 1x0.5in --labels 1");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal("""{"status":"ok"}""", await http.GetStringAsync($"{server.Ready.GetProperty("http")}/healthz"));
        Assert.Equal(
            "00C601",
            await ExchangeAsync(server.Tcp, $"<STX>a{Print("A<0x1B>[2J")}<STX>G<STX>L{TextAt20}B<LF>")
        );

        var stopped = await server.StopAsync();
        Assert.Equal((0, ""), (stopped.ExitCode, stopped.Output));
        Assert.All(
            [
                $"Listening on TCP {server.Tcp}",
                $"Front panel at {server.Ready.GetProperty("http")}",
                "Labels go to /",
                "label-000001.png: text \"A<0x1B>[2J\"",
                "offset 46: the record is ended by LF, but the printer needs CR",
                "Stopped after 1 label",
            ],
            line => Assert.Contains(line, stopped.Error, StringComparison.Ordinal)
        );
        Assert.DoesNotContain('\u001B', stopped.Error);
        Assert.Equal(["labels"], Folder.Names());
    }

    [Theory]
    [InlineData("--tcp 70000", "--tcp '70000' is not an address")]
    [InlineData("--tcp 0 --no-http --out file/labels", "Cannot write to the output folder")]
    [InlineData("--tcp 0 --no-http --ready-file missing/ready", "Cannot write the ready file")]
    [InlineData("--tcp 0 --no-http --record missing/x", "Cannot record")]
    [InlineData("--tcp 0 --no-http --serial missing", "Cannot open serial port 'missing'")]
    [InlineData("--tcp 0 --http 0.0.0.0:0", "give a secret with --token")]
    [InlineData("--media A4", "Unknown media 'A4'")]
    [InlineData("--labels many", "0 to 65535")]
    [InlineData("--fault jam", "Unknown fault 'jam'")]
    [InlineData("--timing slow", "Unknown --timing 'slow'")]
    [InlineData("--model file", "is not JSON")]
    [InlineData("--colour red", "Unknown command or option '--colour'")]
    [InlineData("--media", "--media")]
    [InlineData("9100", "Unknown command or option '9100'")]
    [InlineData("--tcp 0 --no-http -- no-such-program", "Cannot run 'no-such-program'")]
    public async Task A_bad_option_gives_one_line_and_exit_code_2(string options, string cause)
    {
        Folder.Write("file", "text");
        AssertRefused(await RunAsync("serve " + options), cause);
    }

    [Fact]
    public async Task So_does_a_port_in_use_and_an_earlier_recording_stays_where_it_was()
    {
        var taken = (await ServeAsync()).Tcp;
        Folder.Write("old.transcript", "mine");
        AssertRefused(
            await RunAsync($"serve --no-http --tcp {taken.Port} --record old.transcript"),
            $"TCP port {taken} is in use"
        );
        AssertRefused(await RunAsync($"serve --tcp 0 --http {taken.Port}"), $"HTTP port {taken} is in use");
        Assert.Equal("mine", await File.ReadAllTextAsync(Folder["old.transcript"]));
    }

    [FactWith(Programs.Unix)]
    public async Task Noise_does_not_flood_the_log_and_the_next_job_prints()
    {
        var server = await ServeAsync();
        await ExchangeAsync(server.Tcp, string.Concat(Enumerable.Repeat("??<CR>??<CR><STX>m", 50_000)));
        Assert.Equal("00C", await ExchangeAsync(server.Tcp, "<STX>a" + Print("A")));
        var log = (await server.StopAsync()).Error;
        Assert.InRange(log.Split('\n').Length, 20, 250);
        Assert.Contains("more unexpected-byte were not logged", log, StringComparison.Ordinal);
    }

    [FactWith(Programs.Unix)]
    public async Task A_log_that_nobody_reads_does_not_stop_the_printing()
    {
        // The pipe takes about 1,500 lines, and the queue 12,000.
        const int Labels = 16_000;
        var server = await ServeAsync("--no-http --media 8x8dots");
        Assert.Equal("CC", await ExchangeAsync(server.Tcp, $"<STX>LX<STX>E{Labels / 2}<STX>a<STX>G<STX>G"));

        var log = (await server.StopAsync()).Error;
        var dropped = Regex
            .Matches(log, @"(\d+) lines were dropped")
            .Sum(found => int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture));
        var logged = Regex.Count(log, @"label-\d+\.png|Stopped after");
        Assert.InRange(dropped, 1, Labels - Core.Limits.QueuedLogLines);
        Assert.Equal(Labels + 1, logged + dropped);
    }

    [Fact]
    public async Task After_a_kill_every_acknowledged_label_is_whole_and_a_restart_carries_on()
    {
        var acknowledged = new List<string>();
        for (var round = 1; round <= 4; round++)
        {
            var server = await ServeAsync();
            await using var line = await ConnectAsync(server.Tcp);
            await line.SendAsync($"<STX>a{Print($"{round}:0001", 7)}<STX>E9999<STX>G");
            await line.ExpectAsync("00000C0");
            server.Process.Kill();
            await server.Process.WaitForExitAsync();
            acknowledged.AddRange(Enumerable.Range(1, 7).Select(number => $"{round}:{number:0000}"));
        }

        await ServeAsync();
        Assert.Empty(acknowledged.Except(PrintedIn()));
        var files = File.ReadLines(Folder["labels/labels.jsonl"])
            .Select(line => JsonElement.Parse(line).GetProperty("file").GetString())
            .ToList();
        Assert.Equal(files, files.Intersect(Folder.Names("labels")));
        Assert.All(Directory.GetFiles(Folder["labels"], "*.png"), png =>
            Assert.Equal("IEND", Latin1(File.ReadAllBytes(png).AsSpan(^8..^4)))
        );
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task The_documented_hosts_each_print_an_image_twice_through_the_virtual_port()
    {
        var server = await ServeAsync("--no-http --pty port");
        var python = Repository.PathOf("samples/hosts/print_label.py");
        var logo = Repository.PathOf("golden-labels/flag.bmp");
        foreach (var _ in Enumerable.Range(0, 2))
        {
            var host = Path.Join(AppContext.BaseDirectory, "PrintLabel.dll");
            await Programs.OutputAsync(
                "env",
                $"LD_PRELOAD={server.Ready.GetProperty("preload")}",
                "dotnet",
                host,
                Folder["port"],
                logo
            );
        }

        foreach (var port in new[] { Folder["port"], Folder["port"], $"socket://{server.Tcp}" })
        {
            await Programs.OutputAsync("python:serial", python, port, logo);
        }

        Assert.Equal(
            ["LOGO,From C#", "LOGO,From C#", "LOGO,From Python", "LOGO,From Python", "LOGO,From Python"],
            PrintedIn()
        );
        Assert.DoesNotContain("WRN", (await server.StopAsync()).Error, StringComparison.Ordinal);
    }

    [TheoryWith(Programs.Linux, "python:fcntl", "setpriv")]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_hosts_lock_keeps_others_out_until_it_dies(bool isPrinterWithoutRoot)
    {
        const string Script = """
            import errno, fcntl, os, sys, termios, time
            port = sys.argv[1]
            if os.geteuid() == 0:
                os.setuid(65534)

            def connect():
                deadline = time.monotonic() + 60
                while True:
                    try:
                        return os.open(port, os.O_RDWR | os.O_NOCTTY)
                    except OSError:
                        if time.monotonic() > deadline:
                            raise

            def refusal(attempt):
                try:
                    attempt()
                except OSError as error:
                    return errno.errorcode[error.errno]

            for speaks in (False, True, True):
                crashed, early = connect(), connect()
                fcntl.ioctl(crashed, termios.TIOCEXCL)
                fcntl.flock(crashed, fcntl.LOCK_EX)
                if speaks:
                    os.write(crashed, b"\x02V")
                    os.read(crashed, 1)
                print(refusal(lambda: os.open(port, os.O_RDWR)), refusal(lambda: fcntl.flock(early, fcntl.LOCK_EX | fcntl.LOCK_NB)), end=" ")
                os.close(early)
                os.close(crashed)
                host = connect()
                os.write(host, b"\x02WG")
                reply = b""
                while not reply.endswith(b"\r"):
                    reply += os.read(host, 99)
                print(reply.decode().strip())
                os.close(host)
            """;
        await Programs.OutputAsync("chmod", "777", Folder.Root);
        string[] line =
        [
            "dotnet",
            Tlspclink,
            "serve",
            "--tcp",
            "0",
            "--no-http",
            "--pty",
            "port",
            "--ready-file",
            "ready",
        ];

        // It is the capability, and not the user, that lets root into a locked terminal.
        var dropsRoot = isPrinterWithoutRoot && Environment.IsPrivilegedProcess;
        using var server = Programs.Start(
            "setpriv",
            dropsRoot ? ["--bounding-set", "-sys_admin", .. line] : line,
            Folder.Root
        );
        try
        {
            await UntilAsync(() => File.Exists(Folder["ready"]));
            Assert.Equal(
                string.Concat(Enumerable.Repeat("EBUSY EAGAIN MEM A000\n", 3)),
                await Programs.OutputAsync("python:fcntl", "-c", Script, Folder["port"])
            );
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    [FactWith(Programs.Unix)]
    public async Task The_link_of_a_killed_emulator_is_replaced()
    {
        var killed = await ServeAsync("--no-http --pty port");
        killed.Process.Kill();
        await killed.Process.WaitForExitAsync();
        await ServeAsync("--no-http --pty port");
        Folder.Write("job", "<STX>v");
        Assert.Contains("the version line", (await RunAsync("send job --to ./port")).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_host_that_waits_with_feedback_off_is_told_so_in_the_log()
    {
        var server = await ServeAsync();
        await using var line = await ConnectAsync(server.Tcp);
        await line.SendAsync("<STX>T");

        var said = "";
        while (!said.Contains("Likely cause", StringComparison.Ordinal))
        {
            said = (await server.Process.StandardError.ReadLineAsync().WaitAsync(Patience))!;
        }

        Assert.EndsWith(
            "the host may be waiting for a reply, but feedback is off; send <STX>a.",
            said,
            StringComparison.Ordinal
        );
    }
}
