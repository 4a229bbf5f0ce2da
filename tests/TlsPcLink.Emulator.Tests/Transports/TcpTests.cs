using System.Net;
using System.Net.Sockets;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Tests.Transports;

public sealed class TcpTests : IDisposable
{
    private readonly Rig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task State_outlives_a_connection_and_offsets_count_from_its_start()
    {
        Assert.Equal("001", await ExchangeAsync(rig.Tcp, $"<STX>a<STX>L{TextAt20}A<CR>190"));
        Assert.Equal("2C", await ExchangeAsync(rig.Tcp, "<CR>?<CR>E"));
        Assert.Equal(("A", 1), (rig.Printed, rig.Journal.Diagnostics[^1].Offset));
    }

    [Fact]
    public async Task The_serial_timeout_runs_on_an_open_connection()
    {
        await using var line = await ConnectAsync(rig.Tcp);
        await line.SendAsync("<STX>a<STX>n<STX>E00");
        await line.ExpectAsync("0");
        await rig.UntilAsync(now => !now.Printer.IsSettled);
        rig.Wait(2);
        await line.ExpectAsync("1");
    }

    [Fact]
    public async Task A_second_host_waits_its_turn_and_the_log_says_why()
    {
        var first = await ConnectAsync(rig.Tcp);
        await first.SendAsync($"<STX>a<STX>L{TextAt20}FIR");
        await first.ExpectAsync("0");
        var second = ExchangeAsync(rig.Tcp, Print("SECOND"));
        await first.SendAsync("ST<CR>E");
        await first.ExpectAsync("0C");
        await rig.UntilAsync(now => now.ConnectionsWaiting == 1);
        rig.Wait(2);
        Assert.Equal(("host-waiting", "FIRST"), (rig.Codes, rig.Printed));

        await first.DisposeAsync();
        Assert.Equal(("00C", "FIRST|SECOND"), (await second, rig.Printed));
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(300, 10_000)]
    public async Task A_host_that_hangs_up_without_reading_loses_no_label(int labels, int padding)
    {
        var job = Bytes("<STX>a" + string.Concat(Enumerable.Repeat(Print("A") + new string('\r', padding), labels)));
        await using (var line = await ConnectAsync(rig.Tcp))
        {
            line.Write(job);
        }

        await rig.DrainAsync();
        Assert.Equal(labels, rig.Journal.Labels.Count);
    }

    [Fact]
    public async Task Nor_does_one_that_writes_its_job_in_pieces()
    {
        for (var i = 0; i < 20; i++)
        {
            using var host = new Socket(SocketType.Stream, ProtocolType.Tcp);
            host.Connect(rig.Tcp);
            Array.ForEach([Bytes("<STX>a"), Bytes("<STX>L"), Bytes(TextAt20 + "A<CR>"), Bytes("E")], piece =>
                host.Send(piece)
            );
        }

        await rig.DrainAsync();
        Assert.Equal(20, rig.Journal.Labels.Count);
    }

    [Fact]
    public async Task A_host_that_never_reads_cannot_stall_the_printer()
    {
        await using var line = await ConnectAsync(rig.Tcp);
        await line.SendAsync(string.Concat(Enumerable.Repeat("\u0002V", 400_000)) + Print("A"));
        await rig.UntilAsync(_ => rig.Journal.Labels.Count == 1);
        Assert.Equal("replies-dropped", rig.Codes);
    }

    [Fact]
    public async Task A_connection_closes_when_the_printer_is_paused_and_the_next_host_gets_none_of_its_replies()
    {
        Assert.Equal("500", await ExchangeAsync(rig.Tcp, $"<STX>a<STX>H<SOH>B{Print("A")}<STX>v"));
        Assert.Equal(("0001\r0", "A"), (await ExchangeAsync(rig.Tcp, "<SOH>E<SOH>B<STX>n"), rig.Printed));
    }

    [Fact]
    public async Task A_full_receive_buffer_holds_the_host_back_and_loses_nothing()
    {
        await using var line = await ConnectAsync(rig.Tcp);
        await line.SendAsync($"<STX>a<STX>H<SOH>B{Print("A")}");
        await line.ExpectAsync("500");
        var sending = line.SendAsync(new string('\r', 3 * Limits.TcpReadAheadBytes) + Print("B"));
        await rig.UntilAsync(now => now.Printer.IsBufferFull);
        Assert.InRange(rig.Loop.Snapshot.Printer.BytesOnCable, 0, Limits.TcpReadAheadBytes);
        Assert.False(sending.IsCompleted);

        await rig.OperateAsync(new PanelAction.SetPause(false));
        await sending;
        await line.ExpectAsync("C00C");
        Assert.Equal("A|B", rig.Printed);
    }

