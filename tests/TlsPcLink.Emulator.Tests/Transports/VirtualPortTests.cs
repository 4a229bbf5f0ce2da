using System.IO.Ports;
using System.Net.Sockets;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Emulator.Tests.Transports;

public sealed class VirtualPortTests : IDisposable
{
    private readonly Rig rig = new();
    private readonly TempFolder folder = new();

    private string Port => folder["port"];

    public void Dispose()
    {
        rig.Dispose();
        folder.Dispose();
    }

    [FactWith(Programs.Unix)]
    public async Task The_virtual_port_is_8_bit_clean_both_ways_for_a_host_that_sets_nothing()
    {
        var cell = "0D0A110313" + "1B7F1A04FF" + "0130" + "0130" + new string('F', 36);
        using var printer = PrinterEmulator.Start(new() { Media = "cell:" + cell });
        await using var host = Open(printer.OpenVirtualPort());
        var rows = Enumerable.Range(0, 256).SelectMany(value => new byte[] { 0x80, 1, (byte)value });
        await host.SendAsync(
            $"<STX>t<STX>a{ImageFiles.Store('U', "A", [.. rows, 0xFF, 0xFF, 0x0D])}<STX>L1Y0000000000000A<CR>E"
        );
        await host.ExpectAsync(Latin1(Convert.FromHexString(cell)) + "000C");
        var label = printer.Labels[0];
        Assert.All(Enumerable.Range(0, 256), y =>
            Assert.Equal(y, Enumerable.Range(0, 8).Sum(x => label.HasInk(x, y) ? 0x80 >> x : 0))
        );
        Assert.Empty(printer.Diagnostics);
    }

    [FactWith(Programs.Unix)]
    public async Task With_the_slave_kept_open_as_on_macOS_hosts_still_print_and_drain()
    {
        using var pty = new VirtualPort(Port, rig.Loop, keepsSlaveOpen: true);
        foreach (var text in new[] { "A", "B" })
        {
            await using (var host = Open(Port))
            {
                await host.SendAsync("<STX>a" + Print(text));
                await host.ExpectAsync("00C");
            }

            await rig.DrainAsync(pty);
        }

        Assert.Equal(("A|B", ""), (rig.Printed, rig.Codes));
    }

    [FactWith(Programs.Unix)]
    public async Task Replies_that_are_unread_at_the_last_close_are_dropped_and_the_link_stays()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        var terminal = new FileInfo(Port).LinkTarget;
        for (var round = 1; round <= 40; round++)
        {
            await using (var host = Open(Port))
            {
                await host.SendAsync($"<STX>WG<STX>v<STX>V{Print("A")}");
                await host.ExpectAsync("MEM A000\r");
            }

            await rig.DrainAsync(pty);
        }

