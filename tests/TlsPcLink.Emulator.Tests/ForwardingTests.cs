using System.Net;
using System.Net.Sockets;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Cables;

namespace TlsPcLink.Emulator.Tests;

/// <summary>A second emulator, or a socket in the test's hands, stands for the real printer.</summary>
public sealed class ForwardingTests : IDisposable
{
    private readonly List<IDisposable> started = [];

    public void Dispose() => Enumerable.Reverse(started).ToList().ForEach(one => one.Dispose());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Hosts_get_the_real_bytes_in_their_order_and_the_emulator_shows_their_labels(bool isSerial)
    {
        var real = Keep(PrinterEmulator.Start(new() { Firmware = "Version 9" }));
        var middle = Forward(isSerial && !OperatingSystem.IsWindows() ? real.OpenVirtualPort() : $"{real.TcpEndPoint}");

        Assert.Equal(
            "0000Version 9\r0",
            (await ExchangeAsync(middle.TcpEndPoint, $"<STX>a<STX>L{TextAt20}A<CR>X<STX>n<STX>v"))
        );
        Assert.Equal("00000C", await ExchangeAsync(middle.TcpEndPoint, Print("1", 3)));

        Assert.Equal(
            real.Labels.Select(label => label.ToPng()),
            (await middle.WaitForLabelsAsync(3)).Select(label => label.ToPng())
        );
        await middle.WaitUntilIdleAsync();
        Assert.Equal(real.Replies, middle.Replies);
        Assert.Matches(
            "<STX>v with Version 9.*emulator answers Version 01",
            Assert.Single(middle.Diagnostics, IsDifference).Message
        );
    }

    [Theory]
    [InlineData("PTL-32-423", 0)]
    [InlineData("PTL-38", 2)]
    public async Task A_roll_is_compared_apart_from_its_count(string media, int differences)
    {
        var real = Keep(PrinterEmulator.Start(new() { Media = media, Labels = 300 }));
        var middle = Forward($"{real.TcpEndPoint}");

        Assert.StartsWith(
            "01012C",
            await ExchangeAsync(middle.TcpEndPoint, "<STX>a<STX>V<STX>t"),
            StringComparison.Ordinal
        );

        await middle.WaitUntilIdleAsync();
        Assert.Equal(differences, middle.Diagnostics.Count(IsDifference));
    }

    [Theory]
    [InlineData(Fault.OutOfRibbon, "8", "2-4 5-5")]
    [InlineData(Fault.PowerDip, VersionLine, "2-4")]
    public async Task After_a_real_fault_it_names_the_uncertain_labels(Fault fault, string answer, string ranges)
    {
        var real = Keep(PrinterEmulator.Start());
        var middle = Forward($"{real.TcpEndPoint}");
        real.RaiseFault(fault, afterLabels: 2);
        await using (var host = await ConnectAsync(middle.TcpEndPoint))
        {
            await host.SendAsync($"<STX>a{Print("A")}{Print("1", 3)}");
            await host.ExpectAsync($"00C00000{answer}");
            real.ClearFault(fault);

            // The real counter stands at 2, and the emulator's at 4. After a dip neither has a format.
            await host.SendAsync("<STX>a<STX>E0001<STX>G");
            await host.ExpectAsync(fault == Fault.PowerDip ? "0D" : "0C");
            await host.SendAsync(Print("B"));
            await host.ExpectAsync("00C");
        }

        await middle.WaitUntilIdleAsync();
        Assert.Equal(ranges, Doubted(middle));
        Assert.Single(middle.Diagnostics, IsDifference);
    }

    [Theory]
    [InlineData("<STX>a<STX>H<STX>T<SOH>A<SOH>E<STX>n", "5NNNYYNNN\r0001\rC0", 0, "")]
    [InlineData("<STX>H<STX>T<SOH>A", "NNYNNNNN\r", 1, "1-1")]
    [InlineData("<STX>a<STX>H<STX>T<SOH>C", "5C", 0, "1-1")]
    [InlineData("<STX>a<STX>T<STX>L190000600100010A<CR>E", "C0IC", 1, "2-2")]
    [InlineData("<STX>T", "7", 1, "1-1")]
    public async Task Only_what_the_moment_cannot_explain_is_a_difference(
        string job,
        string replies,
        int differences,
        string ranges
    )
    {
        var (middle, printer) = await ForwardToSocketAsync();
        await using (var host = await ConnectAsync(middle.TcpEndPoint))
        {
            await host.SendAsync(job);
            await printer.ExpectAsync(Latin1(Bytes(job)));
            foreach (var reply in replies)
            {
                await printer.SendAsync($"{reply}");
                await host.ExpectAsync($"{reply}");
            }
        }

        await middle.WaitUntilIdleAsync();
        Assert.Equal((differences, ranges), (middle.Diagnostics.Count(IsDifference), Doubted(middle)));
    }

