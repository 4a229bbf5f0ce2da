using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Rfc2217;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink.Emulator.Tests.Transports;

/// <summary>
/// The bytes here are from RFC 854 and RFC 2217. FF FA 2C opens a command for the port, and FF F0 ends it.
/// </summary>
public sealed class Rfc2217Tests
{
    private readonly Rfc2217Server server = new();

    public Rfc2217Tests() => Assert.Equal("FFFB00FFFB03FFFD00FFFD2C", Convert.ToHexString(server.TakeOutput()));

    [Theory]
    [InlineData("FFFD00 FFFB00 FFFD03", "")]
    [InlineData("FFFB2C", "FFFA2C6BB0FFF0")]
    [InlineData("FFFD2C FFFD2C", "FFFB2C FFFA2C6BB0FFF0")]
    [InlineData("FFFD01 FFFB18 FFFE01", "FFFC01 FFFE18")]
    [InlineData("FFFE03 FFFE03", "FFFC03")]
    [InlineData("FFFA2C0100000000FFF0", "FFFA2C6500002580FFF0")]
    [InlineData("FFFA2C01000000FFFFFFF0", "FFFA2C65000000FFFFFFF0")]
    [InlineData("FFFA2C0207FFF0 FFFA2C0209FFF0", "FFFA2C6607FFF0 FFFA2C6607FFF0")]
    [InlineData("FFFA2C0509FFF0 FFFA2C0507FFF0 FFFA2C050AFFF0", "FFFA2C6909FFF0 FFFA2C6909FFF0 FFFA2C690BFFF0")]
    [InlineData("FFFA2C0503FFF0 FFFA2C0500FFF0", "FFFA2C6903FFF0 FFFA2C6903FFF0")]
    [InlineData("FFFA2C0C03FFF0 FFFA2C0B10FFF0", "FFFA2C7003FFF0 FFFA2C6F10FFF0")]
    [InlineData("FFFA2C01FFF0 FFFA2CFFF0 FFFAFFF0 FFF1", "")]
    public void Commands_are_answered_however_they_are_split(string sent, string answered)
    {
        Assert.All(Hex(sent), value => Assert.Empty(server.Receive([value])));
        Assert.Equal(Hex(answered), server.TakeOutput());
    }

    [Fact]
    public void Data_is_8_bit_clean_both_ways()
    {
        Assert.Equal(Hex("0D00FF0A"), server.Receive(Hex("0D00FFFF FFF1 0A")));
        server.AddReplies(Hex("0DFF00"));
        Assert.Equal(Hex("0DFFFF00"), server.TakeOutput());
    }

    [Fact]
    public void A_client_that_refuses_binary_mode_pads_its_CR() =>
        Assert.Equal(Hex("0D4100"), server.Receive(Hex("FFFC00 0D004100")));

    [Theory]
    [InlineData("", "41")]
    [InlineData("FFFA2C0C01FFF0", "FFFA2C7001FFF0")]
    public void Suspended_replies_wait_for_the_resume_unless_they_are_purged(string purge, string output)
    {
        server.Receive(Hex("FFFA2C08FFF0"));
        server.AddReplies("A"u8);
        Assert.Empty(server.TakeOutput());
        server.Receive(Hex($"{purge} FFFA2C09FFF0"));
        Assert.Equal(Hex(output), server.TakeOutput());
    }

    [Fact]
    public void A_suspend_holds_the_servers_commands_too_in_their_order()
    {
        server.Receive(Hex("FFFB2C FFFA2C08FFF0"));
        server.TakeOutput();
        server.AddReplies("A"u8);
        server.Receive(Hex("FFFA2C0200FFF0 FFFD01"));
        server.SetModemSignals(new(Cts: true, Dsr: false));
        Assert.Empty(server.TakeOutput());
        server.Receive(Hex("FFFA2C09FFF0"));
        Assert.Equal(Hex("41 FFFA2C6608FFF0 FFFC01 FFFA2C6B1AFFF0"), server.TakeOutput());
    }

    [Fact]
    public void An_endless_Telnet_command_takes_no_memory()
    {
        var megabyte = new byte[1 << 20];
        server.Receive(Hex("FFFA2C00"));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Empty(server.Receive(megabyte));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
        Assert.Equal("A"u8.ToArray(), server.Receive(Hex("FFF0 41")));
    }

    [Fact]
    public async Task CTS_follows_the_printers_buffer_and_wrong_settings_get_a_warning()
    {
        using var rig = new Rig(new() { Model = new() { ReceiveBufferBytes = 2 } });
        using var port = new TcpPort(
            ListenAddress.Localhost(0, "--rfc2217"),
            Rfc2217Transport.Protocol(rig.Loop),
            rig.Loop
        );
        await using var line = await ConnectAsync(port.EndPoints[0]);
        await line.WriteAsync(Hex("FFFB2C FFFA2C0303FFF0"));
        await line.ExpectAsync(Latin1(Hex("FFFB00FFFB03FFFD00FFFD2C FFFA2C6BB0FFF0 FFFA2C6703FFF0")));
        await rig.OperateAsync(new PanelAction.SetPause(true));
        await line.SendAsync("<STX>T<CR><CR>");
        await line.ExpectAsync(Latin1(Hex("FFFA2C6BA1FFF0 FFFA2C6CFFF0")));
        await rig.OperateAsync(new PanelAction.SetPause(false));
        await line.ExpectAsync(Latin1(Hex("FFFA2C6BB1FFF0 FFFA2C6DFFF0")));
        Assert.Equal("line-settings buffer-full", rig.Codes);
    }

    [Fact]
    public async Task A_host_that_writes_in_pieces_and_closes_loses_no_label()
    {
        using var rig = new Rig();
        using var port = new TcpPort(
            ListenAddress.Localhost(0, "--rfc2217"),
            Rfc2217Transport.Protocol(rig.Loop),
            rig.Loop
        );
        var label = Bytes("<STX>a" + Print("A"));
        for (var i = 0; i < 10; i++)
        {
            await using var line = await ConnectAsync(port.EndPoints[0]);
            line.Socket.NoDelay = true;
            await line.WriteAsync(Hex("FFFB2C"));
            await line.ExpectAsync(Latin1(Hex("FFFB00FFFB03FFFD00FFFD2C FFFA2C6BB0FFF0")));
            for (var piece = 0; piece < 50; piece++)
            {
                line.Write(label);
            }
        }

        await rig.DrainAsync(port);
        Assert.Equal(500, rig.Journal.Labels.Count);
    }

    private static byte[] Hex(string digits) =>
        Convert.FromHexString(digits.Replace(" ", "", StringComparison.Ordinal));
}
