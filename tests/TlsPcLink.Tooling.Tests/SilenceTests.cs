using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Printers;

namespace TlsPcLink.Tooling.Tests;

public sealed class SilenceTests : IDisposable
{
    private readonly FakeTimeProvider time = new();
    private readonly PrinterEmulator printer = PrinterEmulator.Start();
    private readonly PrinterPool printers;

    public SilenceTests() => printers = new PrinterPool(printer);

    public void Dispose()
    {
        printers.Dispose();
        printer.Dispose();
    }

    [Theory]
    [InlineData(null, "", "has sent nothing", false)]
    [InlineData(null, "<STX>T", "feedback is off; send <STX>a", true)]
    [InlineData(Fault.HeadOpen, "<STX>T", "feedback is off; send <STX>a", true)]
    [InlineData(null, "<STX>a<SOH>A", "immediate commands are off", true)]
    [InlineData(null, "<STX>a", "<STX>a is never answered", true)]
    [InlineData(Fault.SwitchedOff, "<STX>a<STX>T", "switched off", true)]
    [InlineData(Fault.PowerDip, "<STX>a<STX>T", "has restarted", true)]
    [InlineData(Fault.HeadOpen, "<STX>a<STX>T", "has answered 7 (printhead open)", false)]
    [InlineData(Fault.HeadOpen, "<STX>H<STX>T<SOH>A", "status flag", false)]
    [InlineData(null, "<STX>H<SOH>B<STX>T", "paused", false)]
    [InlineData(null, "<STX>v", "after the data", false)]
    [InlineData(null, "<STX>a<STX>T", "is idle", false)]
    [InlineData(null, "<STX>a<STX>L", "line end", false)]
    [InlineData(null, "<STX>H<STX>T<SOH>A<SOH>A<SOH>A", "only polls", false)]
    public async Task The_likely_cause_fits_the_last_exchange(Fault? fault, string job, string cause, bool isAboutReply)
    {
        if (fault is not null)
        {
            printer.RaiseFault(fault.Value);
        }

        await using var line = printer.Connect();
        await SendAsync(line, job);

        var stall = Stall.Of(printers);

        Assert.Contains(cause, stall.Cause, StringComparison.Ordinal);
        Assert.Equal(isAboutReply, stall.IsAboutReply);
    }

    [Fact]
    public async Task A_host_that_has_hung_up_is_not_waiting_for_a_reply()
    {
        await printer.SendAsync("<STX>T");

        Assert.Contains("has closed its connection", Stall.Of(printers).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_silence_of_ten_seconds_is_told_once()
    {
        var told = new List<Stall>();
        using var watch = new SilenceWatch(printers, time, told.Add);
        await using var line = printer.Connect();
        Wait(9);
        await SendAsync(line, "<STX>T");
        Wait(9);
        Assert.Empty(told);

        Wait(60);
        Assert.Equal("<STX>T", Assert.Single(Assert.Single(told).Exchange).Bytes);

        await SendAsync(line, "<STX>F");
        Wait(11);
        Assert.Equal(2, told.Count);
    }

    [Fact]
    public async Task Polling_is_not_progress()
    {
        var told = new List<Stall>();
        using var watch = new SilenceWatch(printers, time, told.Add);
        await using var line = printer.Connect();
        await SendAsync(line, "<STX>H<STX>T");
        var progress = printer.Journal.Progress;

        for (var i = 0; i < 12; i++)
        {
            await SendAsync(line, "<SOH>");
            await SendAsync(line, "A<STX>V");
            Wait(1);
        }

        Assert.Equal((progress, 1), (printer.Journal.Progress, told.Count));
    }

    private void Wait(int seconds)
    {
        for (var i = 0; i < seconds; i++)
        {
            time.Advance(TimeSpan.FromSeconds(1));
        }
    }

    // A request is answered after all that was sent before it.
    private async Task SendAsync(Stream line, string job)
    {
        await line.SendAsync(job);
        await printer.CatchUpAsync();
    }
}