    [Fact]
    public async Task An_emulator_that_is_stuck_delays_no_byte_and_says_what_it_skips()
    {
        using var stuck = new ManualResetEventSlim();
        var (middle, printer) = await ForwardToSocketAsync(
            new Listener(happened => stuck.Wait(happened is LabelPrinted ? Patience : TimeSpan.Zero))
        );
        await using var host = await ConnectAsync(middle.TcpEndPoint);
        var filler = new byte[10 << 20];
        Array.Fill(filler, (byte)'\r');

        await host.SendAsync("<STX>a<STX>LX<STX>E0002<STX>G");
        await printer.ExpectAsync("\u0002a\u0002LX\u0002E0002\u0002G");
        await Task.WhenAll(host.WriteAsync(filler).AsTask(), printer.ReadExactlyAsync(new byte[filler.Length]).AsTask())
            .WaitAsync(Patience);
        await printer.SendAsync("000C");
        await host.ExpectAsync("000C");
        stuck.Set();

        await UntilAsync(() =>
            middle.Diagnostics.Any(found => found.Message.Contains("behind", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_printer_that_takes_nothing_holds_the_host_back_and_loses_nothing()
    {
        var (middle, printer) = await ForwardToSocketAsync();
        await using var host = await ConnectAsync(middle.TcpEndPoint);
        var job = new byte[48 << 20];
        Array.Fill(job, (byte)'\n');

        // After this the printer's state is known, so the filler is followed only once.
        await host.SendAsync("<STX>A<STX>H<SOH>D");
        await printer.ExpectAsync("\u0002A\u0002H\u0001D");
        var writing = host.WriteAsync(job).AsTask();
        await UntilAsync(() => middle.Forwarding!.HeldBytes > 0 && printer.Socket.Available > 0);

        Assert.False(writing.IsCompleted);
        await printer.ReadExactlyAsync(job).AsTask().WaitAsync(Patience);
        await writing;
        Assert.False(job.AsSpan().ContainsAnyExcept((byte)'\n'));
    }

    [Fact]
    public async Task A_printer_that_goes_away_is_named_and_gets_the_held_job_once_it_is_back()
    {
        var first = Keep(PrinterEmulator.Start());
        var middle = Forward($"{first.TcpEndPoint}");
        await UntilAsync(() => middle.Forwarding!.IsConnected);
        first.Dispose();
        await UntilAsync(() => middle.Diagnostics.Any(found => found.Code == DiagnosticCodes.LineLost));

        var replies = ExchangeAsync(middle.TcpEndPoint, "<STX>a<STX>T");
        await UntilAsync(() => middle.Forwarding!.HeldBytes == 4);
        Assert.Equal(("", 0), (middle.Replies, middle.Labels.Count));
        var second = Keep(PrinterEmulator.Start(new() { TcpPort = first.TcpEndPoint.Port }));

        Assert.Equal(("C", 1), (await replies, second.Labels.Count));
    }

    [Fact]
    public async Task A_restart_after_a_finished_job_is_no_warning_of_that_job()
    {
        var real = Keep(PrinterEmulator.Start());
        var middle = Forward($"{real.TcpEndPoint}");
        Assert.Equal("00C", await ExchangeAsync(middle.TcpEndPoint, $"<STX>a{Print("A")}"));

        real.PowerCycle();

        await UntilAsync(() => middle.Diagnostics.Any(IsDifference));
        await middle.WaitUntilIdleAsync();
        Assert.Equal(0, Assert.Single(middle.Journal.Jobs.ToArray()).Warnings);
    }

    [Fact]
    public async Task Bytes_that_are_no_reply_have_words_on_the_wire()
    {
        var (middle, printer) = await ForwardToSocketAsync();

        await printer.SendAsync("?");

        await UntilAsync(() => middle.Journal.Wire.ToArray().OfType<ReplyEntry>().Any());
        Assert.Equal("not a feedback character", middle.Journal.Wire.ToArray().OfType<ReplyEntry>().Single().Words);
    }

    [FactWith(Programs.Linux)]
    public async Task A_connection_to_a_serial_server_has_a_keepalive()
    {
        var real = Keep(PrinterEmulator.Start());

        using var socket = await SocketCable.ConnectAsync(PrinterAddress.Parse($"{real.TcpEndPoint}"), default);

        Assert.Equal(1, socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive));
        Assert.InRange((int)socket.GetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime)!, 1, 10);
    }

    private static bool IsDifference(Diagnostic found) => found.Code == DiagnosticCodes.PrinterDiffers;

    private static string Doubted(PrinterEmulator printer) =>
        string.Join(' ', printer.Journal.Uncertain.Ranges.Select(range => $"{range.First}-{range.Last}"));

    private T Keep<T>(T one)
        where T : IDisposable
    {
        started.Add(one);
        return one;
    }

    private PrinterEmulator Forward(string address, params IEventSink[] sinks)
    {
        var middle = Keep(
            new PrinterEmulator(new EmulatorSetup(PrinterSetup.Default) { ForwardsTo = address, Sinks = sinks })
        );
        middle.OpenTcpPort(ListenAddress.Localhost(0, "--tcp"));
        _ = middle.ForwardAsync();
        return middle;
    }

    private async Task<(PrinterEmulator Middle, NetworkStream Printer)> ForwardToSocketAsync(params IEventSink[] sinks)
    {
        var listener = Keep(new TcpListener(IPAddress.Loopback, 0));
        listener.Start();
        var middle = Forward($"{listener.LocalEndpoint}", sinks);
        return (middle, Keep(new NetworkStream(await listener.AcceptSocketAsync(), ownsSocket: true)));
    }
}
