using System.Runtime.InteropServices;
using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Cli.Tests;

/// <summary>Hosts that were written for a real port, started by the command.</summary>
public sealed class HostTests : Workplace
{
    private const string Serve = "serve --tcp 0 --no-http --";

    [FactWith(Programs.Preload)]
    public async Task A_host_on_System_IO_Ports_sets_DTR_and_reads_CTS()
    {
        var host = Path.Join(AppContext.BaseDirectory, "PrintLabel.dll");
        await ServeSoundHostAsync(
            "sh",
            "-c",
            "exec dotnet \"$0\" $TLSPCLINK_PTY \"$1\"",
            host,
            Repository.PathOf("golden-labels/flag.bmp")
        );
        Assert.Equal(["LOGO,From C#"], PrintedIn());
    }

    [TheoryWith(Programs.Preload, "python:serial")]
    [InlineData("os.environ['TLSPCLINK_PTY']")]
    [InlineData("'rfc2217://' + os.environ['TLSPCLINK_RFC2217']")]
    public async Task A_host_on_pyserial_has_modem_lines_and_an_8_bit_clean_port(string url)
    {
        var script = $"""
            import os, serial
            port = serial.serial_for_url({url}, 9600, rtscts=True, timeout=60)
            port.dtr = False
            port.dtr = True
            port.reset_input_buffer()
            port.reset_output_buffer()
            rows = b"".join(bytes([0x80, 1, value]) for value in range(256))
            port.write(b"\x02a\x02IBUA\r" + rows + b"\xff\xff\r\x02L1Y0000000000000A\rE\x02t")
            print(port.cts, port.dsr, port.cd, port.read(4).decode(), port.read(33)[-3:].hex())
            port.close()
            """;
        var cell = "cell:01007800001B00000000012B012B11C6320002000101000002940000000000FF";
        var ran = await ServeHostAsync($"--no-http --media {cell}", Programs.Find("python:serial")!, "-c", script);
        Assert.Equal((0, "True True True 000C 00ff30\n"), (ran.ExitCode, ran.Output));
        Assert.DoesNotMatch("WRN|ERR", ran.Error);
        var black = new Dots(await File.ReadAllBytesAsync(Folder["labels/label-000001.png"])).Black;
        Assert.All(Enumerable.Range(0, 256), y =>
            Assert.Equal(y, black.Where(dot => dot.Y == y).Sum(dot => 0x80 >> dot.X))
        );
    }

    [FactWith(Programs.Preload, Programs.NodePackages)]
    public async Task A_host_on_serialport_sets_gets_and_drains()
    {
        await ServeSoundHostAsync(
            "sh",
            "-c",
            "exec node \"$0\" $TLSPCLINK_PTY",
            Repository.PathOf("tests/hosts/serialport-host.mjs")
        );
        Assert.Equal(Enumerable.Repeat("Node true true", 300), PrintedIn());
    }