        Assert.Equal((terminal, 40), (new FileInfo(Port).LinkTarget, rig.Journal.Labels.Count));
    }

    [FactWith(Programs.Unix)]
    public async Task A_reader_that_stays_gets_the_replies_to_every_writer_and_the_version_line()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await using var reader = Open(Port);
        await rig.OperateAsync(new PanelAction.PowerCycle());
        await reader.ExpectAsync(VersionLine);
        for (var round = 0; round < 5; round++)
        {
            await using (var writer = Open(Port))
            {
                await writer.SendAsync("<STX>WG");
            }

            await reader.ExpectAsync("MEM A000\r");
        }
    }

    [FactWith(Programs.Linux, "stty")]
    public async Task Settings_last_from_one_host_to_the_next()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await Programs.OutputAsync("stty", "-F", Port, "19200");
        await File.WriteAllBytesAsync(Port, Bytes("<STX>v"));
        await rig.DrainAsync(pty);
        Assert.Equal(
            ("19200\n", "line-settings"),
            (await Programs.OutputAsync("stty", "-F", Port, "speed"), rig.Codes)
        );
    }

    [TheoryWith(Programs.Linux, "python:fcntl")]
    [InlineData(9600, "")]
    [InlineData(9601, "line-settings")]
    public async Task A_speed_that_is_set_by_number_is_read_as_that_number(int baud, string codes)
    {
        const string Script = """
            import fcntl, os, struct, sys
            port = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)
            settings = bytearray(fcntl.ioctl(port, 0x802C542A, bytes(44)))
            struct.pack_into("I", settings, 8, struct.unpack_from("I", settings, 8)[0] & ~0x100F | 0x1000)  # BOTHER
            struct.pack_into("II", settings, 36, int(sys.argv[2]), int(sys.argv[2]))
            fcntl.ioctl(port, 0x402C542B, bytes(settings))
            os.write(port, b"\x02v")
            os.read(port, 1)
            """;
        using var pty = new VirtualPort(Port, rig.Loop);
        await Programs.OutputAsync("python:fcntl", "-c", Script, Port, $"{baud}");
        Assert.Equal(codes, rig.Codes);
    }

    [FactWith(Programs.Linux)]
    public async Task A_job_that_a_flush_cuts_off_is_blamed_on_the_flush()
    {
        // With the printer's buffer full the terminal is not read, so the flush is sure to find bytes there.
        using var full = new Rig(new() { Model = new() { ReceiveBufferBytes = 1 } });
        using var pty = new VirtualPort(Port, full.Loop);
        await full.OperateAsync(new PanelAction.SetPause(true));
        await ExchangeAsync(full.Tcp, "<STX>T<CR>");
        await using (var host = Open(Port))
        {
            await host.SendAsync(string.Concat(Enumerable.Repeat(Print("Core 123"), 250)));
            Assert.Equal(0, Libc.Flush(host.SafeFileHandle, queue: 2));
        }

        await full.OperateAsync(new PanelAction.SetPause(false));
        await full.DrainAsync(pty);
        Assert.InRange(full.Journal.Labels.Count, 1, 250);
        var blamed = full.Journal.Diagnostics.Select(found => found.Code).Except(["buffer-full"]);
        Assert.Equal(full.Journal.Labels.Count == 1 ? [] : ["input-flushed"], blamed);
    }

    [Theory]
    [InlineData("data flush", true)]
    [InlineData("flush 4095", true)]
    [InlineData("flush data", false)]
    [InlineData("flush", null)]
    [InlineData("flush 4096", null)]
    [InlineData("data drain flush", null)]
    public void A_flush_counts_only_where_bytes_may_have_been_on_their_way(string events, bool? isLikely)
    {
        var watch = new FlushWatch("port", rig.Time);
        foreach (var happened in events.Split(' '))
        {
            Action note = happened switch
            {
                "flush" => watch.NoteFlush,
                "drain" => watch.NoteAllArrived,
                _ => () => watch.NoteData(int.TryParse(happened, out var length) ? length : 100),
            };
            note();
        }

        Assert.Equal(isLikely, watch.TakeVerdict(isClosed: true)?.IsLikely);
    }

    [FactWith(Programs.Unix)]
    public async Task A_paused_printer_holds_a_serial_host_back_and_loses_nothing()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await rig.OperateAsync(new PanelAction.SetPause(true));
        await using var host = Open(Port);
        var sending = host.SendAsync(
            $"<STX>a{Print("A")}{new string('\r', 2 * Core.Limits.SerialReadAheadBytes)}{Print("B")}"
        );
        await rig.UntilAsync(now => now.Printer.IsBufferFull);
        Assert.False(sending.IsCompleted);

        await rig.OperateAsync(new PanelAction.SetPause(false));
        await sending;
        await host.ExpectAsync("00C00C");
    }

    [FactWith(Programs.Unix)]
    public async Task Unread_replies_are_dropped_too_while_the_receive_buffer_is_full()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await rig.OperateAsync(new PanelAction.SetPause(true));
        await using (var host = Open(Port))
        {
            await host.SendAsync($"<STX>v{Print("A")}{new string('\r', 65 << 10)}");
            await rig.UntilAsync(now => now.Printer.IsBufferFull);
        }

        // This takes the close in, and then waits for the paused host.
        _ = pty.DrainAsync(default);
        await using var next = Open(Port);
        await next.SendAsync("<STX>WG");
        await rig.OperateAsync(new PanelAction.SetPause(false));
        await next.ExpectAsync("MEM A000\r");
        Assert.Equal("A", rig.Printed);
    }

    [FactWith(Programs.Unix)]
    public async Task What_a_host_wrote_before_it_closed_still_prints()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await using (var host = Open(Port))
        {
            await host.SendAsync("<STX>a" + string.Concat(Enumerable.Repeat(Print("A"), 500)));
        }

        await rig.DrainAsync(pty);
        Assert.Equal(500, rig.Journal.Labels.Count);
    }

    [FactWith(Programs.Unix)]
    public async Task Hosts_that_come_one_after_another_print_in_that_order()
    {
        const int Hosts = 2 * Core.Limits.VirtualPortConnections;
        using var pty = new VirtualPort(Port, rig.Loop);
        var first = await HoldLineAsync();
        for (var i = 0; i < Hosts; i++)
        {
            await File.WriteAllBytesAsync(Port, Bytes(Print($"{i}")));
            _ = pty.DrainAsync(default);
        }

        await rig.Loop.RequestAsync(null);
        Assert.Equal(Core.Limits.VirtualPortConnections, rig.Loop.Snapshot.ConnectionsWaiting);
        await first.DisposeAsync();
        await rig.DrainAsync(pty);
        Assert.Equal(string.Join('|', Enumerable.Range(0, Hosts)), rig.Printed);
    }

    [FactWith(Programs.Unix)]
    public async Task A_job_sent_to_a_busy_virtual_port_survives_the_senders_closing()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await using (await HoldLineAsync())
        {
            var job = Bytes(string.Concat(Enumerable.Repeat(Print("A"), 300)));
            using var link = await PrinterAddress.Parse(Port).OpenLinkAsync(Pairing.ForJob(job), default);
            await new JobSender(link, _ => { }).SendAsync(job);
        }

        await rig.DrainAsync(pty);
        Assert.Equal(300, rig.Journal.Labels.Count);
    }

    [FactWith(Programs.Unix)]
    public async Task An_idle_serial_host_gives_the_line_up_and_its_open_format_stays_open()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await using var host = Open(Port);
        await host.SendAsync($"<STX>a<STX>L{TextAt20}SERIAL<CR>");
        await host.ExpectAsync("00");
        var tcp = ExchangeAsync(rig.Tcp, $"{TextAt20}TCP<CR>E");
        rig.Wait(1.9);
        Assert.Equal(Port, rig.Loop.Snapshot.PortInUse);

        rig.Wait(0.1);
        Assert.Equal(
            ("0C", "SERIAL,TCP", "format-left-open"),
            (await tcp, rig.Printed, rig.Journal.Diagnostics[0].Code)
        );
        await host.SendAsync("<STX>v");
        await host.ExpectAsync(VersionLine + "0");
    }

    [FactWith(Programs.Unix)]
    public async Task A_serial_host_keeps_the_line_while_a_reply_is_owed_to_it()
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        await using var host = Open(Port);
        await host.SendAsync($"<STX>a<STX>H<SOH>B{Print("SERIAL")}<SOH>E");
        await host.ExpectAsync("5000001\r");
        var tcp = ExchangeAsync(rig.Tcp, Print("TCP"));
        rig.Wait(60);
        await rig.OperateAsync(new PanelAction.SetPause(false));
        await host.ExpectAsync("C");
        Assert.Equal("SERIAL", rig.Printed);

        rig.Wait(2);
        Assert.Equal(("00C", "SERIAL|TCP"), (await tcp, rig.Printed));
    }

    [TheoryWith(Programs.Unix)]
    [InlineData(9600, StopBits.One, Parity.None, null)]
    [InlineData(19200, StopBits.One, Parity.None, "19200 baud")]
    [InlineData(115200, StopBits.Two, Parity.None, "115200 baud and 2 stop bits")]
    [InlineData(9600, StopBits.One, Parity.Odd, "parity")]
    public async Task Settings_other_than_9600_8N1_get_a_warning(
        int baud,
        StopBits stopBits,
        Parity parity,
        string? warning
    )
    {
        using var pty = new VirtualPort(Port, rig.Loop);
        using var host = new SerialPort(Port, baud, parity, 8, stopBits);
        host.Open();
        await host.BaseStream.SendAsync("<STX>v");
        await host.BaseStream.ExpectAsync(VersionLine);
        Assert.Equal(
            warning is null ? [] : [$"the host has set {Port} to {warning}, which a real printer would not understand"],
            rig.Journal.Diagnostics.Select(found => found.Message)
        );
    }

    [FactWith(Programs.Linux)]
    public async Task A_terminal_whose_socket_is_still_taken_is_passed_over()
    {
        using var leftOver = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        string taken;
        using (var terminal = PseudoTerminal.Open())
        {
            taken = terminal.Name;

            // If another test has left its socket there, that serves as well.
            Record.Exception(() => leftOver.Bind(new UnixDomainSocketEndPoint($"\0tlspclink:{taken}")));
        }

        using var pty = new VirtualPort(Port, rig.Loop);

        await rig.DrainAsync();
        Assert.Equal("", rig.Codes);
        Assert.False(leftOver.IsBound && new FileInfo(Port).LinkTarget == taken);
    }

    [FactWith(Programs.Unix)]
    public void A_stale_link_is_replaced_and_the_link_is_removed_at_the_end()
    {
        File.CreateSymbolicLink(Port, "/dev/pts/99999");
        using (new VirtualPort(Port, rig.Loop))
        {
            Assert.True(File.Exists(new FileInfo(Port).LinkTarget));
        }

        Assert.Empty(folder.Names());
    }

    [FactWith(Programs.Unix)]
    public void Anything_else_at_the_path_is_left_alone()
    {
        using var live = new VirtualPort(folder["live"], rig.Loop);
        File.CreateSymbolicLink(folder["link"], folder.Write("file", "mine"));
        Directory.CreateDirectory(folder["folder"]);
        Assert.All(["file", "link", "folder", "live", "missing/port"], name =>
            Assert.Throws<SetupException>(() => new VirtualPort(folder[name], rig.Loop))
        );
        Assert.Equal(["file", "folder", "link", "live"], folder.Names());
        Assert.Equal("mine", File.ReadAllText(folder["link"]));
    }

    private static FileStream Open(string path) =>
        new(
            new Microsoft.Win32.SafeHandles.SafeFileHandle(Libc.Open(path, Libc.TerminalFlags), true),
            FileAccess.ReadWrite,
            0
        );

    private async Task<Stream> HoldLineAsync()
    {
        var line = await ConnectAsync(rig.Tcp);
        await line.SendAsync("<STX>v");
        await line.ExpectAsync(VersionLine);
        return line;
    }
}