    [Fact]
    public async Task Hosts_that_reset_the_connection_at_every_stage_leave_a_printer_that_prints()
    {
        var job = Bytes($"<STX>a{Square}<STX>L1Y0000000000000S<CR>E<STX>V");
        for (var length = 0; length <= job.Length; length++)
        {
            await using (var line = await ConnectAsync(rig.Tcp))
            {
                await line.WriteAsync(job.AsMemory(0, length));
                line.Socket.Close(timeout: 0);
            }

            Assert.EndsWith(
                "00C",
                await ExchangeAsync(rig.Tcp, "X<CR><STX>a" + Print($"{length}")),
                StringComparison.Ordinal
            );
            Assert.Equal($"{length}", rig.Journal.Labels.ToArray()[^1].Fields[0].Data);
        }
    }

    [Fact]
    public async Task A_flood_of_connections_is_served_in_order_without_mixing()
    {
        var hosts = new List<NetworkStream>();
        for (var i = 0; i < 100; i++)
        {
            hosts.Add(await ConnectAsync(rig.Tcp));
            await hosts[i].SendAsync($"<STX>L{TextAt20}{i}");
        }

        foreach (var host in Enumerable.Reverse(hosts))
        {
            await host.SendAsync("!<CR>E");
            await host.DisposeAsync();
        }

        await rig.DrainAsync();
        Assert.Equal(string.Join('|', Enumerable.Range(0, 100).Select(i => $"{i}!")), rig.Printed);
    }

    [Fact]
    public async Task However_long_a_batch_takes_to_save_it_does_not_count_as_silence()
    {
        var slow = new OnEachLabel();
        using var slowRig = new Rig(PrinterSetup.Default, new NumberingStore(), standsStillForWork: true, slow);
        slow.Act = _ => slowRig.Wait(5);
        await using var line = await ConnectAsync(slowRig.Tcp);
        await line.SendAsync($"<STX>a{Print("1", 3)}<STX>P00");
        await line.ExpectAsync("00000C");
        await line.SendAsync("10");
        await line.ExpectAsync("0");
    }

    [Fact]
    public async Task A_silent_connection_blocks_nobody_and_prints_when_it_speaks()
    {
        await using var pooled = await ConnectAsync(rig.Tcp);
        Assert.Equal("00C", await ExchangeAsync(rig.Tcp, "<STX>a" + Print("FIRST")));
        await rig.OperateAsync(new PanelAction.PowerCycle());
        await pooled.ExpectAsync(VersionLine);
        await pooled.SendAsync("<STX>a" + Print("POOLED"));
        await pooled.ExpectAsync("00C");
        Assert.Equal(("FIRST|POOLED", ""), (rig.Printed, rig.Codes));
    }

    [Fact]
    public async Task Hosts_that_write_and_close_one_after_another_print_in_that_order()
    {
        for (var i = 0; i < 1000; i++)
        {
            using var host = new Socket(SocketType.Stream, ProtocolType.Tcp);
            host.Connect(rig.Tcp);
            host.Send(Bytes(Print($"{i}")));
        }

        await rig.DrainAsync();
        Assert.Equal(string.Join('|', Enumerable.Range(0, 1000)), rig.Printed);
    }

    [Fact]
    public async Task The_oldest_of_too_many_silent_connections_is_closed()
    {
        var silent = new List<NetworkStream>();
        while (silent.Count <= Limits.SilentTcpConnections)
        {
            silent.Add(await ConnectAsync(rig.Tcp));
        }

        Assert.Equal("", await silent[0].ReadToEndAsync());
        await silent[1].SendAsync("<STX>v");
        await silent[1].ExpectAsync(VersionLine);
        Assert.Equal("connection-closed", rig.Codes);
        silent.ForEach(line => line.Dispose());
    }

    [FactWith(Programs.IPv6)]
    public async Task Localhost_is_both_loopback_addresses() =>
        Assert.Equal(VersionLine, await ExchangeAsync(new IPEndPoint(IPAddress.IPv6Loopback, rig.Tcp.Port), "<STX>v"));

    [Theory]
    [InlineData("POST", 0)]
    [InlineData("OPTIONS", 0)]
    [InlineData("PROPFIND", 0)]
    [InlineData("POST", 3_000_000)]
    public async Task An_HTTP_request_gets_400_and_reaches_no_printer(string method, int padding)
    {
        await using var owner = await ConnectAsync(rig.Tcp);
        await owner.SendAsync("<STX>v");
        await owner.ExpectAsync(VersionLine);
        var response = await ExchangeAsync(
            rig.Tcp,
            $"{method} /print HTTP/1.1<CR><LF><CR><LF>{Print("A")}{new string(' ', padding)}"
        );
        Assert.StartsWith("HTTP/1.1 400 ", response, StringComparison.Ordinal);
        await owner.DisposeAsync();
        await rig.DrainAsync();
        Assert.Equal(("", "http-request"), (rig.Printed, rig.Codes));
    }

    [Fact]
    public async Task A_command_that_could_start_an_HTTP_request_still_reaches_the_printer()
    {
        await ExchangeAsync(rig.Tcp, "<STX>a<STX>L");
        await using var line = await ConnectAsync(rig.Tcp);
        await line.SendAsync("C");
        await rig.UntilAsync(now => !now.Printer.IsSettled);
        await line.SendAsync("0010<CR>");
        await line.ExpectAsync("0");
    }
}
