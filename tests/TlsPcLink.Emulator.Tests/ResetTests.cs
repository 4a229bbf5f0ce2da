namespace TlsPcLink.Emulator.Tests;

/// <summary>No job of one test may print into the next.</summary>
public sealed class ResetTests : IDisposable
{
    private readonly PrinterEmulator printer = PrinterEmulator.Start();

    public void Dispose() => printer.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 20_000)]
    [InlineData(100, 1)]
    public async Task Jobs_that_wait_behind_an_idle_host_are_dropped(int hosts, int labels)
    {
        await using (var idle = await ConnectAsync(printer.TcpEndPoint))
        {
            await idle.SendAsync("<STX>v");
            await idle.ExpectAsync(VersionLine);
            for (var i = 0; i < hosts; i++)
            {
                await SendAndCloseAsync(Repeat(Print("STALE"), labels));
            }

            printer.Reset();
            await idle.ExpectAsync(VersionLine);
            await idle.SendAsync(Print("FRESH"));
        }

        await AssertPrintedAsync("FRESH");
    }

    [Fact]
    public async Task A_job_that_flow_control_holds_back_is_dropped()
    {
        printer.Pause();
        await SendAndCloseAsync(Repeat(Print("STALE"), 20_000));

        printer.Reset();

        await SendAndCloseAsync(Print("FRESH"));
        await AssertPrintedAsync("FRESH");
    }

    [Fact]
    public async Task A_host_that_is_still_there_keeps_its_job_and_one_in_memory_that_has_gone_does_not()
    {
        var idle = printer.Connect();
        await using (var gone = printer.Connect())
        {
            await gone.SendAsync(Print("STALE"));
        }

        var sending = printer.SendAsync(Print("WAITS"));
        printer.Reset();
        await idle.DisposeAsync();

        await sending;
        await AssertPrintedAsync("WAITS");
    }

    [FactWith(Programs.Unix)]
    public async Task The_virtual_port_loses_the_job_of_a_host_that_has_gone_and_goes_on_working()
    {
        var port = printer.OpenVirtualPort();
        await using (printer.Connect())
        {
            await File.WriteAllBytesAsync(port, Bytes(Print("STALE")));
            await printer.ResetAsync(disconnects: true);
        }

        await File.WriteAllBytesAsync(port, Bytes(Print("FRESH")));
        await AssertPrintedAsync("FRESH");
    }

    [Fact]
    public async Task Disconnecting_drops_the_hosts_that_are_still_there_too()
    {
        await using var idle = await ConnectAsync(printer.TcpEndPoint);
        await idle.SendAsync("<STX>v");
        await idle.ExpectAsync(VersionLine);
        await using var waiting = await ConnectAsync(printer.TcpEndPoint);
        await waiting.SendAsync(Print("STALE"));

        await printer.ResetAsync(disconnects: true);

        Assert.Equal("", await idle.ReadToEndAsync() + await waiting.ReadToEndAsync());
        await AssertPrintedAsync("");
    }

    private static string Repeat(string job, int times) => string.Concat(Enumerable.Repeat(job, times));

    private async Task SendAndCloseAsync(string job)
    {
        await using var line = await ConnectAsync(printer.TcpEndPoint);
        await line.SendAsync(job);
    }

    private async Task AssertPrintedAsync(string texts)
    {
        await printer.WaitUntilIdleAsync(Patience);
        Assert.Equal(
            (texts, 0),
            (printer.Labels.Texts(), printer.Diagnostics.Count(found => found.Severity == Severity.Error))
        );
    }
}
