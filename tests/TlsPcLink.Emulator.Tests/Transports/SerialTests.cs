using System.IO.Ports;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Serial;
using TlsPcLink.Emulator.Unix;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Emulator.Tests.Transports;

public sealed class SerialTests : IDisposable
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
    public async Task A_new_host_never_gets_old_replies()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        for (var round = 1; round <= 40; round++)
        {
            await using var host = Open(Port);
            await host.SendAsync($"<STX>WG<STX>v<STX>V{Print("A")}");
            await host.ExpectAsync("MEM A000\r");
            await rig.UntilAsync(_ => rig.History.Labels.Count == round);
        }
    }

    [FactWith(Programs.Unix)]
    public async Task What_a_host_wrote_before_it_closed_still_prints()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        await using (var host = Open(Port))
        {
            await host.SendAsync("<STX>a" + string.Concat(Enumerable.Repeat(Print("A"), 500)));
        }

        await rig.DrainAsync(pty);
        Assert.Equal(500, rig.History.Labels.Count);
    }

    [FactWith(Programs.Unix)]
    public async Task Hosts_that_come_one_after_another_print_in_that_order()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        var first = await ConnectAsync(rig.Tcp);
        await rig.UntilAsync(now => now.LineInUse is not null);
        for (var i = 0; i < 10; i++)
        {
            var terminal = new FileInfo(Port).LinkTarget;
            await using var host = Open(Port);
            await host.SendAsync(Print($"{i}"));
            await UntilAsync(() => new FileInfo(Port).LinkTarget != terminal);
        }

        await first.DisposeAsync();
        await rig.DrainAsync(pty);
        Assert.Equal("0|1|2|3|4|5|6|7|8|9", rig.Printed);
    }

    [FactWith(Programs.Unix)]
    public async Task A_job_sent_to_a_busy_virtual_port_survives_the_senders_closing()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        await using (await ConnectAsync(rig.Tcp))
        {
            await rig.UntilAsync(now => now.LineInUse is not null);
            using var sender = new RemotePrinter(Port);
            var job = Bytes(string.Concat(Enumerable.Repeat(Print("A"), 300)));
            await new JobSender(job, sender, _ => { }).SendAsync();
        }

        await rig.DrainAsync(pty);
        Assert.Equal(300, rig.History.Labels.Count);
    }

    [FactWith(Programs.Unix)]
    public async Task More_hosts_than_terminals_share_the_last_one()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        var hosts = new List<FileStream>();
        var terminals = new HashSet<string?>();
        for (var i = 1; i <= 20; i++)
        {
            terminals.Add(new FileInfo(Port).LinkTarget);
            hosts.Add(Open(Port));
            await hosts[^1].SendAsync("<STX>v");
            await hosts[^1].ExpectAsync(VersionLine);
            await rig.UntilAsync(now => now.Printer.IsSettled);
            rig.Wait(2);
        }

        hosts.ForEach(host => host.Dispose());
        Assert.Equal(Core.Limits.PseudoTerminals, terminals.Count);
    }

    [FactWith(Programs.Unix)]
    public async Task An_idle_serial_host_gives_the_line_up_and_its_open_format_stays_open()
    {
        using var pty = new PtyLine(Port, rig.Loop);
        await using var host = Open(Port);
        await host.SendAsync($"<STX>a<STX>L{TextAt20}SERIAL<CR>");
        await host.ExpectAsync("00");
        var tcp = ExchangeAsync(rig.Tcp, $"{TextAt20}TCP<CR>E");
        rig.Wait(1.9);
        Assert.Equal(Port, rig.Loop.Snapshot.LineInUse);

        rig.Wait(0.1);
        Assert.Equal(
            ("0C", "SERIAL,TCP", "format-left-open"),
            (await tcp, rig.Printed, rig.History.Diagnostics.ToArray()[0].Code)
        );
        await host.SendAsync("<STX>v");
        await host.ExpectAsync(VersionLine + "0");
    }

    [FactWith(Programs.Unix)]
    public async Task A_serial_host_keeps_the_line_while_a_reply_is_owed_to_it()
    {
        using var pty = new PtyLine(Port, rig.Loop);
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
        using var pty = new PtyLine(Port, rig.Loop);
        using var host = new SerialPort(Port, baud, parity, 8, stopBits);
        host.Open();
        await host.BaseStream.SendAsync("<STX>v");
        await host.BaseStream.ExpectAsync(VersionLine);
        Assert.Equal(
            warning is null ? [] : [$"the host has set {Port} to {warning}, which a real printer would not understand"],
            rig.History.Diagnostics.ToArray().Select(found => found.Message)
        );
    }

    [FactWith(Programs.Unix)]
    public void A_stale_link_is_replaced_and_the_link_is_removed_at_the_end()
    {
        File.CreateSymbolicLink(Port, "/dev/pts/99999");
        using (new PtyLine(Port, rig.Loop))
        {
            Assert.True(File.Exists(new FileInfo(Port).LinkTarget));
        }

        Assert.Empty(folder.Names());
    }

    [FactWith(Programs.Unix)]
    public void Anything_else_at_the_path_is_left_alone()
    {
        using var live = new PtyLine(folder["live"], rig.Loop);
        File.CreateSymbolicLink(folder["link"], folder.Write("file", "mine"));
        Directory.CreateDirectory(folder["folder"]);
        Assert.All(["file", "link", "folder", "live", "missing/port"], name =>
            Assert.Throws<SetupException>(() => new PtyLine(folder[name], rig.Loop))
        );
        Assert.Equal(["file", "folder", "link", "live"], folder.Names());
        Assert.Equal("mine", File.ReadAllText(folder["link"]));
    }

    [FactWith(Programs.Unix)]
    public async Task An_existing_serial_port_is_served_and_reopened_after_it_disappears()
    {
        // The printer holds the slave end, as it would a real port, and the host is at the master.
        var cable = Plug();
        using var serial = new SerialLine(Port, rig.Loop);
        await TalkAsync(cable, "<STX>a" + Print("ONE"));
        Assert.Null(cable.WrongSettings());
        File.Delete(Port);
        cable.Dispose();
        await rig.UntilAsync(_ => rig.Codes == "line-lost");

        using var again = Plug();
        await TalkAsync(again, Print("TWO"));
        Assert.Equal("ONE|TWO", rig.Printed);
    }

    [Fact]
    public void A_serial_port_that_is_not_there_is_named() =>
        Assert.Contains(
            Port,
            Assert.Throws<SetupException>(() => new SerialLine(Port, rig.Loop)).Message,
            StringComparison.Ordinal
        );

    private static FileStream Open(string path) =>
        new(
            new Microsoft.Win32.SafeHandles.SafeFileHandle(Libc.Open(path, Libc.TerminalFlags), true),
            FileAccess.ReadWrite,
            0
        );

    private static async Task TalkAsync(PseudoTerminal cable, string job)
    {
        await cable.Master.SendAsync(Bytes(job));
        var replies = new byte[3];
        for (var length = 0; length < replies.Length; )
        {
            length += await cable.Master.ReceiveAsync(replies.AsMemory(length)).AsTask().WaitAsync(Patience);
        }

        Assert.Equal("00C", Latin1(replies));
    }

    private PseudoTerminal Plug()
    {
        var cable = PseudoTerminal.Open();
        File.CreateSymbolicLink(Port, cable.Name);
        return cable;
    }
}
