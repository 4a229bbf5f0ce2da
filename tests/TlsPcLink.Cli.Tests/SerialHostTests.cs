namespace TlsPcLink.Cli.Tests;

/// <summary>What serial libraries ask of a port, beyond reading and writing.</summary>
public sealed class SerialHostTests : Workplace
{
    private const string Prelude = """
        import fcntl, http.client, os, select, serial, struct, termios, threading
        path = os.environ["TLSPCLINK_PTY"]
        job = b"\x02L190000600100010Core 123\rX" * 299 + b"\x02G"
        def ask(port, request, words=1):
            return struct.unpack(f"{words}i", fcntl.ioctl(port, request, bytes(4 * words)))
        def api(method, route):
            panel = http.client.HTTPConnection(os.environ["TLSPCLINK_HTTP"][7:])
            panel.request(method, "/api/v1/" + route)
            panel.getresponse()

        """;

    [FactWith(Programs.Preload, "python:serial")]
    public async Task Every_way_to_wait_for_output_is_true()
    {
        var ran = await ServePythonAsync(
            """
            def empty_queue(port):
                while port.out_waiting: pass
            def empty_transmitter(port):
                while not ask(port, termios.TIOCSERGETLSR)[0]: pass
            def set_with(when):
                return lambda port: termios.tcsetattr(port, when, termios.tcgetattr(port))
            def set_by_ioctl(port):
                fcntl.ioctl(port, termios.TCSETSW, fcntl.ioctl(port, termios.TCGETS, bytes(64)))
            ways = [empty_queue, empty_transmitter, set_with(termios.TCSADRAIN), set_with(termios.TCSAFLUSH)]
            for wait in 4 * (ways + [set_by_ioctl, lambda port: termios.tcsendbreak(port, 0)]):
                with serial.Serial(path) as port:
                    port.write(job)
                    wait(port)
                    port.reset_output_buffer()
            """
        );
        Assert.DoesNotMatch("WRN|ERR", ran.Error);
        Assert.Equal(24, PrintedIn().Length);
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task A_listener_waits_for_the_lines_and_counts_their_changes()
    {
        var ran = await ServePythonAsync(
            """
            port = serial.Serial(path, timeout=60)
            port.write(b"\x02a\x02n")
            port.read(1)
            listener = threading.Thread(target=fcntl.ioctl, args=(port, termios.TIOCMIWAIT, termios.TIOCM_DSR))
            listener.start()
            port.flush()
            print(listener.is_alive(), ask(port, termios.TIOCGICOUNT, 20)[:6])
            changes = 0
            while listener.is_alive():
                api("DELETE" if changes % 2 else "PUT", "faults/switched-off")
                changes += 1
                while port.dsr == bool(changes % 2): pass
            print(ask(port, termios.TIOCGICOUNT, 20)[:4] == (changes, changes, 0, changes))
            """
        );
        Assert.Equal("True (0, 0, 0, 0, 1, 4)\nTrue\n", ran.Output);
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task A_held_host_sees_its_output_queued()
    {
        var ran = await ServePythonAsync(
            """
            api("POST", "pause")
            port = serial.Serial(path, write_timeout=0)
            port.write(b"\x02T")
            while not port.out_waiting:
                os.write(port.fd, b"\r" * 2048)
            print(ask(port, termios.TIOCSERGETLSR))
            api("POST", "resume")
            """
        );
        Assert.Equal("(0,)\n", ran.Output);
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task Parity_can_be_set_twice_and_is_named_but_INPCK_is_not_parity()
    {
        var ran = await ServePythonAsync(
            """
            with serial.Serial(path) as port:
                settings = termios.tcgetattr(port)
                settings[0] |= termios.INPCK
                termios.tcsetattr(port, termios.TCSANOW, settings)
                port.write(b"\x02v")
                port.read(23)
            for _ in range(2):
                with serial.Serial(path, parity="E", bytesize=7) as port:
                    port.timeout = 60
                    port.write(b"\x02v")
                    port.read(23)
            """
        );
        var warnings = ran.Error.Split('\n').Where(line => line.Contains("WRN", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(warnings);
        Assert.All(warnings, line => Assert.Contains("to 7 data bits and parity", line, StringComparison.Ordinal));
    }

    [FactWith(Programs.Preload, "python:serial")]
    public async Task A_flush_without_a_drain_is_the_hosts_own_fault_once_it_has_the_library()
    {
        // The paused printer leaves the end of the job in the terminal, where the flush finds it.
        var ran = await ServePythonAsync(
            """
            api("POST", "pause")
            port = serial.Serial(path)
            port.write(b"\x02T")
            while not port.out_waiting:
                port.write(b"\r" * 1024)
            while select.select([], [port], [], 0)[1]:
                os.write(port.fd, b"\r" * 1024)
            port.reset_output_buffer()
            api("POST", "resume")
            port.flush()
            """
        );
        Assert.Matches("without a drain.*jSerialComm.*input-flushed", ran.Error);
        Assert.DoesNotContain("preloaded", ran.Error, StringComparison.Ordinal);
    }

    [FactWith(Programs.Preload, "gcc")]
    public async Task A_host_with_AddressSanitizer_starts_also_with_only_LD_PRELOAD_set()
    {
        await Programs.OutputAsync(
            "gcc",
            "-fsanitize=address",
            "-o",
            Folder["host"],
            Repository.PathOf("tests/hosts/modem-host.c")
        );
        const string Twice = "./host $TLSPCLINK_PTY && ASAN_OPTIONS=detect_leaks=0 ./host $TLSPCLINK_PTY";
        Check(await ServeHostAsync("--no-http", "sh", "-c", Twice), 0, @"^\z");
    }

    [FactWith(Programs.Linux, "setsid", "python3")]
    public async Task A_daemon_that_opens_the_port_does_not_get_it_as_its_terminal()
    {
        const string Daemon = """
            import os
            os.setsid()
            os.open(os.environ["TLSPCLINK_PTY"], os.O_RDWR)
            print(open("/proc/self/stat").read().split()[6])
            """;
        Check(await ServeHostAsync("--no-http", "python3", "-c", Daemon), 0, "^0\n");
    }

    private async Task<Ran> ServePythonAsync(string script)
    {
        var ran = await ServeHostAsync("--http 0", Programs.Find("python:serial")!, "-c", Prelude + script);
        Assert.True(ran.ExitCode == 0, ran.Error);
        return ran;
    }
}
