using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;

namespace TlsPcLink.Cli.Tests;

/// <summary>The commands through ser2net, whose serial port is a second emulator's virtual one.</summary>
public sealed class SerialServerTests : Workplace
{
    private const string Ser2net = "ser2net";
    private const string Raw = "tcp";
    private const string Telnet = "telnet(rfc2217),tcp";

    // Its logo has 0xFF, which Telnet must escape.
    private const string Job = "<STX>a<STX>IBUS<CR><0x80><0x01><0xFF><0xFF><0xFF><CR><STX>L1Y0000000000000S<CR>E";

    [TheoryWith(Ser2net, Programs.Preload)]
    [InlineData(Raw, "")]
    [InlineData(Telnet, "rfc2217://")]
    public async Task All_four_commands_work_through_it(string accepter, string prefix)
    {
        var model = Folder.Write("m.json", """{"maxFields":33,"serialTimeoutSeconds":0.5,"inchesPerSecond":8}""");
        using var real = PrinterEmulator.Start(new() { ModelFile = model });
        using var server = await StartAsync(real, accepter);
        var address = $"{prefix}{server.Address}";
        await File.WriteAllBytesAsync(Folder["a.job"], Bytes(Job));
        Folder.Write("host.sh", "cat a.job >/dev/tcp/${TLSPCLINK_TCP/://}");

        Check(await RunApartAsync($"send a.job --to {address}"), 0, "printing complete");
        await server.UntilFreeAsync();
        Check(
            await RunApartAsync($"serve --tcp 0 --no-http --record a.txt --forward {address} -- bash host.sh"),
            0,
            ""
        );
        await server.UntilFreeAsync();
        Check(await RunApartAsync($"replay a.txt --to {address}"), 0, "4 replies compared, 0 differences");
        await server.UntilFreeAsync();

        Assert.Equal([true, true, true], real.Labels.Select(label => label.HasInk(7, 0)));
        Assert.Empty(real.Diagnostics);
        Check(
            await RunApartAsync($"calibrate --yes --out found.json --to {address}"),
            0,
            "maxFields +33(?s:.*)Different +none"
        );
    }

    [TheoryWith(Ser2net, Programs.Preload)]
    [InlineData(Raw, "banner: \\r\\nser2net port \\p\\r\\n", "", "serial server's banner; turn the banner off")]
    [InlineData(Telnet, "", "", "speaks Telnet on this port.*write the address as rfc2217://")]
    [InlineData(Raw, "", "rfc2217://", "does not speak RFC 2217.*write a raw port as 127")]
    public async Task What_the_server_says_is_not_blamed_on_the_printer(
        string accepter,
        string option,
        string prefix,
        string message
    )
    {
        using var real = PrinterEmulator.Start();
        using var server = await StartAsync(real, accepter, option);

        var ran = await RunApartAsync("send", Folder.Write("a.job", Job), "--to", $"{prefix}{server.Address}");

        // On a busy machine the server may greet only after the job has begun. The message must then say so.
        Assert.Equal(2, ran.ExitCode);
        Assert.True(real.Labels.Count == 0 || ran.Error.Contains("Some bytes were sent", StringComparison.Ordinal));
        Assert.Matches(message, ran.Error);
    }

    [FactWith(Ser2net, Programs.Preload)]
    public async Task A_port_in_use_is_named_and_a_forwarded_job_waits_for_it()
    {
        using var real = PrinterEmulator.Start();
        using var server = await StartAsync(real, Raw);
        await using var other = await ConnectAsync(server.Address);
        await other.SendAsync("<STX>v");
        await other.ExpectAsync(VersionLine);

        AssertRefused(
            await RunApartAsync("send", Folder.Write("a.job", Job), "--to", $"{server.Address}"),
            "end the other program"
        );

        var middle = await ServeAsync($"--http 0 --forward {server.Address}");
        using var http = middle.NewHttpClient();
        await UntilAsync(() =>
            http.GetStringAsync("/api/v1/diagnostics")
                .Result.Contains("end the other program", StringComparison.Ordinal)
        );
        var replies = ExchangeAsync(middle.Tcp, Job);
        other.Close();
        Assert.Equal("000C", await replies);
    }

    private async Task<SerialServer> StartAsync(PrinterEmulator real, string accepter, string option = "")
    {
        var address = new IPEndPoint(IPAddress.Loopback, FreePort());
        var settings = $"""
            connection: &printer
              accepter: {accepter},127.0.0.1,{address.Port}
              connector: serialdev,{real.OpenVirtualPort()},9600n81,local
              options:
                chardelay: false
                {option}

            """;
        string[] arguments = ["-n", "-u", "-P", Folder["ser2net.pid"], "-c", Folder.Write("ser2net.yaml", settings)];
        var preload = ("LD_PRELOAD", Programs.Find(Programs.Preload));
        var server = new SerialServer(
            Programs.Start(Programs.Find(Ser2net)!, arguments, Folder.Root, preload),
            address,
            real
        );
        await UntilAsync(() => IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Contains(address));
        return server;
    }

    private sealed record SerialServer(Process Process, IPEndPoint Address, PrinterEmulator Printer) : IDisposable
    {
        /// <summary>The server closes its serial port after each connection.</summary>
        public Task UntilFreeAsync() => Printer.WaitUntilIdleAsync();

        public void Dispose()
        {
            Process.Kill();
            Process.Dispose();
        }
    }
}