    [FactWith(Programs.Preload, "python:termios")]
    public async Task A_host_that_drains_flushes_and_closes_loses_nothing()
    {
        const string Script = """
            import os, termios
            for _ in range(50):
                port = os.open(os.environ["TLSPCLINK_PTY"], os.O_RDWR | os.O_NOCTTY)
                job = b"\x02L190000600100010Core 123\rX" * 249 + b"\x02G"
                while job:
                    job = job[os.write(port, job):]
                termios.tcdrain(port)
                termios.tcflush(port, termios.TCIOFLUSH)
                os.close(port)
            """;
        await ServeSoundHostAsync(Programs.Find("python:termios")!, "-c", Script);
        Assert.Equal(50, PrintedIn().Length);
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task CTS_falls_when_the_buffer_is_full_and_other_terminals_are_left_alone()
    {
        const string Script = """
            import fcntl, os, serial, struct, termios
            port = serial.Serial(os.environ["TLSPCLINK_PTY"])
            port.rts = False
            lines = struct.unpack("i", fcntl.ioctl(port, termios.TIOCMGET, bytes(4)))[0]
            print(bool(lines & termios.TIOCM_RTS), bool(lines & termios.TIOCM_DTR), port.cts)
            port.write(b"\x02H\x01B\x02T" + b"\r" * 65536)
            while port.cts:
                pass
            for other in os.openpty():
                try:
                    fcntl.ioctl(other, termios.TIOCMGET, bytes(4))
                except OSError as error:
                    print(error.errno)
            """;
        var ran = await ServeHostAsync("--no-http", Programs.Find("python:serial")!, "-c", Script);
        Assert.Equal((0, "False True True\n25\n25\n"), (ran.ExitCode, ran.Output));
    }

    [TheoryWith(Programs.Preload, "python:serial")]
    [InlineData("os.environ['TLSPCLINK_PTY']")]
    [InlineData("'rfc2217://' + os.environ['TLSPCLINK_RFC2217']")]
    public async Task CTS_and_DSR_are_low_while_the_printer_is_switched_off(string url)
    {
        var script = $"""
            import http.client, os, serial
            port = serial.serial_for_url({url}, 9600, timeout=60)
            port.write(b"\x02a\x02T\x02T")
            print(port.read(1).decode())
            while port.cts or port.dsr:
                pass
            api = http.client.HTTPConnection(os.environ["TLSPCLINK_HTTP"][7:])
            api.request("DELETE", "/api/v1/faults/switched-off")
            print(port.read(7).decode())
            while not (port.cts and port.dsr):
                pass
            """;

        var ran = await ServeHostAsync(
            "--http 0 --fault switched-off@1",
            Programs.Find("python:serial")!,
            "-c",
            script
        );

        Assert.Equal((0, "C\nVersion\n"), (ran.ExitCode, ran.Output));
    }

    [FactWith("gensiot")]
    public async Task Gensio_prints_over_RFC_2217()
    {
        var address = (await ServeAsync("--no-http --rfc2217 0"))
            .Ready.GetProperty("rfc2217")
            .GetString()!
            .Replace(':', ',');
        using var gensio = Programs.Start("gensiot", ["-i", "stdio(self)", $"telnet(rfc2217),tcp,{address}"]);
        try
        {
            await gensio.StandardInput.BaseStream.SendAsync("<STX>a" + Print("<0xFF>"));
            await gensio.StandardInput.BaseStream.FlushAsync();
            await gensio.StandardOutput.BaseStream.ExpectAsync("00C");
            Assert.Equal(["ÿ"], PrintedIn());
        }
        finally
        {
            gensio.Kill();
        }
    }

    [FactWith(Programs.Preload)]
    public async Task Serve_keeps_other_preloads_and_ends_with_its_hosts_exit_code()
    {
        using var serve = Programs.Start(
            "dotnet",
            [Tlspclink, .. Serve.Split(' '), "sh", "-c", "echo $LD_PRELOAD; exit 7"],
            Folder.Root,
            ("LD_PRELOAD", "libm.so.6")
        );
        Assert.Equal(
            $"libm.so.6:{Programs.Find(Programs.Preload)}\n",
            await serve.StandardOutput.ReadToEndAsync().WaitAsync(Patience)
        );
        await serve.WaitForExitAsync();
        Assert.Equal(7, serve.ExitCode);
    }

    [TheoryWith(Programs.Preload)]
    [InlineData(null, "was not built")]
    [InlineData("not a library", "cannot be loaded")]
    public async Task Without_the_library_one_line_says_so_and_the_host_still_runs(string? contents, string cause)
    {
        CopyCommand();
        var library = Path.GetFileName(Programs.Find(Programs.Preload)!);
        File.Delete(Folder[library]);
        if (contents is not null)
        {
            Folder.Write(library, contents);
        }

        var ran = await Programs.RunAsync(
            "dotnet",
            ["tlspclink.dll", .. Serve.Split(' '), "sh", "-c", "printf '\\002T' >$TLSPCLINK_PTY"],
            Folder.Root
        );
        Assert.Equal((0, 1), (ran.ExitCode, PrintedIn().Length));
        Assert.Single(ran.Error.Split('\n'), line => line.Contains(cause, StringComparison.Ordinal));
    }

    [FactWith(Programs.Unix)]
    public async Task Stopping_serve_ends_its_host()
    {
        var server = await ServeAsync("--no-http", "--", "sh", "-c", "echo started; exec sleep 600");
        await server.Process.StandardOutput.ReadLineAsync();

        // The output ends only when the host has gone too.
        Assert.Equal(137, (await server.StopAsync().WaitAsync(Patience)).ExitCode);
    }

    [FactWith(Programs.Unix)]
    public async Task A_broken_pipe_ends_a_host_as_it_does_in_a_shell() =>
        Assert.Equal(128 + 13, (await RunApartAsync(Serve, "sh", "-c", "kill -PIPE $$")).ExitCode);

    [TheoryWith(Programs.Linux)]
    [InlineData("/opt/lib.so", "LD_PRELOAD=/opt/lib.so")]
    [InlineData("/Jo's tools/lib.so", @"LD_PRELOAD=lib.so LD_LIBRARY_PATH='/Jo'\''s tools'")]
    public void The_line_for_a_host_that_is_started_by_hand_works_in_any_folder(string library, string words) =>
        Assert.Equal(words, new Preload(library, null).ToShellWords());

    [Fact]
    public void Hosts_are_found_by_PATH_and_PATHEXT()
    {
        Array.ForEach(["one/npm", "one/npm.cmd", "two/npm.exe", "two/tool.exe"], name => Folder.Write(name, ""));
        var search = new ProgramSearch([Folder["one"], Folder["two"]], [".EXE", ".CMD"]);
        Assert.Equal(
            [
                Path.GetFullPath(Folder["one/npm.cmd"]),
                Path.GetFullPath(Folder["two/npm.exe"]),
                Path.GetFullPath(Folder["two/tool.exe"]),
                null,
            ],
            new[] { "npm", "npm.exe", Folder["two/tool"], "missing" }.Select(search.Find)
        );
    }

    [FactWith(Programs.Unix)]
    public async Task A_file_in_the_working_folder_shadows_nothing_but_is_found_last()
    {
        foreach (var name in new[] { "true", "only-here" })
        {
            await Programs.OutputAsync("chmod", "+x", Folder.Write(name, "#!/bin/sh\nexit 9\n"));
        }

        Assert.Equal((0, 9), ((await RunAsync(Serve, "true")).ExitCode, (await RunAsync(Serve, "only-here")).ExitCode));
    }

    [Fact]
    public void A_second_signal_is_the_same_request_for_one_second()
    {
        var time = new FakeTimeProvider();
        using var stop = new StopSignal(time);
        var isHeldOff = new[] { 0, 1, 0.1 }.Select(seconds =>
        {
            time.Advance(TimeSpan.FromSeconds(seconds));
            var signal = new PosixSignalContext(PosixSignal.SIGINT);
            stop.Handle(signal);
            return signal.Cancel;
        });
        Assert.Equal([true, true, false], isHeldOff.ToList());
        Assert.True(stop.Token.IsCancellationRequested);
    }

    [FactWith(Programs.Unix)]
    public async Task Two_signals_at_once_give_a_clean_stop()
    {
        var server = await ServeAsync("--http 0 --pty port");
        await Programs.OutputAsync("sh", "-c", $"kill -TERM {server.Process.Id}; kill -INT {server.Process.Id}; true");
        await server.Process.WaitForExitAsync().WaitAsync(Patience);
        Assert.Equal((0, "labels"), (server.Process.ExitCode, Assert.Single(Folder.Names())));
    }

    [Fact]
    public async Task A_request_to_the_wrong_port_is_told_the_right_one()
    {
        var server = await ServeAsync("--http 0");
        using var http = server.NewHttpClient();
        using var response = await http.PostAsync($"http://{server.Tcp}/", new ByteArrayContent(Bytes(Print("A"))));
        Assert.Equal(400, (int)response.StatusCode);
        Assert.Contains(
            server.Ready.GetProperty("http").GetString()!,
            await response.Content.ReadAsStringAsync(),
            StringComparison.Ordinal
        );

        Folder.Write("job", Print("A"));
        AssertRefused(await RunAsync($"send job --to {http.BaseAddress!.Authority}"), "is an HTTP port");
        Assert.Empty(Folder.Names("labels"));
    }

    private async Task ServeSoundHostAsync(params string[] host)
    {
        var ran = await ServeHostAsync("--no-http", host);
        Assert.True(ran.ExitCode == 0, ran.Error);
        Assert.DoesNotMatch("WRN|ERR", ran.Error);
    }

    [Fact]
    public void A_batch_files_arguments_stay_text_or_are_refused()
    {
        Assert.Equal(
            """/d /v:off /s /c "C:\npm.cmd run "a&b" "c|d ^" "" "e f\\"" """.TrimEnd(),
            BatchFile.StartInfo(@"C:\npm.cmd", ["run", "a&b", "c|d ^", "", @"e f\"]).Arguments
        );
        Assert.All(["%PATH%", "a\"&b", "a\nb"], word =>
            Assert.Throws<SetupException>(() => BatchFile.StartInfo("npm.cmd", [word]))
        );
    }
}
