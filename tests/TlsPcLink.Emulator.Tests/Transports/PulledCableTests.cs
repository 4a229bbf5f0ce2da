using System.IO.Ports;
using System.Net.Sockets;
using TlsPcLink.Emulator.Transports;

namespace TlsPcLink.Emulator.Tests.Transports;

/// <summary>The host's connection fails, the batch goes on, and the host can come back, on every port.</summary>
public sealed class PulledCableTests : IDisposable
{
    private static readonly string Job = Print("1", 3) + "<STX>T";

    private readonly PrinterEmulator printer = PrinterEmulator.Start();

    public PulledCableTests() => printer.RaiseFault(Fault.CablePulled, afterLabels: 1);

    public void Dispose() => printer.Dispose();

    [Fact]
    public async Task A_TCP_connection_is_reset()
    {
        await using var line = await ConnectAsync(printer.TcpEndPoint);
        await line.SendAsync("<STX>a" + Job);

        await line.ExpectAsync("00000");
        var failure = await Assert.ThrowsAsync<IOException>(line.ReadToEndAsync);

        Assert.Equal(SocketError.ConnectionReset, ((SocketException)failure.InnerException!).SocketErrorCode);
        Assert.Equal("00C", await ExchangeAsync(printer.TcpEndPoint, Print("B")));
        AssertPrinted();
    }

    [Fact]
    public async Task An_RFC_2217_connection_is_reset()
    {
        printer.OpenRfc2217Port(ListenAddress.Localhost(0, "--rfc2217"));
        await using var line = await ConnectAsync(printer.Ports.Rfc2217[0]);
        await line.SendAsync("<STX>a" + Job);

        await Assert.ThrowsAsync<IOException>(line.ReadToEndAsync);

        Assert.EndsWith("00C", await ExchangeAsync(printer.Ports.Rfc2217[0], Print("B")), StringComparison.Ordinal);
        AssertPrinted();
    }

    [FactWith(Programs.Unix)]
    public async Task The_virtual_port_fails_and_opens_again_at_its_path()
    {
        var path = printer.OpenVirtualPort();
        var terminal = new FileInfo(path).LinkTarget;
        using var host = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        host.Write(Bytes(Job));

        await Record.ExceptionAsync(host.ReadToEndAsync);

        Assert.Throws<IOException>(() => host.Write(Bytes("<STX>T")));
        Assert.NotEqual(terminal, new FileInfo(path).LinkTarget);
        using var again = new SerialPort(path, 9600);
        again.Open();
        await again.BaseStream.SendAsync("<STX>a" + Print("B"));
        await again.BaseStream.ExpectAsync("00C");
        AssertPrinted();
    }

    [Fact]
    public async Task A_stream_ends()
    {
        await using var line = printer.Connect();
        await line.SendAsync("<STX>a" + Job);

        Assert.Equal("00000", await line.ReadToEndAsync());
        Assert.Equal("00C", await printer.SendAsync(Print("B")));
        AssertPrinted();
    }

    [Fact]
    public async Task A_job_gets_the_replies_from_before_the_fault()
    {
        Assert.Equal("00000", await printer.SendAsync("<STX>a" + Job));
        Assert.Equal("00C", await printer.SendAsync(Print("B")));
        AssertPrinted();
    }

    [Fact]
    public async Task A_command_that_the_fault_cut_in_two_is_not_blamed_on_the_host()
    {
        var time = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        using var slow = PrinterEmulator.Start(new() { Timing = Timing.Real, TimeProvider = time });
        slow.RaiseFault(Fault.CablePulled, afterLabels: 1);

        var sent = slow.SendAsync($"{Print("1", 2)}<STX>L{string.Concat(Enumerable.Repeat($"{TextAt20}A<CR>", 200))}X");
        time.Advance(TimeSpan.FromMinutes(1));
        await sent;

        Assert.Equal(["cable-pulled"], slow.Diagnostics.Select(found => found.Code).Distinct());
    }

    private void AssertPrinted()
    {
        Assert.Equal("1|2|3|B", printer.Labels.Texts());
        Assert.Equal("cable-pulled", Assert.Single(printer.Diagnostics).Code);
    }
}
